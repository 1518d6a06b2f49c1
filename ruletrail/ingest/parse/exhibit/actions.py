"""What a filing does to a rule that it prints."""

from ruletrail.ingest.parse.exhibit.gaps import is_whole
from ruletrail.ingest.parse.exhibit.said_of_rules import SaidOfRules
from ruletrail.ingest.parse.outline.lines import is_reserved
from ruletrail.ingest.parse.outline.pieces import Piece, Sort
from ruletrail.model.filing import Action
from ruletrail.model.text.blocks import Mark
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.outline import span_sides


def action_of(piece: Piece, said: SaidOfRules) -> Action | None:
    """None for a heading that is printed only to say that its rule is unchanged or reserved."""
    if _is_repealed(piece, said):
        return Action.REPEAL
    if _is_adopted(piece, said):
        return Action.ADOPT
    if not piece.has_text and (not piece.marked or not piece.old or _is_left_reserved(piece)):
        return None
    if piece.marked:
        return Action.RESTATE if said.marks_lost else Action.AMEND
    return Action.RESTATE if said.calls_changed(piece) else Action.SHOW


def _is_repealed(piece: Piece, said: SaidOfRules) -> bool:
    inserts = any(line.new != line.old and line.new and not is_reserved(line.new) for line in piece.text)
    if said.calls_repealed(piece) and piece.old == piece.rule and not inserts:
        return True
    if piece.has_text or not piece.old:
        return False
    old_title, new_title = span_sides(piece.title)
    if _is_left_reserved(piece):
        emptied = piece.marked and (piece.had_text or (bool(old_title) and not is_reserved(old_title)))
        return emptied or (not piece.marked and said.names(piece))
    # Under a title that stays, struck text may be all that is printed of the rule, and not all of it.
    return not piece.new or (piece.had_text and not new_title and _is_all_there(piece))


def _is_left_reserved(piece: Piece) -> bool:
    in_text = any(is_reserved(line.new) for line in piece.text) and _is_all_there(piece)
    return in_text or is_reserved(span_sides(piece.title)[1])


def _is_adopted(piece: Piece, said: SaidOfRules) -> bool:
    old_title, new_title = span_sides(piece.title)
    if piece.old not in ("", piece.new) or not is_whole([line.block for line in piece.lines]):
        return False
    if not piece.has_text:
        return not piece.old and bool(new_title) and not _is_left_reserved(piece)
    text = [line for line in piece.text if not is_reserved(line.old) or line.new != line.old]
    kept = any(s.mark is Mark.KEPT and any(map(str.isalnum, s.text)) for line in text for s in line.spans)
    unmarked = not any(line.block.marked for line in text)
    if said.calls_new(piece):
        return not kept or unmarked or not piece.old or said.marks_lost or said.in_new_chapter(piece)
    if not piece.old:
        return not kept or (unmarked and not said.names(piece))
    if piece.had_text:
        return False
    # No rule is without text, so one that is inserted from its start on is new.
    was_reserved = is_reserved(old_title) or any(is_reserved(line.old) for line in piece.text)
    from_start = bool(leading_labels(text[0].new)[0]) or (
        not old_title and (bool(new_title) or _is_run_in(piece))
    )
    return was_reserved or (from_start and not piece.excerpt and len(piece.text) == len(piece.lines))


def _is_all_there(piece: Piece) -> bool:
    return not piece.excerpt and is_whole([line.block for line in piece.lines])


def _is_run_in(piece: Piece) -> bool:
    """Whether it is a numbered paragraph, whose text begins on the line of its number."""
    return piece.sort is Sort.RULE and bool(piece.head) and piece.head[0].at == piece.lines[0].at
