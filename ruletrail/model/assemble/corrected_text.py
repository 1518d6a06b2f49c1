"""A person's fix of a misread passage or mark."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from ruletrail.model.errors import UsageError
from ruletrail.model.filing import Action, Amendment
from ruletrail.model.text.blocks import EMPHASIS, Block, Kind, Span, Style, is_marked, slice_spans, text_of
from ruletrail.model.text.critic_markup import from_critic
from ruletrail.model.text.outline import outline
from ruletrail.model.text.typography import plain
from ruletrail.model.text.views import accept, reject

_ALIKE = {'"': '["“”]', "'": "['‘’]", "-": "[-‐‑–—−]", " ": r"\s*"}


def occurrences(blocks: Sequence[Block], passage: str) -> int:
    pattern = _pattern(passage)
    return sum(len(pattern.findall(block.text)) for block in blocks)


def mend(blocks: Sequence[Block], passage: str, replacement: str) -> tuple[Block, ...]:
    """The blocks with the passage replaced. Both are CriticMarkup; the passage's marks need not match."""
    pattern, new = _pattern(passage), from_critic(replacement)

    def mended(spans: tuple[Span, ...]) -> tuple[Span, ...]:
        match = pattern.search(text_of(spans))
        if not match:
            return spans
        start, end = match.span()
        return (
            *slice_spans(spans, 0, start),
            *_rewritten(slice_spans(spans, start, end), new),
            *slice_spans(spans, end),
        )

    fixed = (block.map_spans(mended) if pattern.search(block.text) else block for block in blocks)
    return tuple(block for block in fixed if block.all_spans or block.cells or block.kind is Kind.GAP)


def _rewritten(old: tuple[Span, ...], new: tuple[Span, ...]) -> Iterator[Span]:
    """The new letters and marks, each with the style and place of the old letters that it stands for."""
    was = text_of(old)
    for _, i, i_end, j, j_end in SequenceMatcher(None, was, text_of(new), autojunk=False).get_opcodes():
        same = was[i:i_end] == text_of(new)[j:j_end]
        for span in slice_spans(new, j, j_end):
            at = min(i, len(was) - 1)
            for model in slice_spans(old, at, at + (len(span.text) if same else 1)):
                # A person has looked at it, so it is no longer in doubt, nor underlined but for its mark.
                style = model.style & EMPHASIS & ~Style.UNDERLINE
                yield replace(model, text=model.text if same else span.text, mark=span.mark, style=style)
            i += len(span.text) * same


def with_title(amendment: Amendment) -> tuple[Block, ...]:
    return (Block(Kind.HEADING, amendment.title or (Span(" "),)), *amendment.blocks)


def mend_amendment(amendment: Amendment, passage: str, replacement: str) -> Amendment:
    """The same within one rule, whose marks then decide again whether it is changed at all."""
    heading, *blocks = mend(with_title(amendment), passage, replacement)
    action = amendment.action
    if action in (Action.AMEND, Action.SHOW):
        marked = amendment.old_rule or is_marked(heading.spans) or any(block.marked for block in blocks)
        action = Action.AMEND if marked else Action.SHOW
    elif (action is Action.ADOPT and reject(blocks)) or (action is Action.REPEAL and accept(blocks)):
        raise UsageError(
            f"All of {amendment.rule} is marked alike, so the new passage must carry the same mark."
        )
    title = heading.spans if amendment.title else ()
    return replace(amendment, action=action, title=title, blocks=outline(blocks))


def _pattern(passage: str) -> re.Pattern[str]:
    text = plain(text_of(from_critic(passage)))
    if not text:
        raise UsageError("The passage to correct is empty.")
    return re.compile("".join(_ALIKE.get(letter) or re.escape(letter) for letter in text))
