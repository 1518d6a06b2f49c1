"""Where a letter lies in a document: its head, its body and its signature."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ruletrail.ingest.parse.letter.terse import (
    ABOUT_A_RULE,
    SPEAKS,
    TELLS,
    afterword,
    find_opening,
    is_redline,
)
from ruletrail.model.text.blocks import Block, Kind, Mark, Span, Style, runs_in
from ruletrail.model.text.numbers import RULE_NUMBER
from ruletrail.model.text.outline import is_title
from ruletrail.model.text.patterns import Patterns, Row
from ruletrail.model.text.typography import plain

_HEAD_BLOCKS = 150  # room for a cover sheet, a letterhead and an address set one line to a block
_BARE_HEAD_BLOCKS = 30  # without a salutation, only the very start of a document can be a letter
_LETTER_BLOCKS = 3000  # CME's longest letters hold tables of several hundred contracts
_SIGNATURE_BLOCKS = 10  # from one sure line of a signature to the next
_LINE = 130  # characters: anything longer is prose

_SALUTATION = Patterns(
    Row(r"(?:^|(?<=\s))(?:Dear|DEAR) [A-Z][^:,;\n]{0,60}(?:[:,;]|$)", "Dear Secretary:"),
    Row(
        r"^(?i:(?:ladies (?:and|&) )?gentlemen|to whom it may concern|to the secretary)[:,]",
        "Ladies and Gentlemen:",
    ),
    Row(r"^(?:M[rs]\.|Madam|Secretary) [A-Z][\w'-]+:$", "Madam Secretary:"),
    flags=re.M,
)
SUBJECT = re.compile(r"(?:^(?i:re|subject|regarding|in re)(?: ?[:.;]|\t)|(?<=\s)(?:Re|RE):)\s*", re.M)
FILES = Patterns(
    Row(
        r"\b(?:hereby|(?:self[- ]?)?certif(?:y|ies|ying)|submit(?:s|ting)?|files|is filing)\b",
        "LFX self-certifies",
    ),
    Row(r"\b(?:notif(?:y|ies|ying)|provides? notice|encloses?|writes?)\b", "LFX provides notice"),
    Row(r"\b(?:requests?|withdraws?|proposes?)\b", "LFX requests approval"),
    flags=0,
)
"""What a filer says that it does by its letter."""
PART_40 = re.compile(r"\b40\.\d|\b5c\(c\)")
_TO_THE_CFTC = re.compile(rf"{PART_40.pattern}|CFTC|Commodity Futures Trading Commission")
_VERB = Patterns(
    Row(
        r" (?:hereby|is|are|has|will|amends|(?:self-)?certifies|submits|notifies|withdraws) ",
        "LFX hereby certifies",
    ),
    flags=0,
)
_THEN_SIGNS = r"(?:,|[.:]?$| /s/)"
_CLOSING = Patterns(
    Row(
        rf"^(?:very |most )?(?:sincerely|respectfully|cordially|truly)(?: yours| submitted)?{_THEN_SIGNS}",
        "Respectfully submitted,",
    ),
    Row(rf"^yours(?: very)? (?:truly|sincerely|faithfully){_THEN_SIGNS}", "Yours faithfully"),
    Row(rf"^(?:with )?(?:best |kind |kindest |warm )?regards{_THEN_SIGNS}", "Kind regards,"),
    Row(r"^(?:thank you|thanks|best),?$", "Thank you,"),
    Row(r"^/s/|^By: ?[A-Z_/]", "By: ________"),
    flags=re.I | re.M,
)
_EXHIBIT = re.compile(
    r"(?i:exhibit|appendix|attachment|annex|schedule|addendum) (?:No\. )?\"?([A-Z]|[IVX]+|\d\d?)(-\d)?\b\"?"
)
_RULE_TEXT = Patterns(
    Row(r"(?i:(?:new |proposed )?(?:rule|chapter)) \d", "Proposed Rule 5"),
    Row(rf"(?!\d\d?[.:]? ){RULE_NUMBER}(?:[.:]| ?-)? [A-Z\[]", "4.02 Fees"),
    Row(r"\d{3,6}\.[A-Z]\b", "524.A. Trading at Settlement"),
    Row(r"(?:Section |SECTION |§ ?)(?!40\.|3[789]\.)\d+[.-]\d", "Section 2.1"),
    Row(r"\* ?\* ?\*", "* * *"),
    Row(r"\(?(?i:additions|deletions|underlin|new text)", "(Additions are underlined)"),
    Row(r"(?i:table of contents)", "Table of Contents"),
    flags=0,
)
_RUN_IN = re.compile(rf"(?i:rule) {RULE_NUMBER}[.:] [A-Z(]")  # Rule 5. Orders may be entered.
_ENCLOSURES = Patterns(
    Row(
        r"(?:enc(?:l|losure)?s?|attachments?|exhibits|appendices|b?cc)(?:\(s\))? ?(?:[.:(\t]|$)",
        "Enclosures: Exhibit A",
    )
)
_SIGNATURE = Patterns(
    Row(r"/s/|^by:|\bsignature\b", "/s/"),
    Row(r"^(?:name|title|date|tel|phone|e-?mail)\w*:|@|\d{3}[-.]\d{4}", "Telephone: 555-0100"),
    Row(
        r"\b(?:counsel|president|director|officer|secretary|attorney|manager|head of|chief|[SE]?VP"
        r"|C[CER]O)\b",
        "General Counsel",
    ),
)
_COMPANY = re.compile(r"(?:\b(?:LLC|Inc|Ltd|Limited|Corporation|L\.P|Department|Regulation)\.?)$")
_NOTE_MARKS = re.compile("[¹²³⁰⁴-⁹]+")


@dataclass(frozen=True, slots=True)
class Passage:
    """A block's words, typographically plain, with tabs between cells and no footnote marks."""

    text: str
    block: Block


