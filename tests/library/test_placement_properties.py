"""Random amendments to a known rulebook land exactly, however they are headed and in any order."""

import re
import tempfile
from collections import Counter
from itertools import count
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from ruletrail.library.query.outlines import outlines_of
from ruletrail.library.store import database
from ruletrail.model.ledger import Role
from tests.helpers.shelf import Shelf, filing, rulebook

NUMBERINGS = (("101", "102", "103", "201", "202"), ("1.1", "1.2", "1.2.1", "2.1", "2.2"))
TITLES = ("Fees", "Large Reports", "Notices", "Orders", "Block Trades")
# The last three run into the rule's first paragraph.
HEADINGS = ("## {} {}\n\n", "Rule {}. {}\n\n", "{} {}\n\n", "{}\n\n", "{}. {}. ", "{} {} ", "**{} {}.** ")
TRAILERS = (
    "",
    "**Estimated cost:** {}\n\n**Approval dates:** {}",
    "## Background\n\nThe staff wrote {} and {} about it.",
    "The committee spoke of {} and {} at length.",
)
TOKEN = re.compile(r"\bw\d+x\b")


class Words:
    """Words that each stand once in all the sources, so that any can be followed."""

    def __init__(self):
        self.numbers = count()

    def one(self):
        return f"w{next(self.numbers)}x"

    def sentence(self):
        return "The {} shall give {} to {} within {} of {} and {} days.".format(
            *(self.one() for _ in range(6))
        )


def edited(draw, paragraphs, words):
    """The rule as an exhibit prints it, and its new paragraphs."""
    printed, new = [], []
    target = draw(st.integers(0, len(paragraphs) - 1))
    for index, text in enumerate(paragraphs):
        edit = (
            draw(st.sampled_from(["word", "add", "strike"][: 2 + (index > 0)])) if index == target else None
        )
        old, word, added = TOKEN.search(text)[0], words.one(), words.sentence()
        if edit == "word":
            printed.append(text.replace(old, f"{{--{old}--}}{{++{word}++}}"))
            new.append(text.replace(old, word))
        elif edit == "strike":
            printed.append(f"{{--{text}--}}")
        else:
            printed += [text, *[f"{{++{added}++}}"] * (edit == "add")]
            new += [text, *[added] * (edit == "add")]
    return printed, new


@st.composite
def archives(draw):
    words, numbers = Words(), draw(st.sampled_from(NUMBERINGS))
    titles = dict(zip(numbers, TITLES, strict=True))
    rules = {number: [words.sentence() for _ in range(draw(st.integers(1, 3)))] for number in numbers}
    book = "\n\n".join(f"## {n} {titles[n]}\n\n" + "\n\n".join(rules[n]) for n in numbers)
    sources = [("book.md", rulebook("2024-01-02", book))]
    for month in range(2, draw(st.integers(3, 5))):
        parts = []
        for number in sorted(draw(st.sets(st.sampled_from(numbers), min_size=1, max_size=3))):
            printed, rules[number] = edited(draw, rules[number], words)
            parts.append(
                draw(st.sampled_from(HEADINGS)).format(number, titles[number]) + "\n\n".join(printed)
            )
        exhibit = "\n\n".join([*parts, draw(st.sampled_from(TRAILERS)).format(words.one(), words.one())])
        text = filing(f"24-{month}", f"2024-0{month}-01", exhibit, effective=f"2024-0{month}-25")
        sources.append((f"24-{month}.md", text))
    return draw(st.permutations(sources)), titles, rules


@settings(max_examples=30)
@given(archives())
def test_amendments_land_exactly_and_every_word_is_in_one_place(archive):
    sources, titles, rules = archive
    with tempfile.TemporaryDirectory() as folder:
        shelf = Shelf(Path(folder))
        for name, text in sources:
            shelf.library.ingest(shelf.write(name, text), rulebook=name == "book.md")
        book = shelf.library.book("2025-01-01").rules
        assert {rule.rule: rule.text.split("\n\n") for rule in book} == rules
        assert {rule.rule: rule.title for rule in book} == titles
        for name, text in (source for source in sources if source[0] != "book.md"):
            assert_accounted_for(shelf.library, name.removesuffix(".md"), text)


def assert_accounted_for(library, submission, text):
    """Each word is in one amendment or in one stretch that is no rule text; and the ledger has them all."""
    with database.reading(library.path) as db:
        [outline] = outlines_of(db, submission, None)
    words = Counter(re.findall(r"w\d+x", text))
    assert tokens(block for stretch in outline.stretches for block in stretch.blocks) == words
    applied = tokens(
        block for amendment in library.filing(submission).amendments for block in amendment.blocks
    )
    other = tokens(
        b for stretch in outline.stretches if stretch.role is not Role.RULE for b in stretch.blocks
    )
    assert applied + other == words


def tokens(blocks):
    return Counter(word for block in blocks for word in re.findall(r"w\d+x", block.text))
