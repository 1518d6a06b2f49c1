"""Notices that a PDF-to-text converter has dropped marks, and what it left behind."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from ruletrail.ingest.marks.brackets import Brackets
from ruletrail.ingest.marks.survey import Drawn, Survey
from ruletrail.ingest.marks.ways import UNDERLINES, Way
from ruletrail.ingest.read.grouped_findings import Place, grouped
from ruletrail.ingest.read.heading_style import is_body
from ruletrail.model.document import Document, Medium
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.text.blocks import Block, Mark, Style, runs_in, text_of
from ruletrail.model.text.patterns import Patterns, Row
from ruletrail.model.text.views import accept_spans

_AMOUNT = r"[$€£¥]\d[\d,.]{0,20}"
_DAY = r"[A-Z][a-z]{2,8} \d\d?, \d{4}"
# Old and new words side by side, with the strike gone.
_LEFTOVERS = Patterns(
    Row(r"\b(?!(?:that|had)\b)(?=\w[a-z])(?i:([a-z]{2,20}) \1)\b(?!-)", "on a holiday and if If trading"),
    Row(r"(?<![.\d] )(?<!\.)\. \.(?! ?[.\d])", "shall apply. . If"),
    Row(rf"{_AMOUNT}(?<![,.]) ?{_AMOUNT}|{_DAY} {_DAY}", "$0.25 $0.75"),
    Row(r"^\((?![ivx]+\))[a-z]\) ?\((?![ivx]+\))[a-z]\)", "(d)(e) Fees"),
    Row(r"\b(?:shall may|may shall|will shall|shall will|and or|or and)\b", "A member shall may"),
    flags=0,
)


def why_lost(document: Document, survey: Survey) -> str:
    """The sign that a text has lost marks; empty if there is none. Outright markup is never lost."""
    if document.medium is not Medium.TEXT or survey.drawn.marks:
        return ""
    blocks = [b for at, b in enumerate(document.blocks) if at >= survey.start and at not in survey.legends]
    drawn, prose = Drawn.on(blocks), Drawn.on([block for block in blocks if not block.cells])
    samples = Drawn.on([document.blocks[at] for at in survey.legends])
    promised = survey.legend.ways
    is_filing = bool(promised) or survey.promises_marks
    if drawn.hues or promised & (Way.ITALIC | Way.BOLD | Way.HIGHLIGHT | Way.CAPITALS):
        return ""
    if promised & UNDERLINES and samples.styles & (Style.UNDERLINE | Style.STRIKE) == Style.STRIKE:
        return "the legend's own sample has lost its underline"
    # Where all is struck, nothing is left that could have lost an underline.
    texts = [span for block in blocks for span in block.all_spans if any(map(str.isalnum, span.text))]
    if Style.UNDERLINE in prose.styles or (texts and all(Style.STRIKE in span.style for span in texts)):
        return ""
    if Style.STRIKE in drawn.styles:
        is_replaced = any(_has_bare_replacement(block) for block in blocks if not block.cells)
        if is_replaced or (is_filing and Style.UNDERLINE not in drawn.styles):
            return "text is struck, but what replaces it is not underlined"
    should_strike = Way.STRIKE in promised or Style.STRIKE in drawn.styles
    if should_strike and Way.BRACKETS not in promised and Brackets(blocks, set()).bare_places():
        return "bracketed text is not struck, and no sentence has an underline"
    is_bare = not drawn.styles & (Style.UNDERLINE | Style.STRIKE) and not (
        Way.BRACKETS in promised and drawn.brackets
    )
    if is_bare and is_filing and len(document.blocks) > survey.letter_end and not survey.says_only_new:
        return "it refers to amendments but shows none"
    return ""


def lost_findings(why: str, blocks: Sequence[Block]) -> tuple[Finding, ...]:
    message = (
        f"This text seems to have lost marks in conversion: {why}. Its new text is usable, but its old text "
        "is not. For the old text, give the filing as a PDF or Word file."
    )
    leftovers = grouped(
        "Some deleted words seem to have lost their strikethrough, and remain in the new text. Check the "
        "original.",
        list(_leftovers(blocks)),
    )
    return (Finding(FindingKind.DOUBTFUL_MARK, Severity.WARNING, message), *leftovers)


def _has_bare_replacement(block: Block) -> bool:
    """As in "~~Once~~ If trading" or "~~5~~ 10 days": the old text would not be a sentence."""
    runs = [(s, text_of(run)) for s, run in groupby(block.spans, lambda span: Style.STRIKE in span.style)]
    before = "."
    for (is_struck, old), (_, following) in pairwise(runs):
        new = following.lstrip("] ")
        opens = before.rstrip("[ ")[-1:] in (".", "") and old[:1].isupper() and new[:1].isupper()
        is_figure = old.lstrip("$")[:1].isdigit() and new.lstrip("$")[:1].isdigit()
        if is_struck and (opens or is_figure) and not old.rstrip().endswith((".", ":")):
            return True
        before = old
    return False


def _leftovers(blocks: Sequence[Block]) -> Iterator[Place]:
    for block in blocks:
        for spans in runs_in(block):
            text = text_of(accept_spans(spans))
            for found in _LEFTOVERS.finditer(text):
                start = text.find(" ", found.start() - 30) + 1 if found.start() > 30 else 0
                yield text[min(start, found.start()) : found.end() + 30], None
    # A heading that stays, though all the text under it goes.
    for heading, body, following in zip(blocks, blocks[1:], [*blocks[2:], None], strict=False):
        is_gone = all(span.mark is Mark.DELETED for span in body.all_spans) and is_body(body)
        if is_gone and not heading.marked and not is_body(heading) and not (following and is_body(following)):
            yield heading.text, None
