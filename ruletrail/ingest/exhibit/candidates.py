"""Whether a line that could head a rule does, going by the letter, the contents and the rules before it."""

import re
from collections.abc import Iterable

from ruletrail.ingest.exhibit.headings import Heading
from ruletrail.ingest.exhibit.lines import Line, ends_sentence
from ruletrail.ingest.exhibit.pieces import Piece, Sort
from ruletrail.model.labels import leading_labels
from ruletrail.model.numbering import chapter_of, rule_key, rule_order
from ruletrail.model.outline import is_title
from ruletrail.model.text import Kind, text_of

_YEAR = re.compile(r"(?:19|20)\d\d(?:-\d{1,4})?")
_PART_40 = re.compile(r"(?:3[789]|40)\.\d+")
_SEPARATORS = re.compile(r"[^.-]")


class Candidates:
    def __init__(self, named: Iterable[str], listed: Iterable[str]) -> None:
        """Takes the rules that the letter cites, and those that the contents list."""
        self._named = {rule_key(rule) for rule in named}
        self._listed = {rule_key(rule) for rule in listed}
        self._last = ""
        self._last_bold = False
        self._seen: set[str] = set()
        self._section = ""

    def restart(self) -> None:
        """At a new exhibit."""
        self._last, self._last_bold, self._section = "", False, ""
        self._seen.clear()

    def passed(self, line: Line) -> None:
        """Takes note of text, for under "4. Fees", "4.1" is a section of it."""
        if line.text[:1].isdigit() and (labels := leading_labels(line.text)[0]) and labels[0].endswith("."):
            self._section = labels[0]

    def accept(self, heading: Heading, line: Line, piece: Piece | None, chapter: str) -> bool:
        if not self._is_heading(heading, line, piece, chapter):
            return False
        if not heading.part:
            self._last_bold, self._section = line.bold, ""
        self._last = heading.number
        self._seen.add(rule_key(heading.number))
        return True

    def _is_heading(self, heading: Heading, line: Line, piece: Piece | None, chapter: str) -> bool:
        number, key = heading.number, rule_key(heading.number)
        before = piece.lines[-1] if piece and piece.lines else None
        in_text = before is not None and before.block.kind is not Kind.GAP
        in_rule = in_text and piece is not None and piece.sort is Sort.RULE
        cited = key in self._named or rule_key(heading.old) in self._named
        follows = self._follows(number)
        fits = follows or (key not in self._seen and chapter != "" and chapter_of(number) == chapter)
        expected = cited or fits or (key in self._listed and key not in self._seen and not in_rule)

        if (
            in_text
            and before
            and before.is_prose
            and _breaks_off(before)
            and not line.bold
            and not heading.title
        ):
            return False  # a sentence that a page has cut before "Rule 420."
        if heading.part:
            return _is_part(heading, line, in_rule, cited)
        if heading.foreign or heading.word.startswith("reg"):
            return expected or (line.bold and not in_rule and not _PART_40.fullmatch(number))
        if heading.word != "rule":
            if number.isdigit() and len(number) < 3:
                return False
            if self._section and number.startswith(self._section) and not (follows or key in self._listed):
                return cited and bool(heading.title)
        if not heading.title and heading.rest:
            compound = heading.stopped or heading.word != "" or not number.isdigit()
            return compound and (expected or (not in_rule and (heading.word == "rule" or line.block.marked)))
        if expected:
            return bool(heading.title or heading.word or heading.stopped or line.bold or not number.isdigit())
        if in_rule and self._last_bold and not line.bold:
            return False  # a rule that the text lists
        if heading.word == "rule":
            return True
        if piece and piece.sort is Sort.OTHER and any(text.is_row for text in piece.lines[-3:]):
            return line.bold and heading.stopped
        if _YEAR.fullmatch(number) and not heading.stopped:
            return False
        if not heading.title:
            return line.bold or (heading.stopped and not in_text)
        return line.bold or heading.stopped or (not number.isdigit() and not in_rule)

    def _follows(self, number: str) -> bool:
        """Whether it is a later number of the same form in the same chapter."""
        last = self._last
        if not last or chapter_of(last) != chapter_of(number) or rule_order(number) <= rule_order(last):
            return False
        return bool(_SEPARATORS.sub("", last)) == bool(_SEPARATORS.sub("", number))


def _breaks_off(line: Line) -> bool:
    return not ends_sentence(line.text) and line.text[-1].islower()


def _is_part(heading: Heading, line: Line, in_rule: bool, cited: bool) -> bool:
    rest = leading_labels(text_of(heading.rest))[1]
    if rest[:1].islower() or rest[:1] in (",", ";"):
        return False
    if heading.stopped:
        return True
    # "Rule 402(b) Trading Hours" may as well be an item of a list.
    alone = not rest or is_title(rest)
    return (line.bold and alone and bool(heading.word or cited)) or (cited and not in_rule)
