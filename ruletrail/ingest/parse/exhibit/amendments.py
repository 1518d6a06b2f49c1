"""A printed rule as an amendment."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ruletrail.ingest.parse.exhibit.gaps import GAP, settle_tail, tidy, with_skips, without_separators
from ruletrail.ingest.parse.outline.lines import is_reserved
from ruletrail.ingest.parse.outline.pieces import Piece
from ruletrail.model.compare.redline import wholly
from ruletrail.model.filing import Action, Amendment
from ruletrail.model.text.blocks import Block, Kind, Mark, with_mark
from ruletrail.model.text.numbers import rule_key
from ruletrail.model.text.outline import outline
from ruletrail.model.text.views import accept, accept_spans, reject, reject_spans

ONLY_IN_LETTER = "The filing's letter says that this rule is repealed, but no exhibit prints it."


def amendment_of(piece: Piece, action: Action, separated: bool) -> Amendment:
    """`separated` is whether the filer sets stars round every rule."""
    blocks = [line.block for line in piece.lines]
    rule, old_rule, title = piece.rule, "", piece.title
    open_ended = False
    if action is Action.ADOPT:
        blocks = _wholly(accept(without_separators(blocks)), Mark.INSERTED)
        title = with_mark(accept_spans(title), Mark.INSERTED)
    elif action is Action.REPEAL:
        struck = [block for block in reject(without_separators(blocks)) if not is_reserved(block.text)]
        rule, blocks = piece.old, _wholly(struck, Mark.DELETED)
    else:
        # A rule that was and stays in force has text on both sides: the rest was left out in silence.
        one_sided = len(piece.text) == len(piece.lines) and not (piece.had_text and piece.has_text)
        blocks, open_ended = settle_tail(piece, blocks, separated)
        blocks = with_skips(blocks or [GAP], piece.excerpt or one_sided)
        old_rule = piece.old if rule_key(piece.old) != rule_key(rule) else ""
    chapter = piece.own_chapter
    number, name = (chapter.number, chapter.name) if chapter else ("", "")
    return Amendment(
        action, rule, title, outline(tidy(blocks)), old_rule, number, name, piece.page, open_ended=open_ended
    )


def copy_of(piece: Piece, separated: bool) -> Amendment:
    found = amendment_of(replace(piece, old=piece.rule), Action.RESTATE, separated)
    return replace(found, title=accept_spans(found.title), blocks=outline(accept(found.blocks)))


def unprinted_repeal(rule: str) -> Amendment:
    return Amendment(Action.REPEAL, rule, caveats=(ONLY_IN_LETTER,))


def with_replacements(amendments: Sequence[Amendment]) -> tuple[Amendment, ...]:
    """The amendments, with one for a rule that is struck whole and inserted anew under its number."""
    adopted = {rule_key(a.rule): a for a in amendments if a.action is Action.ADOPT}
    # An instruction may repeal what is also printed struck: the fuller one counts.
    fullest_last = sorted(amendments, key=lambda a: (len(a.blocks), len(a.title)))
    repealed = {rule_key(a.rule): a for a in fullest_last if a.action is Action.REPEAL}
    found = []
    for amendment in amendments:
        key = rule_key(amendment.rule)
        if amendment.action is Action.REPEAL and amendment is not repealed[key]:
            continue
        if key not in adopted or key not in repealed:
            found.append(amendment)
        elif amendment is repealed[key]:
            new = adopted[key]
            title = (*with_mark(reject_spans(amendment.title), Mark.DELETED), *new.title)
            shown = amendment.blocks and all(block.kind is not Kind.GAP for block in amendment.blocks)
            both = replace(
                new, action=Action.AMEND, title=title, blocks=outline(amendment.blocks + new.blocks)
            )
            found.append(replace(both if shown else replace(new, action=Action.RESTATE), page=amendment.page))
    return tuple(found)


def _wholly(blocks: Iterable[Block], mark: Mark) -> list[Block]:
    return [wholly(block, mark) for block in blocks]
