"""What a line is, going by the heading or the rule beside it."""

from ruletrail.ingest.parse.outline.forms.headings import Heading, read_heading, read_range
from ruletrail.ingest.parse.outline.forms.signposts import is_group_heading, read_chapter
from ruletrail.ingest.parse.outline.lines import Line, is_reserved
from ruletrail.ingest.parse.outline.pieces import Piece, Sort
from ruletrail.model.text.blocks import Kind, Span, text_of
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.outline import is_title


def closes_rule(line: Line, piece: Piece | None, following: Line | None) -> bool:
    """Whether "Effective D" or "(D)" stands between a rule's last sentence and the next heading."""
    if not (
        line.text.startswith(("Eff", "(", "[")) and piece and piece.sort is not Sort.OTHER and piece.lines
    ):
        return False
    ended = piece.lines[-1].text.endswith(".") and not line.bold
    return ended and (not following or bool(read_heading(following) or read_chapter(following)))


def continues_title(line: Line, title: tuple[Span, ...], heading: Line) -> bool:
    """Whether the line is a chapter's title, or the rest of one in capitals."""
    if not (line.is_title or is_reserved(line.text)) or read_heading(line) or read_chapter(line):
        return False
    if is_group_heading(line) or read_range(line.text)[0]:
        return False
    alike = line.block.centered and heading.block.centered and line.text.isupper()
    return not title or (alike and text_of(title).isupper() and len(text_of(title)) > 40)


def is_lone_title(line: Line) -> bool:
    return (line.is_title or is_reserved(line.text)) and not read_heading(line) and not read_chapter(line)


def repeats(part: Line, piece: Piece) -> bool:
    """Whether a part such as "524.A." is printed a second time, as in a clean copy."""
    start = part.new.split(None, 1)[:1]
    return part.new[:1].isdigit() and any(line.new.split(None, 1)[:1] == start for line in piece.lines)


def heads_part(heading: Heading, line: Line, piece: Piece | None, cited: bool) -> bool:
    """Whether "524.A." or "Rule 402(b)" heads that part, and is no citation or item of a list."""
    words = leading_labels(text_of(heading.rest))[1]
    if words[:1].islower() or words[:1] in (",", ";"):
        return False
    if heading.stopped:
        return True
    in_text = piece and piece.sort is Sort.RULE and piece.lines and piece.lines[-1].block.kind is not Kind.GAP
    set_off = line.bold and (not words or is_title(words))
    return (set_off and (bool(heading.word) or cited)) or (cited and not in_text)
