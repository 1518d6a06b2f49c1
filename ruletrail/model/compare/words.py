"""Word-level comparison of two texts: whole words, numbers and dates, and no confetti."""

import re
from typing import NamedTuple

from diff_match_patch import diff_match_patch

from ruletrail.model.compare.sequences import best_chain, unique_matches
from ruletrail.model.text.dates import DATE, MAY_OPEN_DATE, MONTH
from ruletrail.model.text.superscripts import SCRIPT_CHARACTERS
from ruletrail.model.text.typography import plain, with_plain_bullet, wording

TIME = r"\d{1,2}(?::\d\d){0,2}\s?(?:[ap]\.m\.|[AP]\.M\.|[apAP][mM]\b)|\d{1,2}:\d\d(?::\d\d)?"
_LETTER = rf"[\w{SCRIPT_CHARACTERS}]"  # so that 10⁻⁴ is one figure
TOKEN = re.compile(
    rf"(?=\S)(?:(?!{MAY_OPEN_DATE})[A-Za-z]{_LETTER}*(?:['’]\w+)*"  # for speed: most are plain words
    rf"|{MAY_OPEN_DATE}(?P<date>{DATE}|\b{MONTH},? (?:19|20)\d\d\b)|(?P<time>{TIME})|\(\w{{1,5}}\)"
    rf"|(?:[$¥€£] ?)?\.?\d{_LETTER}*(?:[.,:/-]{_LETTER}+)*%?|{_LETTER}+(?:['’]\w+)*|\S)"
)
LONGEST_DIRECT = 600  # tokens; diff-match-patch is quadratic on unlike texts, so longer ones are split
LONGEST_CRUMB = 3  # tokens; a shorter match between two longer edits is chance, and reads as confetti


class Edit(NamedTuple):
    """`old[old_start:old_end]` becomes `new[new_start:new_end]`."""

    old_start: int
    old_end: int
    new_start: int
    new_end: int


def word_edits(old: str, new: str, *, exact: bool = False) -> list[Edit]:
    """The edits in order, in characters. Unless `exact`, typography is no difference."""
    if old == new:
        return []
    if not exact:
        old, new = with_plain_bullet(old), with_plain_bullet(new)
    old_tokens, new_tokens = list(TOKEN.finditer(old)), list(TOKEN.finditer(new))
    a, b = ([token[0] if exact else plain(token[0]) for token in side] for side in (old_tokens, new_tokens))
    edits: list[Edit] = []
    old_at = new_at = i = j = 0
    for edit in [*_tidy(_token_edits(a, b), a, b), Edit(len(a), len(a), len(b), len(b))]:
        for kept, twin in zip(old_tokens[i : edit.old_start], new_tokens[j : edit.new_start], strict=True):
            if old[old_at : kept.start()] != new[new_at : twin.start()]:
                edits += _trimmed(old, new, Edit(old_at, kept.start(), new_at, twin.start()), exact)
            old_at, new_at = kept.end(), twin.end()
        i, j = edit.old_end, edit.new_end
    return edits + _trimmed(old, new, Edit(old_at, len(old), new_at, len(new)), exact)


def _trimmed(old: str, new: str, edit: Edit, exact: bool) -> list[Edit]:
    """The edit without the white space that both sides begin or end with; none if nothing differs."""
    i, i_end, j, j_end = edit
    gone, come = old[i:i_end], new[j:j_end]
    if gone == come or (not exact and wording(gone) == wording(come) and not _joins_digits(old, new, edit)):
        return []
    while i < i_end and j < j_end and old[i] == new[j] and old[i].isspace():
        i, j = i + 1, j + 1
    while i < i_end and j < j_end and old[i_end - 1] == new[j_end - 1] and old[i_end - 1].isspace():
        i_end, j_end = i_end - 1, j_end - 1
    return [Edit(i, i_end, j, j_end)]


def _joins_digits(old: str, new: str, edit: Edit) -> bool:
    around_old = old[max(edit.old_start - 1, 0) : edit.old_end + 1]
    return wording(around_old) != wording(new[max(edit.new_start - 1, 0) : edit.new_end + 1])


def _token_edits(a: list[str], b: list[str]) -> list[Edit]:
    if len(a) + len(b) <= LONGEST_DIRECT:
        return _direct_edits(a, b, 0, 0)
    phrases = [list(zip(side, side[1:], side[2:], strict=False)) for side in (a, b)]
    anchors = best_chain((i, j, 1.0) for i, j in unique_matches(*phrases))
    edits, i, j = [], 0, 0
    for i_end, j_end in [*anchors, (len(a), len(b))]:
        edits += _direct_edits(a[i:i_end], b[j:j_end], i, j)
        i, j = i_end + 1, j_end + 1
    return edits


def _direct_edits(a: list[str], b: list[str], i: int, j: int) -> list[Edit]:
    if a == b:
        return []
    letters = {token: chr(number) for number, token in enumerate(dict.fromkeys(a + b), 1)}
    old, new = ("".join(map(letters.__getitem__, side)) for side in (a, b))
    differ = diff_match_patch()
    differ.Diff_Timeout = 0  # a time limit would make the result depend on the machine
    head = differ.diff_commonPrefix(old, new)
    tail = differ.diff_commonSuffix(old[head:], new[head:])
    if len(old) + len(new) - 2 * (head + tail) > 2 * LONGEST_DIRECT:
        return [Edit(i + head, i + len(old) - tail, j + head, j + len(new) - tail)]
    edits: list[Edit] = []
    for operation, run in differ.diff_main(old, new, False):
        i_end, j_end = i + len(run) * (operation <= 0), j + len(run) * (operation >= 0)
        if operation and edits and (edits[-1].old_end, edits[-1].new_end) == (i, j):
            edits[-1] = edits[-1]._replace(old_end=i_end, new_end=j_end)
        elif operation:
            edits.append(Edit(i, i_end, j, j_end))
        i, j = i_end, j_end
    return edits


def _tidy(edits: list[Edit], a: list[str], b: list[str]) -> list[Edit]:
    joined: list[Edit] = []
    for edit in edits:
        while joined and _is_crumb(joined[-1], edit):
            first = joined.pop()
            edit = Edit(first.old_start, edit.old_end, first.new_start, edit.new_end)
        joined.append(edit)
    for index, edit in enumerate(joined):
        room = edit.old_start - (joined[index - 1].old_end if index else 0)
        joined[index] = _slid(edit, room, a, b)
    return joined


def _is_crumb(before: Edit, after: Edit) -> bool:
    kept = after.old_start - before.old_end
    sizes = (max(e.old_end - e.old_start, e.new_end - e.new_start) for e in (before, after))
    return kept <= LONGEST_CRUMB and all(size > kept for size in sizes)


def _slid(edit: Edit, room: int, a: list[str], b: list[str]) -> Edit:
    """A bare insertion or deletion moved back, where that is the same edit, to end with its clause."""
    if edit.old_start == edit.old_end:
        side, start, end = b, edit.new_start, edit.new_end
    elif edit.new_start == edit.new_end:
        side, start, end = a, edit.old_start, edit.old_end
    else:
        return edit
    for steps in range(room + 1):
        if side[end - steps - 1] in ".;:":
            return Edit(*(at - steps for at in edit))
        if steps == room or side[start - steps - 1] != side[end - steps - 1]:
            break
    return edit