@dataclass(frozen=True, slots=True)
class Parts:
    head: str  # all before the salutation, a cover sheet included; a line for each line
    body: tuple[Passage, ...]
    signature: str
    end: int  # the index of the first block after the letter


def passage(block: Block) -> Passage:
    cells = runs_in(block)
    return Passage("\t".join(map(_words, cells)).strip("\n"), block)


def find_parts(blocks: Sequence[Block]) -> Parts | None:
    """The parts of the letter with which the blocks begin, if they do."""
    passages = [passage(block) for block in blocks[:_HEAD_BLOCKS]]
    opening = _salutation(passages) or _first_paragraph(passages) or _terse_opening(passages)
    if not opening:
        return None
    start, head_ends, body_starts = opening
    passages += [passage(block) for block in blocks[_HEAD_BLOCKS:_LETTER_BLOCKS]]
    first = passages[start]
    head = "\n".join([*(p.text for p in passages[:start]), first.text[:head_ends]])
    passages[start] = Passage(first.text[body_starts:].strip(), first.block)
    stop, signed = _body_end(passages, start + 1)
    end = _signature_end(passages, stop) if signed else stop
    after = passages[stop:end]
    body = [*passages[start:stop], *(p for p in after if _is_note(p.block))]
    body += map(passage, blocks[end:][afterword(blocks[end:]) :])
    signature = "\n".join(p.text for p in after if not _is_note(p.block))
    return Parts(head, tuple(p for p in body if p.text), signature, end)


def _words(spans: Iterable[Span]) -> str:
    # A raised footnote number would run into the date or rule number before it.
    kept = (
        span.text
        for span in spans
        if span.mark in (Mark.KEPT, Mark.INSERTED)
        and not (span.style & Style.SUPERSCRIPT and span.text.strip(" ,").isdigit())
    )
    lines = _NOTE_MARKS.sub("", "".join(kept)).replace("™", "").replace("®", "").splitlines()
    return "\n".join(filter(None, map(plain, lines)))


