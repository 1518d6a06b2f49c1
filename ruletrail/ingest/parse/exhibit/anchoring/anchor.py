"""Anchoring: the old text settles which rule a paragraph is in, whatever the headings seemed to say."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from ruletrail.ingest.parse.exhibit import findings
from ruletrail.ingest.parse.exhibit.anchoring.known_headings import (
    as_known_part,
    heading_on,
    new_part_on,
    with_known_title,
)
from ruletrail.ingest.parse.exhibit.anchoring.known_text import KnownText, old_words
from ruletrail.ingest.parse.exhibit.anchoring.rule_ends import known_end
from ruletrail.ingest.parse.exhibit.anchoring.supplements import as_supplement
from ruletrail.ingest.parse.exhibit.anchoring.unknown_titles import as_named_rule, rules_with_its_text
from ruletrail.ingest.parse.outline.lines import Line, line_of
from ruletrail.ingest.parse.outline.pieces import Piece, Sort
from ruletrail.model.compare.redline import wholly
from ruletrail.model.filing import Action, Letter
from ruletrail.model.findings import Finding
from ruletrail.model.holdings import Holding, Holdings
from ruletrail.model.rules import cite, opening_of
from ruletrail.model.text.blocks import Kind, Mark
from ruletrail.model.text.numbers import chapter_of, is_number, rule_key
from ruletrail.model.text.outline import span_sides
from ruletrail.model.text.views import accept, reject

PAST_THE_END = "It follows the known end of {rule}."
BY_ITS_TEXT = "Its old text is in this rule."


@dataclass(slots=True)
class Anchored:
    pieces: list[Piece] = field(default_factory=list)  # those with no name are set aside
    findings: list[Finding] = field(default_factory=list)
    reasons: dict[int, str] = field(default_factory=dict)  # for the ledger, by a line's place


def anchor(pieces: Sequence[Piece], holdings: Holdings, letter: Letter, marks_lost: bool) -> Anchored:
    """The pieces as the library's text divides them."""
    anchorer = _Anchorer(KnownText(holdings), letter)
    blacklined = {rule_key(piece.rule) for piece in pieces if piece.marked} - {""}
    # Without marks a paragraph may be new, or moved from another rule, so its words prove nothing.
    marked = set() if marks_lost else {piece.exhibit for piece in pieces if piece.marked}
    for piece in pieces:
        is_copy = piece.clean or piece.former or (not piece.marked and rule_key(piece.rule) in blacklined)
        if piece.by_person or is_copy:
            anchorer.found.pieces.append(piece)
        else:
            anchorer.take(piece, marked=piece.exhibit in marked)
    return anchorer.found


