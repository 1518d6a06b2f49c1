"""Reading an exhibit back, to prove that its old text is the library's and its new text is the draft."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from ruletrail.drafting.amendments.revision import Revision
from ruletrail.ingest.parse.filing import read_filing
from ruletrail.ingest.reader import read_bytes
from ruletrail.model.filing import Action, Amendment, Filing
from ruletrail.model.replay.amend import same_title
from ruletrail.model.replay.merging.merge import merge
from ruletrail.model.rules import cite
from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.numbers import rule_key
from ruletrail.model.text.typography import plain
from ruletrail.model.text.views import accept, reject

_AROUND = 5  # words to quote on each side of a difference
_MOST_QUOTED = 30  # words
_LONG_WORD = 24  # characters; a longer word, such as a web address, may be set over two lines
_PARAGRAPH = "¶"
_SIDES = {"old": "the library", "new": "the draft"}


class Fault(NamedTuple):
    revision: Revision | None
    message: str


class _Word(NamedTuple):
    text: str
    block: Block


def read_back(data: bytes, name: str) -> Filing:
    """The exhibit as any filing is read: nothing is known of how it was made."""
    return read_filing(read_bytes(data, name))


def faults(filing: Filing, revisions: Sequence[Revision]) -> list[Fault]:
    unread = {_key(revision.amendment): revision for revision in revisions}
    found = []
    last = None
    for amendment in filing.amendments:
        if revision := unread.pop(_key(amendment), None):
            found += [Fault(revision, message) for message in _differences(revision, amendment)]
            last = revision
        else:
            message = f"the exhibit appears to {amendment.action} it, but the draft does not."
            found.append(Fault(last, f"{_place(cite(amendment.rule), amendment.page)}: {message}"))
    found += [
        Fault(r, f"{r.name}: the draft changes it, but the exhibit does not appear to.")
        for r in unread.values()
    ]
    for copy in filing.clean_copies:
        for revision in revisions:
            if _key(copy) == _key(revision.amendment):
                whole = merge(revision.new, copy.blocks).after
                if message := _difference(
                    f"The clean copy of {revision.name}", "new", revision.new, whole, copy
                ):
                    found.append(Fault(revision, message))
    return found


def _key(amendment: Amendment) -> tuple[str, bool]:
    return rule_key(amendment.rule), amendment.action is Action.REPEAL


def _differences(revision: Revision, read: Amendment) -> Iterator[str]:
    meant, place = revision.amendment, _place(revision.name, read.page)
    if (read.action, rule_key(read.old_rule)) != (meant.action, rule_key(meant.old_rule)):
        yield f"{place}: the exhibit appears to {_deed(read)}, but the draft would {_deed(meant)}."
        return
    for side, title, wanted in (
        ("old", read.old_title, meant.old_title),
        ("new", read.new_title, meant.new_title),
    ):
        if not same_title(title, wanted):
            yield f"{place}: the {side} title reads “{title}” where {_SIDES[side]} has “{wanted}”."
    if read.action is Action.SHOW:
        old = new = read.blocks
    elif read.action is not Action.AMEND:
        old, new = reject(read.blocks), accept(read.blocks) if read.action is Action.ADOPT else revision.new
    else:
        # Replay restores what is omitted. Where the printed old text is not the library's, it governs.
        merged = merge(revision.old, read.blocks)
        old, new = merge(revision.old, reject(read.blocks)).after, merged.after
        for mismatch in merged.mismatches[:1] * (
            _texts(old) + _texts(new) == _texts(revision.old + revision.new)
        ):
            block = (mismatch.printed or mismatch.held)[0]
            yield f"{place}: the exhibit does not make clear where “{block.text[:80]}” belongs."
        if _gaps(new) > _gaps(revision.new):
            yield f"{place}: the exhibit appears to omit text that the rule does not have."
    for side, wanted_blocks, blocks in (("old", revision.old, old), ("new", revision.new, new)):
        if message := _difference(revision.name, side, wanted_blocks, blocks, read):
            yield message


def _gaps(blocks: Sequence[Block]) -> int:
    return sum(len(block.covers) or 1 for block in blocks if block.kind is Kind.GAP)


def _deed(amendment: Amendment) -> str:
    return f"renumber it from {amendment.old_rule}" if amendment.old_rule else f"{amendment.action} it"


def _place(name: str, page: int | None) -> str:
    return f"{name}, page {page}" if page else name


def _words(blocks: Sequence[Block]) -> list[_Word]:
    """Each word, with a bar between cells and a pilcrow between paragraphs. A line may break anywhere."""
    words: list[_Word] = []
    for block in blocks:
        cells = " | ".join(cell.text + " |" * (cell.columns - 1) for cell in block.cells).rstrip(" |")
        text = "" if block.kind is Kind.GAP else f"| {cells} |" if block.cells else block.text
        if own := [_Word(word, block) for word in plain(text).split()]:
            breaks = bool(words) and not block.cells and not words[-1].block.cells
            words += [_Word(_PARAGRAPH, block)] * breaks + own
    return words


def _texts(blocks: Sequence[Block]) -> list[str]:
    return [word.text for word in _words(blocks)]


def _rejoined(words: list[str], long_words: set[str]) -> list[str]:
    """The words, with each long one whole again that the end of a line has cut."""
    if not long_words:
        return words
    text = f" {' '.join(words)} "
    for word in long_words:
        text = re.sub(f"(?<= ){' ?'.join(map(re.escape, word))}(?= )", word.replace("\\", r"\\"), text)
    return text.split()


def _difference(
    name: str, side: str, wanted: Sequence[Block], read: Sequence[Block], amendment: Amendment
) -> str:
    """The first place where two texts part, in a sentence; empty if they are the same."""
    a = _texts(wanted)
    b = _rejoined(_texts(read), {word for word in a if len(word) > _LONG_WORD})
    if a == b:
        return ""
    start = next((n for n, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))
    ahead = slice(start, start + 10 * _MOST_QUOTED)
    same = SequenceMatcher(None, a[ahead], b[ahead], autojunk=False).get_matching_blocks()[0]
    theirs, ours = (
        " ".join(words[max(start - _AROUND, 0) : start + min(size, _MOST_QUOTED) + _AROUND])
        for words, size in ((a, same.a), (b, same.b))
    )
    near = [word.block for word in _words(wanted)[max(start - 1, 0) : start + 1]]
    provision = "".join(label if label[0] == "(" else f" {label}" for label in near[-1].path) if near else ""
    pages = (b.page for b in amendment.blocks if near and b.path == near[-1].path and b.page)
    place = _place(name + provision, next(pages, amendment.page))
    return f"{place}: the {side} text reads “{ours}” where {_SIDES[side]} has “{theirs}”."