def _salutation(passages: Sequence[Passage]) -> tuple[int, int, int] | None:
    for index, item in enumerate(passages):
        if match := _SALUTATION.search(item.text):
            return index, match.start(), match.end()
        if _EXHIBIT.fullmatch(item.text):  # a form of letter inside an exhibit is not the filing's
            break
    return None


def _first_paragraph(passages: Sequence[Passage]) -> tuple[int, int, int] | None:
    """Where the body starts in a letter or memorandum that greets nobody."""
    head = ""
    for index, item in enumerate(passages[:_BARE_HEAD_BLOCKS]):
        if _EXHIBIT.fullmatch(item.text):
            break
        prose = not item.block.cells and item.text.endswith((".", ":")) and _VERB.search(item.text)
        if prose and not SUBJECT.match(item.text):
            files = FILES.search(item.text) and PART_40.search(item.text)
            if files or (SUBJECT.search(head) and _TO_THE_CFTC.search(f"{head} {item.text}")):
                return _past_head_lines(index, item.text)
        head += f"{item.text}\n"
    return None


def _terse_opening(passages: Sequence[Passage]) -> tuple[int, int, int] | None:
    top = passages[:_BARE_HEAD_BLOCKS]
    opening = find_opening([item.text for item in top], [item.block for item in top])
    if not opening:
        return None
    index, in_head = opening
    return (index, len(top[index].text), 0) if in_head else _past_head_lines(index, top[index].text)


def _past_head_lines(index: int, text: str) -> tuple[int, int, int]:
    """A date and a number may stand in the first paragraph's own block, on lines above it."""
    verb = _VERB.search(text) or TELLS.search(text)
    start = text.rfind("\n", 0, verb.start() if verb else 0) + 1
    return index, start, start


def _body_end(passages: Sequence[Passage], start: int) -> tuple[int, bool]:
    """Where the body stops, and whether a signature follows."""
    rest = range(start, len(passages))
    closing = next((index for index in rest if _closes(passages[index])), len(passages))
    signed = closing < len(passages)
    last = {_label(passages[index]): index for index in rest}
    for index in range(start, closing):
        item, label = passages[index], _label(passages[index])
        if not label or item.block.cells:
            continue
        # The body may list its exhibits, and then their titles come round again.
        set_apart = item.block.kind is Kind.HEADING or item.block.centered or _EXHIBIT.fullmatch(item.text)
        if set_apart and last[label] < closing:
            closing, signed = index, False
            break
    if signed:
        return closing, True
    return min(_unsigned_end(passages[: closing + 1], start), closing), False


def _unsigned_end(passages: Sequence[Passage], start: int) -> int:
    """Where rule text begins. A letter's own lists and headings look like it, until it has said its last."""
    rest = range(start, len(passages))
    sure = next((n for n in rest if is_redline(passages[n].block) or _label(passages[n])), len(passages))
    run_in = sure == len(passages) or not _label(passages[sure])
    starts = [n for n in rest if _is_rule_text(passages[n]) or (run_in and _RUN_IN.match(passages[n].text))]
    if not starts:
        return len(passages)
    spoken = max(
        (n for n in range(start, min(sure, starts[-1])) if SPEAKS.match(passages[n].text)), default=0
    )
    stop = next(n for n in starts if n >= spoken)
    if not _RULE_TEXT.match(passages[stop].text):
        while stop > start and _leads_marks(passages[stop - 1], passages[stop]):
            stop -= 1
    return stop


def _leads_marks(item: Passage, following: Passage) -> bool:
    """Whether it is an earlier row of a marked table, or the title over marked text."""
    if item.block.cells:
        return bool(following.block.cells) and not following.block.starts_table
    title = len(item.text) < _LINE and not re.search(r"[\d:]|\.$", item.text)
    return title and not _SIGNATURE.search(item.text) and not _label(following)


