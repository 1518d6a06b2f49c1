"""An archive that grows as real ones do: made-up PDF filings that amend the same rules again and again."""

import random
import re
from datetime import date, timedelta
from itertools import groupby
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import escape

from reportlab.lib.pagesizes import LETTER as LETTER_SIZE
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Flowable, PageBreak, Paragraph, SimpleDocTemplate

from ruletrail import Library
from ruletrail.model.rules import RuleVersion
from ruletrail.model.text.blocks import Kind
from ruletrail.model.text.dates import long_date

RULES = 40
BOOK_DAY = date(2022, 10, 2)
DAYS = 4 * 365  # that the filings are spread over, however many they are
INDENT = 36  # points for each level
NOTICE = timedelta(days=21)
PROVISION_LENGTH = range(600, 5000)  # characters; with these a filing comes to about three pages
TERMS = ("promptly", "written", "applicable", "reasonable", "complete", "current", "separate", "relevant")
DUTIES = ("keep a record of", "give notice of", "report to the Exchange", "confirm in writing")
LETTER = """{filed}
Office of the Secretariat<br/>Commodity Futures Trading Commission<br/>1155 21st Street, N.W.<br/>\
Washington, D.C. 20581
Re: {name} Rule Certification<br/>Submission Number {number}
Dear Secretary:
Pursuant to Section 5c(c)(1) of the Commodity Exchange Act (“Act”) and Commission Regulation 40.6(a), {name} \
(“{code}” or “Exchange”) hereby submits an amendment to {rules} (“Amendment”). Exhibit 1 sets forth the \
changes. The Amendment will become effective on {effective}.
The Exchange reviews its rules from time to time in the light of the questions that members put to it. \
The purpose of the Amendment is to state more exactly what the rules ask of members, and to bring their \
wording into line with the practice that members already follow.
The Amendment does not alter the terms of any listed contract, and has no effect on open positions. It \
applies alike to every member, whatever the means by which the member reaches the market. The Exchange \
will describe it to members in a circular, and its staff will answer any questions that they have.
The Exchange has reviewed the core principles for designated contract markets. The Amendment is consistent \
with Core Principle 2 (Compliance with Rules), since clear rules are easier to follow and to enforce, and \
with Core Principle 7 (Availability of General Information), since the amended rules will be published.
The Exchange is not aware of any substantive opposing views to the Amendment. The Exchange hereby certifies \
that the Amendment complies with the Act and the regulations thereunder. The Exchange further certifies that \
it has posted a notice of pending certification with the Commission and a copy of this submission on its \
website, concurrent with the filing of this submission.
Questions regarding this submission may be directed to the Legal Division of the Exchange.
Sincerely,<br/>{name}"""
BODY = ParagraphStyle("body", fontName="Times-Roman", fontSize=12, leading=14, spaceAfter=12)
HEADING = ParagraphStyle("heading", BODY, fontName="Times-Bold", keepWithNext=True)
CENTRED = ParagraphStyle("centred", BODY, alignment=1)


class Truth(NamedTuple):
    """What a rule says from a day on."""

    rule: str
    day: date
    filing: str
    paragraphs: tuple[str, ...]


class Answers(NamedTuple):
    right: int
    with_caveats: int
    parted_otherwise: int  # the right words, with a line or paragraph break that the truth lacks


class _Rule:
    def __init__(self, version: RuleVersion) -> None:
        self.number, self.title = version.rule, version.title
        self.texts = [block.text for block in version.blocks]
        self.depths = [len(block.path) for block in version.blocks]
        runs = groupby(range(len(self.texts)), lambda index: version.blocks[index].path[:1])
        provisions = [list(indexes) for label, indexes in runs if label and label[0].startswith("(")]
        self.provisions = [run for run in provisions if self.length(run) in PROVISION_LENGTH]

    def length(self, indexes: list[int]) -> int:
        return sum(len(self.texts[index]) for index in indexes)


