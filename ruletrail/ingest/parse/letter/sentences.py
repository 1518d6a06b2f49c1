"""A letter's body as sentences, with list items and table rows tied to what introduces them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ruletrail.ingest.parse.letter.parts import Passage, passage
from ruletrail.ingest.parse.letter.terse import RULES_FIELD
from ruletrail.model.text.blocks import Block
from ruletrail.model.text.dates import DATE, MONTH
from ruletrail.model.text.labels import BRACKETED_LABEL
from ruletrail.model.text.numbers import RULE_NUMBER
from ruletrail.model.text.patterns import Patterns, Row
from ruletrail.model.text.sentences import sentences_of

LONGEST = 3000  # characters: a longer run is cut, so that no pattern meets unbounded text
OF_CHANGES = "Amended:"  # the lead that a subject line, or a table of rules, has without saying so

_BULLET = re.compile(rf"(?:[•▪◦·*o-]|{BRACKETED_LABEL}|(?:\d\d?|[a-z]|[ivx]{{1,4}})[.)])\s+")
_WRAPPED = re.compile(r"(\b(?:and|or|to|of|in|under|new|amends|Exchange))\n(?=Rule|Chapter)")
_NOTE_ON_YEAR = re.compile(  # a footnote's number that a converter has lowered: May 1, 20262; May 1, 2026.2
    rf"(\b(?:{MONTH}\.? \d\d?(?:st|nd|rd|th)?,?|\d\d? {MONTH}) 20\d\d\.?)\d\d?(?!\w)"
)
_LISTS_RULES = re.compile(rf"{RULES_FIELD} ?(?:Rules? )?(?=\d)", re.I)  # Rules amended: 5, 6
_DATE_HEADING = Patterns(
    Row(r"[\w .:]{0,40}(?:effective date|implementation(?: date)?)[:.]?", "Effective Date:")
)
_ONLY_DATE = Patterns(
    Row(rf"(?:On (?:or \w+ )?)?(?:\w+day, )?(?:{DATE})", "On or about May 1, 2026"), flags=0
)
_RULE_COLUMN = Patterns(
    Row(r"(?:\w+ ){0,2}(rule|chapter)s?(?:\(s\))?(?: ?(?:nos?\.?|numbers?|#|amended|affected))?", "Rule No.")
)
_CHANGE_COLUMN = Patterns(Row(r"change|amend|revis|action|description", "Description of change"))
_DATE_COLUMN = Patterns(
    Row(r"effective", "Effective"),
    Row(r"implement", "Implementation"),
    Row(r"in effect", "In effect from"),
    Row(r"^date$", "Date"),
)


@dataclass(frozen=True, slots=True)
class Sentence:
    text: str
    page: int | None = None
    paragraph: int = 0  # counts the passages of the body
    lead: str = ""  # what introduces the list or table of which this opens an item or row
    is_row: bool = False


def split_sentences(body: Sequence[Passage]) -> list[Sentence]:
    found: list[Sentence] = []
    lead = ""
    header: list[str] = []
    for paragraph, item in enumerate(body):
        page = item.block.page
        if item.block.cells:
            cells = item.text.replace("\n", " ").split("\t")
            if _is_header(cells):
                header = cells
            else:
                of_changes = any(_DATE_COLUMN.search(t) or _CHANGE_COLUMN.search(t) for t in header)
                row = _row(cells, header)[:LONGEST]
                found.append(Sentence(row, page, paragraph, lead or (OF_CHANGES if of_changes else ""), True))
            continue
        header = []
        text = _LISTS_RULES.sub("Amends Rules ", _WRAPPED.sub(r"\1 ", _NOTE_ON_YEAR.sub(r"\1", item.text)))
        if found and _DATE_HEADING.fullmatch(found[-1].text) and _ONLY_DATE.match(text):
            text = f"Effective {text[0].lower()}{text[1:]}" if text.startswith("On") else f"Effective {text}"
        for line in re.split(rf"\n(?={_BULLET.pattern}|Rule \d|Chapter \d)", text):
            bullet = _BULLET.match(line)
            if not bullet and not re.match(r"(?:New |\w+ )?(?:Rule|Chapter)s? \d", line):
                lead = ""
            texts = _split(line[bullet.end() if bullet else 0 :].replace("\n", " "))
            found += [Sentence(text, page, paragraph, "" if n else lead) for n, text in enumerate(texts)]
            if texts and (texts[-1].endswith(":") or "the following" in texts[-1]) and not bullet:
                lead = texts[-1]
    return found


def dating_tables(blocks: Sequence[Block]) -> Iterator[Passage]:
    """The rows of any table that gives each rule its effective date, which may be an exhibit of its own."""
    dating = False
    for before, block in zip([None, *blocks], blocks, strict=False):
        if block.cells and (block.starts_table or not (before and before.cells)):
            cells = passage(block).text.replace("\n", " ").split("\t")
            dating = _is_header(cells) and any(map(_RULE_COLUMN.fullmatch, cells))
            dating = dating and any("effective" in cell.lower() for cell in cells)
        if dating and block.cells and not block.marked:
            yield passage(block)


def _split(text: str) -> list[str]:
    return [each[at : at + LONGEST] for each in sentences_of(text) for at in range(0, len(each), LONGEST)]


def _is_header(cells: list[str]) -> bool:
    named = any(_RULE_COLUMN.fullmatch(cell) or _DATE_COLUMN.search(cell) for cell in cells)
    return named and not any(re.search(r"\d", cell) or len(cell) > 40 for cell in cells)


def _row(cells: list[str], header: list[str]) -> str:
    """A row as it would be said: "Rule 101; Fees; effective May 1, 2026"."""
    first, middle, last = [], [], []
    for title, cell in zip([*header, *[""] * len(cells)], cells, strict=False):
        if column := _RULE_COLUMN.fullmatch(title):
            first.append(f"{column[1].title()}s {cell}" if re.match(RULE_NUMBER, cell) else cell)
        elif _DATE_COLUMN.search(title):
            last.append(f"effective {cell}")
        else:
            middle.append(cell)
    return ("; " if header else " ").join(filter(None, [*first, *middle, *last]))
