"""Does new text, or the letter, still hold a note to draft, a blank or a placeholder?"""

import re
from collections.abc import Iterable, Iterator

from ruletrail.model.filing import Action, Amendment
from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.provisions import cited_path, labels_of
from ruletrail.model.rules import cite
from ruletrail.model.text.blocks import Block, Kind, Mark, Span, runs_in, slice_spans, text_of
from ruletrail.model.text.patterns import Patterns, Row
from ruletrail.model.text.phrasing import first_few

_TO_CLOSE = r"[^\[\]\n]{0,200}\]"
_NOTES = Patterns(
    Row(
        rf"\[\s*(?:NTD|DN|note to \w+|draft(?:ing|er'?s)? note|comment|query|Q)\s*[:\]–—-](?:{_TO_CLOSE})?",
        "[DN: ask]",
    ),
    Row(
        rf"\[\s*(?:\w+ )?(?:to |please )?(?:confirm|discuss|verify|check|advise)\b{_TO_CLOSE}",
        "[Legal to confirm]",
    ),
    Row(r"\b(?:note to (?:draft|self)|drafting note)\b", "Note to Draft: is this too long?"),
    Row(r"(?-i:\b(?:NTD(?=\s*[:–—-]\s*[A-Za-z])|TODO\b))", "NTD: shorten"),
    Row(r"\?{2,}", "within five?? days"),
)
_PLACEHOLDERS = Patterns(
    Row(r"\[\s*\$?\s*(?:[●•▪■◆_?#]+|(?-i:X{1,4}|x{2,4}))\s*%?\s*\]", "a fee of [●]"),
    Row(r"(?<=[a-z$] )\[\s*\*?\s*\](?= [a-z]|[.,])|\$\[\s*\]", "within [ ] days"),
    Row(rf"\[\s*(?:insert|fill in|placeholder|to come|to be (?:\w+ed|set))\b{_TO_CLOSE}", "[insert the fee]"),
    Row(r"\[\s*(?:(?:effective |launch )?date|amount|number|TBA)\s*\]", "from [date]"),
    Row(r"(?-i:\[?\bTB[DC]\b\]?)", "a limit of TBD lots"),
    Row(r"(?-i:\$X+(?:\.X+)?\b|\b20XX\b|\bXX+(?=%|,? 20\d\d| (?:days|lots|contracts|minutes)\b))", "XX days"),
    Row(r"Error! (?:Reference source not found|Bookmark not defined)", "Error! Reference source not found."),
)
# A blank in a sentence. One after a caption, as in "Name: ____", belongs to a form.
_BLANKS = Patterns(Row(r"(?:(?<=[a-z] )|(?<=\$))_{2,}(?= [a-z]|[.,;%])", "within ___ days"), flags=0)
_FORM_BLANKS = 3  # a rule with so many blanks prints a form for members to fill in
_MOST_QUOTED = 3


def placeholder_findings(amendments: Iterable[Amendment]) -> list[Finding]:
    """One finding for each rule that has any."""
    return [finding for amendment in amendments if (finding := _in_rule(amendment))]


def letter_placeholders(text: str) -> list[Finding]:
    left = [match[0] for match in _left_over(text, blanks=True)]
    return (
        [Finding(FindingKind.DRAFTING_NOTE, Severity.WARNING, _message("The letter", left))] if left else []
    )


def _in_rule(amendment: Amendment) -> Finding | None:
    blocks = [Block(Kind.HEADING, amendment.title), *amendment.blocks]
    is_form = sum(len(re.findall("_{2,}", block.text)) for block in blocks) >= _FORM_BLANKS
    all_new = amendment.action in (Action.ADOPT, Action.RESTATE)
    found: list[tuple[Block, tuple[Span, ...], str]] = []
    for block in blocks:
        for run in runs_in(block) if block.kind is not Kind.GAP and (all_new or block.marked) else ():
            new = [span for span in run if span.mark in (Mark.KEPT, Mark.INSERTED)]
            for match in _left_over(text_of(new), blanks=not is_form):
                spans = slice_spans(new, *match.span())
                if all_new or any(span.mark is Mark.INSERTED for span in spans):
                    found.append((block, spans, match.string))
    if not found:
        return None
    places = list(dict.fromkeys(cited_path(labels_of(block.path)) for block, _, _ in found))
    where = cite(amendment.rule) + (places[0] if len(places) == 1 else "")
    first = found[0][1][0]
    return Finding(
        FindingKind.DRAFTING_NOTE,
        Severity.WARNING,
        _message(f"The new text of {where}", [text_of(spans) for _, spans, _ in found]),
        first.page or amendment.page,
        first.box,
        amendment.rule,
        (Evidence("New text", found[0][2]),),
        file=amendment.file,
    )


def _left_over(text: str, *, blanks: bool) -> Iterator[re.Match[str]]:
    tables = (_NOTES, _PLACEHOLDERS, _BLANKS) if blanks else (_NOTES, _PLACEHOLDERS)
    end = 0
    for match in sorted((m for table in tables for m in table.finditer(text)), key=lambda m: m.start()):
        if match.start() >= end:
            end = match.end()
            yield match


def _message(subject: str, left: list[str]) -> str:
    quoted = list(dict.fromkeys(f"“{words}”" for words in left))
    what, them = (
        ("a drafting note or placeholder", "it")
        if len(left) == 1
        else ("drafting notes or placeholders", "them")
    )
    return f"{subject} still contains {what}: {first_few(quoted, _MOST_QUOTED)}. Complete or remove {them}."
