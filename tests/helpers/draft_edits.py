"""Random edits to rules that are held as plain lists, apart from the product's own structures."""

import re
from dataclasses import dataclass

import ruletrail
from tests.helpers.draft_book import NUMBERS, RULES, in_word, saved

WORDS = """
cargo vessel promptly Member shall not may 15 2,500 $0.75 10% 4:30 and/or non-member “Port” Exchange’s
[sic] [Reserved] [ ] [[x]] a[1] (see) <b> </u> &amp; * ** _x_ ~~ {++ --} #let \\ | `x` {{x}} § ¥ ® é
""".split()  # noqa: SIM905
_LABEL = re.compile(r"\((\w+)\) ")
_SERIES = ("abcdefgh", ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii"))


@dataclass
class Paragraph:
    level: int | None  # of its label, if it has one
    text: str


@dataclass
class Rule:
    number: int
    title: str
    items: list  # paragraphs, and tables as lists of rows

    def parts(self):
        """Each paragraph with the label that its place gives it, and each table."""
        counts = [0, 0]
        for item in self.items:
            if isinstance(item, list):
                yield item
            elif item.level is None:
                yield item.text
            else:
                counts[item.level :] = [counts[item.level] + 1, 0][: 2 - item.level]
                yield f"({_SERIES[item.level][counts[item.level] - 1]}) {item.text}"

    @property
    def text(self):
        return "\n\n".join(p if isinstance(p, str) else "\n".join(map("\t".join, p)) for p in self.parts())

    @property
    def markdown(self):
        chunks = [f"# Rule {self.number}. {self.title}"]
        for part in self.parts():
            if isinstance(part, str):
                chunks.append(_escaped(part))
            else:
                rows = [map(_escaped, part[0]), ["---"] * len(part[0]), *(map(_escaped, r) for r in part[1:])]
                chunks.append("\n".join(f"| {' | '.join(row)} |" for row in rows))
        return "\n\n".join(chunks)


def in_markdown(library, book):
    memory = ruletrail.draft(library, *NUMBERS, format="markdown").decode().partition("# Rule")[0]
    return "draft.md", (memory + "\n\n".join(rule.markdown for rule in book)).encode()


def retyped_in_word(library, book):
    """A Word draft in which everything is typed anew, in no style."""
    document = in_word(library, *NUMBERS)
    for element in list(document.element.body)[:-1]:
        document.element.body.remove(element)
    for rule in book:
        for part in (f"Rule {rule.number}. {rule.title}", *rule.parts()):
            if isinstance(part, str):
                document.add_paragraph(part)
                continue
            for row, texts in zip(document.add_table(len(part), len(part[0])).rows, part, strict=True):
                for cell, text in zip(row.cells, texts, strict=True):
                    cell.text = text
    return saved(document)


def _escaped(text):
    return re.sub(r"([^\w\s(),.\x80-\uffff]|_)", r"\\\1", text)


def rules():
    found = []
    for heading, text in RULES.items():
        items = []
        for chunk in text.strip().split("\n\n"):
            if chunk[0] == "|":
                items.append([line[2:-2].split(" | ") for line in chunk.split("\n") if "---" not in line])
            elif label := _LABEL.match(chunk):
                items.append(Paragraph(int(label[1][0] == "i"), chunk[label.end() :]))
            else:
                items.append(Paragraph(None, chunk))
        found.append(Rule(int(heading[:3]), heading[5:], items))
    return found


def edit(random, book):
    """Make one edit of any kind."""
    rule = random.choice(book)
    paragraphs = [item for item in rule.items if isinstance(item, Paragraph)]
    tables = [item for item in rule.items if isinstance(item, list)]
    kind = random.random()
    if kind < 0.15:
        _edit_book(random, book, rule)
    elif tables and kind < 0.6:
        _edit_table(random, tables[0])
    elif kind < 0.75:
        paragraph = random.choice(paragraphs)
        paragraph.text = _reworded(random, paragraph.text)
    else:
        _edit_outline(random, rule, random.choice(paragraphs))


def _phrase(random, most):
    return " ".join(random.choices(WORDS, k=random.randint(1, most)))


def _sentence(random):
    return f"The {random.choice(['buyer', 'seller', 'agent'])} shall report {_phrase(random, 25)} in writing."


def _reworded(random, text):
    words = text.split(" ")
    at = random.randrange(len(words))
    word, cut = words[at], random.randint(0, len(words[at]))
    ways = [
        [word[:cut] + random.choice("7sx-[]") + word[cut + 1 :]],
        [word, _phrase(random, 6)],
        [_phrase(random, 3)] if at else [word + "s"],
        [] if at else [word, "also"],
        [word[:cut], word[cut:]],
    ]
    words[at : at + 1] = random.choice(ways)
    return " ".join(filter(None, words))


def _edit_table(random, rows):
    at = random.randrange(1, len(rows))
    kind = random.random()
    if kind < 0.45:
        row, column = random.choice(rows), random.randrange(len(rows[0]))
        row[column] = _reworded(random, row[column])
    elif kind < 0.7:
        rows.insert(at + random.randint(0, 1), [f"Zone {_phrase(random, 2)}" for _ in rows[0]])
    elif kind < 0.9 and len(rows) > 2:
        del rows[at]
    else:
        for number, row in enumerate(rows):
            row.append(f"{number}%" if number else "Margin")


def _edit_outline(random, rule, paragraph):
    at = next(n for n, item in enumerate(rule.items) if item is paragraph)
    is_leaf = not paragraph.text.endswith(":") and (at or paragraph.level is None)
    kind = random.random()
    if kind < 0.5 or not is_leaf or len(rule.items) < 3:
        rule.items.insert(at, Paragraph(paragraph.level, _sentence(random)))
    elif kind < 0.65:
        rule.items.insert(at + 1, Paragraph(random.choice([None, paragraph.level]), _sentence(random)))
    elif kind < 0.9 or paragraph.level:
        del rule.items[at]
    else:
        rule.items.insert(0, rule.items.pop(at))


def _edit_book(random, book, rule):
    at = book.index(rule)
    kind = random.random()
    if kind < 0.5:  # a new rule takes the number, and the rest move up
        for later in book[at:]:
            later.number += 1
        items = [Paragraph(0, _sentence(random)) for _ in range(random.randint(1, 3))]
        book.insert(at, Rule(rule.number - 1, f"Reports of Class {random.randint(1, 999)}", items))
    elif kind < 0.8 and len(book) > 2:
        del book[at]
        for later in book[at:] * (kind < 0.65):
            later.number -= 1
    else:
        rule.title += " and Notices"
