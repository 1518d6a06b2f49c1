"""The findings and caveats that replay raises where sources disagree."""

from collections.abc import Iterable, Sequence

from ruletrail.model.compare.changes import provision_name
from ruletrail.model.compare.origins import sources
from ruletrail.model.compare.words import word_edits
from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.replay.events import Amending
from ruletrail.model.replay.merging.texts import Mismatch, Trouble
from ruletrail.model.rules import cite, plain_text
from ruletrail.model.text.blocks import Block, Span, Style, one_line, slice_spans
from ruletrail.model.text.phrasing import capital, quoted

CONTEXT = 3  # words shown on either side of a difference
MOST_QUOTES = 3


def source_name(source: str) -> str:
    return f"the {source}" if source.startswith("rulebook") else f"filing {source}"


def finding_on(
    event: Amending, kind: FindingKind, severity: Severity, message: str, at: Sequence[Block] = ()
) -> Finding:
    span = first_span(at)
    return Finding(
        kind,
        severity,
        message,
        page=span.page if span else event.amendment.page,
        box=span.box if span else None,
        rule=event.amendment.rule,
        filing=event.submission,
        file=event.amendment.file,
    )


def disagreement(rule: str, source: str, mismatches: Sequence[Mismatch], *, governs: bool = True) -> Finding:
    """One finding for every unmarked difference between a source's text of a rule and the library's."""
    held = [block for mismatch in mismatches for block in mismatch.held]
    printed = [block for mismatch in mismatches for block in mismatch.printed]
    earlier = " and ".join(map(source_name, sources(held)[:2])) or "the library"
    kept = governs and any(mismatch.trouble is not Trouble.DIFFERS for mismatch in mismatches)
    later = capital(source_name(source))
    lead = (
        f"{cite(rule)} is changed without being marked. {later} differs from the text in force ({earlier})"
        if governs
        else f"{cite(rule)} has changed, and no filing in the library shows how. "
        f"{later} differs from {earlier}"
    )
    message = f"{lead}: {differences(mismatches)}."
    if kept:
        message += " Text that the filing neither prints nor strikes is kept."
    scanned = any(Style.OCR in span.style for block in held + printed for span in block.all_spans)
    if scanned:
        message += " One of the two is a scan, so this may be a misreading: compare the pages."
    else:
        message += " Check whether a filing is missing from the library."
    span = _differing_span(mismatches[0]) or first_span(printed)
    return Finding(
        FindingKind.UNMARKED_CHANGE,
        Severity.ERROR if printed and not scanned else Severity.WARNING,
        message,
        page=span.page if span else None,
        box=span.box if span else None,
        rule=rule,
        evidence=side_by_side(capital(earlier), held, capital(source_name(source)), printed),
    )


def side_by_side(
    left: str, left_blocks: Iterable[Block], right: str, right_blocks: Iterable[Block]
) -> tuple[Evidence, Evidence]:
    nothing = "(no such text)"
    return Evidence(left, plain_text(left_blocks) or nothing), Evidence(
        right, plain_text(right_blocks) or nothing
    )


def differences(mismatches: Sequence[Mismatch]) -> str:
    """The first few differences in words, each quoted with a little around it."""
    told = list(dict.fromkeys(words for mismatch in mismatches for words in _in_words(mismatch)))
    more = f"; and {len(told) - MOST_QUOTES} more" if len(told) > MOST_QUOTES else ""
    return "; ".join(told[:MOST_QUOTES]) + more


def _in_words(mismatch: Mismatch) -> list[str]:
    held, printed = one_line(mismatch.held), one_line(mismatch.printed)
    name = provision_name((mismatch.held or mismatch.printed)[0].path)
    where = f"in {name}, " if name.startswith("(") else ""
    if mismatch.moved:
        return [f"{where}it has {quoted(printed)} in another place"]
    if not printed:
        return [f"{where}it lacks {quoted(held)}"]
    if not held:
        return [f"{where}it adds {quoted(printed)}"]
    return [
        f"{where}it says {quoted(_around(printed, e.new_start, e.new_end))} instead of "
        f"{quoted(_around(held, e.old_start, e.old_end))}"
        for e in word_edits(held, printed)
    ] or [f"{where}it sets {quoted(printed)} in different columns"]


def _around(text: str, start: int, end: int) -> str:
    before, after = text[:start].rsplit(" ", CONTEXT + 1), text[end:].split(" ", CONTEXT + 1)
    return " ".join(before[-CONTEXT - 1 :]) + text[start:end] + " ".join(after[:CONTEXT])


def first_span(blocks: Sequence[Block]) -> Span | None:
    return next((span for block in blocks for span in block.all_spans if span.page), None)


def _differing_span(mismatch: Mismatch) -> Span | None:
    if len(mismatch.held) != 1 or len(mismatch.printed) != 1 or mismatch.printed[0].cells:
        return None
    for edit in word_edits(mismatch.held[0].text, mismatch.printed[0].text)[:1]:
        spans = slice_spans(mismatch.printed[0].spans, edit.new_start, max(edit.new_end, edit.new_start + 4))
        return next((span for span in spans if span.page), None)
    return None