class DeepArchive:
    """`book` is a library that holds the rulebook alone."""

    def __init__(self, book: Library, filings: int) -> None:
        self.size, self.random = filings, random.Random(filings)
        [(self.code, self.name)] = book.exchanges().items()
        plain = [_Rule(version) for version in book.rules(BOOK_DAY) if _is_plain(version)]
        self.rules = [rule for rule in plain if rule.provisions][:RULES]
        assert len(self.rules) == RULES
        self.truths: list[Truth] = []

    def write(self, folder: Path) -> list[Path]:
        folder.mkdir()
        paths = [folder / f"{index:04}.pdf" for index in range(self.size)]
        for index, path in enumerate(paths):
            SimpleDocTemplate(str(path), pagesize=LETTER_SIZE, invariant=True).build(self._filing(index))
        return paths

    def _filing(self, index: int) -> list[Flowable]:
        filed = BOOK_DAY + timedelta(days=1 + index * DAYS // self.size)
        filed += timedelta(days=(0, 0, 0, 0, 0, 2, 1)[filed.weekday()])
        number, effective = f"{self.code}-{filed.year}-{index + 1:03}", filed + NOTICE
        rules = sorted(self.random.sample(self.rules, self.random.randint(1, 3)), key=self.rules.index)
        letter = LETTER.format(
            filed=long_date(filed),
            effective=long_date(effective),
            number=number,
            name=self.name,
            code=self.code,
            rules=" and ".join(f"Rule {rule.number}" for rule in rules),
        )
        story = [Paragraph(text, BODY) for text in letter.splitlines()]
        story += [PageBreak(), Paragraph("<b>EXHIBIT 1</b>", CENTRED)]
        story.append(Paragraph("Additions are underlined and deletions are stricken through.", CENTRED))
        for rule in rules:
            story += self._amended(rule)
            self.truths.append(Truth(rule.number, effective, number, tuple(rule.texts)))
        return story

    def _amended(self, rule: _Rule) -> list[Flowable]:
        """One provision in full, with an edit in its longest paragraph, and stars for the others."""
        [provision] = self.random.choices(rule.provisions, [rule.length(run) for run in rule.provisions])
        edited = max(provision, key=lambda index: len(rule.texts[index]))
        story = [Paragraph(f"{rule.number}. {escape(rule.title)}", HEADING)]
        story += [Paragraph("* * * * *", CENTRED)] * (provision[0] > 0)
        for index in provision:
            text = escape(rule.texts[index])
            if index == edited:
                before, old, new, after = self._edit(rule.texts[index])
                rule.texts[index] = before + new + after
                marked = f"<strike>{old}</strike>" * bool(old) + f"<u>{new}</u>"
                text = escape(before) + marked + escape(after)
            style = ParagraphStyle("rule", BODY, leftIndent=INDENT * (rule.depths[index] - 1))
            story.append(Paragraph(text, style))
        return [*story, Paragraph("* * * * *", CENTRED)]

    def _edit(self, text: str) -> tuple[str, str, str, str]:
        """The text before the edit, what goes, what comes, and the text after."""
        words = list(re.finditer(r"(?<= )[a-z]{6,}(?= )", text))
        if not words or (text.endswith(".") and self.random.random() < 0.2):
            duty, days = self.random.choice(DUTIES), self.random.randint(2, 90)
            return f"{text} ", "", f"A member shall {duty} any such matter within {days} days.", ""
        word = self.random.choice(words)
        new = self.random.choice([term for term in TERMS if term != word[0]])
        return text[: word.start()], word[0], new, text[word.end() :]

    def answers(self, library: Library) -> Answers:
        """Asks for every version. It is an error if a word, a date or a filing is not the generator's."""
        last = {(truth.rule, truth.day): truth for truth in self.truths}
        caveats = parted_otherwise = 0
        for truth in last.values():
            version = library.show(truth.rule, truth.day)
            paragraphs = tuple(block.text for block in version.blocks)
            found = version.start, version.filing, " ".join(paragraphs).split()
            assert found == (truth.day, truth.filing, " ".join(truth.paragraphs).split()), truth[:3]
            caveats += bool(version.caveats)
            parted_otherwise += paragraphs != truth.paragraphs
        return Answers(len(last), caveats, parted_otherwise)


def _is_plain(version: RuleVersion) -> bool:
    """Whether it is a numbered rule of paragraphs alone, all of whose characters a standard font has."""
    paragraphs = all(block.kind is Kind.PARAGRAPH and "\n" not in block.text for block in version.blocks)
    settable = version.text.encode("cp1252", "ignore").decode("cp1252") == version.text
    return version.rule.isdecimal() and paragraphs and settable and not version.caveats
