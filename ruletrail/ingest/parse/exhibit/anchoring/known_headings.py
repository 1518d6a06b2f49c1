"""Headings that only the library gives away: in plain type, run into their text, or a title alone."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from ruletrail.ingest.parse.exhibit.anchoring.known_text import KnownText, old_words
from ruletrail.ingest.parse.outline.forms.definitions import heads_definitions, run_in_definition
from ruletrail.ingest.parse.outline.forms.headings import Heading, read_heading
from ruletrail.ingest.parse.outline.forms.signposts import exhibit_title
from ruletrail.ingest.parse.outline.lines import Line, line_of, paragraph_of
from ruletrail.ingest.parse.outline.pieces import Piece, Sort
from ruletrail.model.holdings import Holding, words_in
from ruletrail.model.text.blocks import Kind, Mark, Span, slice_spans, strip_spans, text_of
from ruletrail.model.text.numbers import is_number
from ruletrail.model.text.outline import span_sides

_NOTHING_MORE = re.compile(r"\W*(?:\(.*\)|\[.*\])?\W*", re.DOTALL)  # but a remark, as "(as amended)"


def heading_on(lines: Sequence[Line], index: int, known: KnownText) -> Piece | None:
    """The known rule that the line heads, with any text that is run in after its title."""
    line = lines[index]
    if line.block.kind not in (Kind.PARAGRAPH, Kind.HEADING):
        return None
    following = next((later for later in lines[index + 1 :] if later.block.kind is not Kind.GAP), None)
    heading = read_heading(line)
    held = known.rule(heading.old) if heading and not heading.part else None
    if heading and held and (piece := _numbered(line, heading, held, following, known)):
        return piece
    if heading and heading.is_section and heading.word and heading.rest and heading.old == heading.new:
        # "SECTION 2." does not say of which article.
        text = paragraph_of(line, heading.rest)
        rules = [home.rule for home in known.homes(text) if home.rule.endswith(f".{heading.old}")]
        if len(rules) == 1:
            return Piece(Sort.RULE, rules[0], rules[0], heading.title, line.block.page, [text], head=[line])
    title = heading.title if heading and not heading.rest else line.spans if line.is_title else ()
    if not title or not following or (heading and not heading.old):
        return None
    old, new = span_sides(title)
    fitting = [held for held in known.titled(old or new) if _fits(held, line, following, known)]
    if len(fitting) != 1:
        return None
    rule = fitting[0].rule
    return Piece(Sort.PART, rule, rule, title if old and old != new else (), line.block.page, head=[line])


def _numbered(
    line: Line, heading: Heading, held: Holding, following: Line | None, known: KnownText
) -> Piece | None:
    """Its number is the rule's. That takes its title as well, or its text."""
    title, rest = _split_at_title(heading.words, held.title) or (heading.title, heading.rest)
    text = [paragraph_of(line, rest)] if rest else []
    first = text[0] if text else following
    titled = bool(title) and words_in(span_sides(title)[0]) == words_in(held.title)
    has_text = first is not None and known.has(held.rule, first)
    if not (has_text or (titled and not (text and old_words(text[0])))):
        return None
    return Piece(Sort.RULE, heading.old, heading.new, title, line.block.page, text, head=[line])


def _fits(held: Holding, line: Line, following: Line, known: KnownText) -> bool:
    """A title alone needs the rule's text under it. Over new text, it can only head a glossary or such."""
    if old_words(following) and known.has(held.rule, following):
        return bool(line.old)
    if is_number(held.rule) and held.rule != held.chapter:
        return False
    columns = len(following.block.cells)
    if columns:
        return sum(len(block.cells) == columns for block in held.blocks) * 2 > len(held.blocks)
    return bool(line.old) and not old_words(following)