def _is_rule_text(item: Passage) -> bool:
    line = item.text.partition("\n")[0]
    title = len(line) < _LINE and (item.block.kind is Kind.HEADING or not line.endswith((".", ";", ":")))
    title = title or (len(line) < _LINE and line.endswith(".") and is_title(line) and not _label(item))
    heads = _RULE_TEXT.match(item.text) and not ABOUT_A_RULE.match(item.text)
    return is_redline(item.block) or (title and bool(heads or _label(item)))


def _is_note(block: Block) -> bool:
    """A footnote, even where a converter left it as a paragraph that starts with a raised number."""
    raised = any(span.style & Style.SUPERSCRIPT for span in block.spans[:1])
    return (
        block.kind is Kind.FOOTNOTE
        or raised
        or re.match(rf"{_NOTE_MARKS.pattern}|\$?\^", block.text) is not None
    )


def _closes(item: Passage) -> bool:
    return _CLOSING.search(item.text.replace("\t", "\n")) is not None and len(item.text) < 4 * _LINE


def _label(item: Passage) -> str:
    """Such as "EXHIBIT A", if the passage is that title and not a sentence about it."""
    match = _EXHIBIT.match(item.text.lstrip("\t•- "))
    if not match or re.match(r" (?!to\b)[a-z]", match.string[match.end() :]):
        return ""
    return match[0].upper()


def _signature_end(passages: Sequence[Passage], closing: int) -> int:
    """Past the signer's name and title, the lists of enclosures and copies, and the page's footnotes."""
    end = closing + 1
    page = passages[closing].block.page
    listed: set[str] | None = None
    titled = "\n" in passages[closing].text
    for index in range(end, len(passages)):
        item = passages[index]
        text, label = item.text.strip(), _label(item)
        turned = item.block.page not in (None, page)
        if index - end >= _SIGNATURE_BLOCKS:
            break
        if not text:
            continue
        if SUBJECT.match(text) or _SALUTATION.match(text):  # the next letter
            break
        if _is_note(item.block):
            end = index + 1
        elif _ENCLOSURES.match(text) and not item.block.marked:
            listed = (listed or set()) | {m[0].upper() for m in _EXHIBIT.finditer(text)}
            end, page = index + 1, item.block.page
        elif label:
            # Under "Attachments:", titles are a list until one comes round again or starts a page.
            later = (_label(p) for p in passages[index + 1 :])
            if listed is None or label in listed or turned or not _is_listed(text, label, later):
                break
            listed.add(label)
            end = index + 1
        elif turned or _is_past_signature(item, titled=titled, listed=listed is not None):
            break
        elif _SIGNATURE.search(text) or (index == end and _continues(item, passages[index - 1], listed)):
            end, titled = index + 1, titled or _SIGNATURE.search(text) is not None
    return end


def _is_past_signature(item: Passage, *, titled: bool, listed: bool) -> bool:
    """Prose, rule text, or a heading after the signer's title or the list of enclosures."""
    if _RULE_TEXT.match(item.text) or max(map(len, item.text.splitlines())) > _LINE:
        return True
    heading = item.block.kind is Kind.HEADING
    signs = _SIGNATURE.search(item.text) or _COMPANY.search(item.text)
    return (heading and listed) or (not signs and (item.block.marked or (heading and titled)))


def _is_listed(title: str, label: str, later: Iterator[str]) -> bool:
    """Whether a title is printed again, is one of several in a row, or stands for something withheld."""
    if _EXHIBIT.fullmatch(title):
        return False
    return bool(next(later, "") or label in later or re.search(r"(?i)confidential|separate", title))


def _continues(item: Passage, before: Passage, listed: set[str] | None) -> bool:
    """Whether a line that proves nothing itself belongs to the line before: a name, or a company."""
    if item.block.kind is Kind.HEADING or item.block.centered or item.block.cells:
        return False
    if listed is not None:
        return item.block.page is not None
    return (_closes(before) and "\n" not in before.text) or _COMPANY.search(item.text) is not None