class _Anchorer:
    def __init__(self, known: KnownText, letter: Letter) -> None:
        self.known, self.letter = known, letter
        self.named = set(map(rule_key, (*letter.named_rules, *letter.new_rules, *letter.repealed_rules)))
        self.found = Anchored()
        self.marked = False

    def take(self, piece: Piece, *, marked: bool) -> None:
        self.marked = marked
        if last := self._continued_by(piece):
            self.found.pieces.pop()
            heading = {line.at for line in piece.head}
            lines = [*piece.head, *(line for line in piece.lines if line.at not in heading)]
            self._explain(lines, BY_ITS_TEXT)
            piece = replace(last, lines=last.lines + lines, next_rule=piece.next_rule)
        else:
            piece = as_known_part(as_supplement(piece, self.known), self.known)
            piece = as_named_rule(piece, self.known, self.letter.text) if marked else piece
            piece = self._identified(with_known_title(piece, self.known))
        for part in self._split(piece):
            self.found.pieces += self._ended(part) if marked else [part]
            if marked and (rules := rules_with_its_text(part, self.known)):
                self.found.findings.append(findings.perhaps_known(part, rules))

    def _continued_by(self, piece: Piece) -> Piece | None:
        """The piece before, if what seemed to head this one is only more of its text."""
        last = self.found.pieces[-1] if self.found.pieces else None
        if not last or last.exhibit != piece.exhibit or last.by_person or last.clean:
            return None
        if piece.sort is Sort.RULE and not last.aside:
            last = as_known_part(last, self.known, goes_on=True)
        return last if last.old and self._goes_on(piece, last) else None

    def _goes_on(self, piece: Piece, last: Piece) -> bool:
        if piece.sort is Sort.DEFINITION and last.sort is Sort.PART and not self.known.knows(piece.rule):
            return True
        if last.sort is Sort.PART and self._is_own_paragraph(piece, last):
            return True
        first = next(iter(piece.head or piece.text), None)
        if not first or piece.old == last.old or not self.known.has_exactly(last.old, first):
            return False
        own = self.known.count(piece.old, piece.lines)
        if own and self.known.has_title(piece.old, span_sides(piece.title)[0]):
            return self.known.count(last.old, piece.lines) > own
        return self.known.count(last.old, [first, *piece.lines]) > own

    def _is_own_paragraph(self, piece: Piece, part: Piece) -> bool:
        """An appendix's "2.1" is no Rule 2.1, unless the letter or the text says so."""
        is_small = piece.sort is Sort.RULE and len(piece.rule.partition(".")[0]) < 3
        if not is_small or is_number(part.old) or part.old == opening_of(chapter_of(piece.rule)):
            return False
        held = self.known.rule(part.old)
        numbered = held and any(block.text[:1].isdigit() for block in held.blocks)
        return bool(numbered) and rule_key(piece.rule) not in self.named and not self._is_itself(piece)

    def _identified(self, piece: Piece) -> Piece:
        """The piece under the library's number, where its title and text are those of another rule."""
        if piece.sort is not Sort.RULE or not piece.old or not piece.marked or self._is_itself(piece):
            return piece
        rivals = self._namesakes(piece)
        if len(rivals) != 1:
            return piece
        held = rivals[0]
        self.found.findings.append(findings.other_number(piece, held))
        self._explain([*piece.head, *piece.lines], f"Its old text is that of {cite(held.rule)}.")
        if piece.new != piece.old:
            return replace(piece, old=held.rule)
        return replace(piece, old=held.rule, new=held.rule, chapter=None)

    def _is_itself(self, piece: Piece) -> bool:
        title = span_sides(piece.title)[0]
        return self.known.has_title(piece.old, title) or self.known.count(piece.old, piece.lines) > 0

    def _namesakes(self, piece: Piece) -> list[Holding]:
        """The rules with its title and text. Word miscounts the old numbers of what it renumbers."""
        found = self.known.titled(span_sides(piece.title)[0])
        if not found and piece.new not in ("", piece.old):
            found = next(filter(None, map(self.known.homes, piece.lines)), [])
        # Sister chapters have rules of one title and nearly one text.
        chapter = piece.own_chapter.number if piece.own_chapter else chapter_of(piece.old)
        in_reach = self.known.knows(piece.old) or piece.opens_chapter
        return [
            held
            for held in found
            if in_reach or held.chapter == chapter
            if self.known.count(held.rule, piece.lines) or (piece.opens_chapter and not piece.had_text)
        ]

    def _split(self, piece: Piece) -> Iterator[Piece]:
        """The piece, cut wherever the library shows that another rule begins."""
        lines, current, start, anchored = piece.lines, piece, 0, -1
        for index, line in enumerate(lines):
            if line.block.kind is Kind.GAP:
                continue
            if self.known.has(current.old, line) and not line.is_title:
                anchored = index
                continue
            opened, cut = self._headed(current, lines, index) or self._new_part(current, lines, index), index
            if opened:
                text = [*opened.lines, *lines[index + 1 :]]
            elif self.known.has(current.old, line):
                anchored = index
                continue
            elif home := self._home(current, lines, index, anchored >= start):
                cut = self._start_of_excerpt(home, lines[:index], max(anchored + 1, start), current)
                opened, text = _excerpt_of(home, lines[cut]), list(lines[cut:])
            else:
                continue
            yield from self._closed(current, piece, lines[start:cut], opened.rule)
            current = replace(opened, exhibit=piece.exhibit, next_rule=piece.next_rule)
            lines = [*lines[: len(lines) - len(text)], *text]
            start, anchored = len(lines) - len(text), index
        yield from self._closed(current, piece, lines[start:], piece.next_rule)

    def _closed(self, part: Piece, whole: Piece, lines: list[Line], next_rule: str) -> Iterator[Piece]:
        if part is whole and len(lines) == len(whole.lines):
            yield from self._moved_out(whole)
            return
        closed = replace(part, lines=lines, next_rule=next_rule)
        quoted = part is not whole and not closed.marked and not (closed.head and is_number(closed.rule))
        emptied = part is whole and not self._has_home(part) and not closed.marked
        if quoted or (emptied and part.sort is not Sort.RULE):
            yield Piece(Sort.OTHER, lines=[*closed.head, *lines], exhibit=whole.exhibit, aside=whole.aside)
        else:
            self._explain([*closed.head, *lines] if part is not whole else [], BY_ITS_TEXT)
            yield closed

    def _has_home(self, piece: Piece) -> bool:
        return piece.sort is Sort.RULE or self.known.knows(piece.old)

    def _headed(self, current: Piece, lines: Sequence[Line], index: int) -> Piece | None:
        """The rule that the line heads, unless the text after it is still the current rule's."""
        opened = heading_on(lines, index, self.known)
        if not opened or rule_key(opened.old) == rule_key(current.old):
            return None
        after = [*opened.lines, *lines[index + 1 :]]
        following = [line for line in after if old_words(line)][:1]
        if self.known.has(current.old, lines[index]):
            alone = following and not self.known.has(current.old, following[0])
            return opened if alone and self.known.has(opened.old, following[0]) else None
        if following and self.known.has(opened.old, following[0]):
            return opened if is_number(opened.rule) or not self.known.has(current.old, following[0]) else None
        held = self.known.rule(current.old)
        # A rule that is known only in part may well have a subheading with another rule's title.
        may_be_own = current.old and self._has_home(current) and not (held and held.whole)
        if opened.sort is Sort.PART and may_be_own:
            return None
        return None if following and self.known.has(current.old, following[0]) else opened

    def _new_part(self, current: Piece, lines: Sequence[Line], index: int) -> Piece | None:
        line = lines[index]
        if line.old or current.sort is not Sort.RULE or not (line.bold or line.text[:1] in '“"'):
            return None
        held = self.known.rule(current.old)
        return new_part_on(lines, index, held) if held and held.whole else None

    def _home(self, current: Piece, lines: Sequence[Line], index: int, anchored: bool) -> Holding | None:
        """The one other rule that has the line's old text, if the current one cannot have it."""
        homes = self.known.homes(lines[index]) if self.marked else []
        if not homes or (current.sort is Sort.RULE and not current.old):
            return None
        if self._has_home(current):
            held = self.known.rule(current.old)
            after_gap = index > 0 and lines[index - 1].block.kind is Kind.GAP
            if not (held and held.whole and (after_gap or (anchored and not lines[index].is_title))):
                return None
            if self.known.count(current.old, lines[index + 1 : index + 2]):
                return None
            if rule_key(current.old) in self.named:
                homes = [h for h in homes if rule_key(h.rule) in self.named or not is_number(h.rule)]
        ranks = [(self.known.count(h.rule, lines[index:]), rule_key(h.rule) in self.named) for h in homes]
        return homes[ranks.index(max(ranks))] if ranks and ranks.count(max(ranks)) == 1 else None

    def _start_of_excerpt(self, home: Holding, above: Sequence[Line], first: int, current: Piece) -> int:
        """Its own short lines go with it. So do insertions, after stars or where no rule precedes them."""
        start = own = len(above)
        while start > first and (line := above[start - 1]).block.kind is not Kind.GAP:
            if self.known.has_exactly(home.rule, line):
                own = start - 1
            elif old_words(line) or not line.block.marked:
                break
            start -= 1
        after_stars = start > 0 and above[start - 1].block.kind is Kind.GAP
        return start if after_stars or not self._has_home(current) else own

    def _moved_out(self, piece: Piece) -> Iterator[Piece]:
        """A new heading over the end of the rule before: that text leaves the one rule for the other."""
        last = self.found.pieces[-1] if self.found.pieces else None
        kept = [line for line in piece.lines if old_words(line)]
        is_new = (
            piece.sort is Sort.RULE and not piece.old and self.marked and len(piece.text) == len(piece.lines)
        )
        if is_new and kept and last and last.new and all(self.known.has_exactly(last.old, t) for t in kept):
            struck = [wholly(block, Mark.DELETED) for block in reject(line.block for line in kept)]
            self.found.pieces[-1] = replace(last, lines=[*last.lines, *map(line_of, struck)])
            added = [wholly(block, Mark.INSERTED) for block in accept(line.block for line in piece.lines)]
            piece = replace(piece, head=[*piece.head, *piece.lines], lines=list(map(line_of, added)))
        elif is_new and kept and all(line.block.marked for line in kept) and self._is_unknown(piece):
            # A comparison program leaves stray words of the old text in a new rule.
            piece = replace(piece, verdict=Action.ADOPT)
        yield piece

    def _is_unknown(self, piece: Piece) -> bool:
        return self.known.has_chapter(chapter_of(piece.new)) and not self.known.knows(piece.new)

    def _ended(self, piece: Piece) -> list[Piece]:
        end = known_end(piece, self.known) if piece.rule else None
        if end is None:
            return [piece]
        rest, reason = piece.lines[end:], PAST_THE_END.format(rule=cite(piece.rule))
        # Titles with nothing under them head what comes next.
        if not all(line.block.kind is Kind.GAP or (line.is_title and line.old == line.new) for line in rest):
            self.found.findings.append(findings.past_the_end(piece, rest))
        self._explain(rest, reason)
        aside = Piece(Sort.OTHER, lines=rest, exhibit=piece.exhibit, aside=reason, reported=True)
        return [replace(piece, lines=piece.lines[:end], next_rule=""), aside]

    def _explain(self, lines: Sequence[Line], reason: str) -> None:
        self.found.reasons |= {line.at: reason for line in lines}


def _excerpt_of(home: Holding, first: Line) -> Piece:
    sort = Sort.RULE if is_number(home.rule) else Sort.PART
    return Piece(sort, home.rule, home.rule, page=first.block.page, excerpt=True)
