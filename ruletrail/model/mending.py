"""A person's fix of a misread passage or mark."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ruletrail.model.critic import from_critic
from ruletrail.model.errors import UsageError
from ruletrail.model.filing import Action, Amendment
from ruletrail.model.outline import outline
from ruletrail.model.text import EMPHASIS, Block, Kind, Span, Style, is_marked, slice_spans, text_of
from ruletrail.model.typography import plain
from ruletrail.model.views import accept, reject

_ALIKE = {'"': '["“”]', "'": "['‘’]", "-": "[-‐‑–—−]", " ": r"\s*"}


def occurrences(blocks: Sequence[Block], passage: str) -> int:
    pattern = _pattern(passage)
    return sum(len(pattern.findall(block.text)) for block in blocks)


def mend(blocks: Sequence[Block], passage: str, replacement: str) -> tuple[Block, ...]:
    """The blocks with the passage replaced. Both are CriticMarkup; the passage's marks need not match."""
    pattern = _pattern(passage)

    def mended(spans: tuple[Span, ...]) -> tuple[Span, ...]:
        match = pattern.search(text_of(spans))
        if not match:
            return spans
        first = slice_spans(spans, match.start(), match.end())[0]
        style = first.style & EMPHASIS & ~Style.UNDERLINE
        new = (
            replace(span, style=style, page=first.page, box=first.box) for span in from_critic(replacement)
        )
        return (*slice_spans(spans, 0, match.start()), *new, *slice_spans(spans, match.end()))

    fixed = (block.map_spans(mended) if pattern.search(block.text) else block for block in blocks)
    return tuple(block for block in fixed if block.all_spans or block.cells or block.kind is Kind.GAP)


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