def with_known_title(piece: Piece, known: KnownText) -> Piece:
    """The piece with its title ending where the library's does, if a heading ran into its text."""
    line = piece.head[0] if len(piece.head) == 1 and piece.sort is Sort.RULE else None
    title = span_sides(piece.title)[0]
    if not line or not known.knows(piece.old) or (title and known.has_title(piece.old, title)):
        return piece
    heading = read_heading(line)
    if not heading or heading.part or not heading.words:
        return piece
    if not title and piece.lines and known.starts_with(piece.old, piece.lines[0]):
        return piece
    held = known.rule(piece.old)
    parts = _split_at_title(heading.words, held.title) if held else None
    if held and not held.title and known.has(piece.old, paragraph_of(line, heading.words)):
        parts = (), heading.words
    if not parts:
        return piece
    text = [paragraph_of(line, parts[1])] if parts[1] else []
    if text and not (known.has(piece.old, text[0]) or not old_words(text[0])):
        return piece
    return replace(piece, title=parts[0], lines=text + [t for t in piece.lines if t.at != line.at])


def _split_at_title(words: tuple[Span, ...], title: str) -> tuple[tuple[Span, ...], tuple[Span, ...]] | None:
    """The words as the given title and the rest, if they begin with it unmarked."""
    pattern = r"\W+".join("(?:and|&)" if word == "and" else re.escape(word) for word in words_in(title))
    match = re.match(rf"\W*{pattern}(?!\w)[)\]”]?", text_of(words), re.IGNORECASE) if pattern else None
    if not match or any(span.mark is not Mark.KEPT for span in slice_spans(words, 0, match.end())):
        return None
    rest = slice_spans(words, match.end())
    text = text_of(rest)
    if _NOTHING_MORE.fullmatch(text) and all(span.mark is Mark.KEPT for span in rest):
        rest = ()
    elif not span_sides(rest)[0].strip(" .:") and not text.lstrip().startswith((".", ":")):
        return None  # the marks lengthen the title
    rest = strip_spans(slice_spans(rest, len(text) - len(text.lstrip(".:–—- "))))
    return slice_spans(words, 0, match.end()), rest


def as_known_part(piece: Piece, known: KnownText, *, goes_on: bool = False) -> Piece:
    """Text under a title that the library has in a longer form: "Glossary" or "Appendix F" for both.

    It needs a name or marks, unless it `goes_on` under a number, where its marks may be.
    """
    if piece.sort not in (Sort.OTHER, Sort.PART) or piece.old != piece.new or known.knows(piece.rule):
        return piece
    heading = piece.head[0] if piece.head else next((line for line in piece.text[:1] if line.is_title), None)
    if not heading or not heading.old or not (piece.rule or piece.marked or goes_on):
        return piece
    text = [line for line in piece.lines if line.at != heading.at]
    titled = [
        held for held in known.titled(heading.old) if held.rule == held.chapter or not is_number(held.rule)
    ]
    # A bare "Appendix A" may as well be the filing's own, so it needs the part's text under it.
    is_bare = exhibit_title(heading) == ()
    same = (not is_bare and titled) or [
        held for held in known.named_like(heading.old) if known.count(held.rule, text)
    ]
    if same[1:] and piece.chapter:
        same = [held for held in same if held.chapter == piece.chapter.number]
    if len(same) != 1:
        return piece
    name = same[0].rule
    # A long title may run over several lines.
    rest = list(takewhile(lambda line: line.is_title and {*words_in(line.text)} <= {*words_in(name)}, text))
    return replace(
        piece,
        sort=Sort.PART,
        old=name,
        new=name,
        title=(),
        head=[heading, *rest],
        lines=text[len(rest) :],
        aside="",
    )


def new_part_on(lines: Sequence[Line], index: int, current: Holding) -> Piece | None:
    """An insertion that cannot be the current rule's: the next section, or a definition after stars."""
    line = lines[index]
    heading = read_heading(line)
    if heading and heading.is_section and heading.title and current.rule == current.chapter:
        has_items = any(block.label == f"{int(heading.new) - 1}." for block in current.blocks)
        if line.bold and not has_items and current.rule.isdigit() and int(heading.new) > int(current.rule):
            text = [paragraph_of(line, heading.rest)] if heading.rest else []
            return Piece(Sort.RULE, "", heading.new, heading.title, line.block.page, text, head=[line])
    if not index or lines[index - 1].block.kind is not Kind.GAP or not is_number(current.rule):
        return None
    defines = heads_definitions(current.title) or any(
        run_in_definition(line_of(b), False) for b in current.blocks
    )
    return None if defines else run_in_definition(line, False)
