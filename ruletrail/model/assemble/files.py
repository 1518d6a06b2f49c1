"""One filing from its files: parts, other renderings, and a clean copy."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ruletrail.model.compare.align import same_wording
from ruletrail.model.compare.redline import wholly
from ruletrail.model.document import Medium
from ruletrail.model.filing import Action, Amendment, Filing, Letter, SourceFile
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.rules import cite
from ruletrail.model.text.blocks import Mark, with_mark
from ruletrail.model.text.numbers import chapter_of, rule_key
from ruletrail.model.text.views import accept, accept_spans

_MARKED = (Action.AMEND, Action.REPEAL)
_LISTS = (
    "named_rules",
    "mentioned_rules",
    "new_rules",
    "repealed_rules",
    "named_chapters",
    "new_chapters",
    "repealed_chapters",
    "regulations",
    "notices",
    "month_limits",
)


@dataclass(frozen=True, slots=True)
class FilePart:
    """What one file holds of a filing."""

    file: SourceFile
    filing: Filing
    marks_lost: bool = False

    @property
    def has_letter(self) -> bool:
        return bool(self.filing.letter.text)

    @property
    def has_marks(self) -> bool:
        return not self.marks_lost and any(
            a.action in _MARKED or (a.action is Action.ADOPT and a.rule not in self.filing.letter.new_rules)
            for a in self.filing.amendments
        )

    @property
    def keys(self) -> set[str]:
        return {rule_key(amendment.rule) for amendment in self.filing.amendments}


def combine(parts: Sequence[FilePart]) -> Filing:
    """The same whatever the order of the files. A poorer rendering of what is there adds nothing."""
    ranked = sorted(parts, key=_rank)
    used: list[FilePart] = []
    amendments: dict[object, Amendment] = {}
    clean: list[Amendment] = []
    findings: list[Finding] = []
    for part in ranked:
        own = [replace(amendment, file=part.file.sha256) for amendment in part.filing.amendments]
        twins = [other for other in used if other.keys & part.keys or not part.keys]
        restates = any(amendment.action is Action.RESTATE for amendment in own)
        if part.filing.clean_copies and not own:
            pass  # a file that says it is a clean copy
        elif restates and not (part.has_marks or part.marks_lost) and any(twin.has_marks for twin in twins):
            clean += own
        elif twin := next((twin for twin in twins if _is_rendering(part, twin)), None):
            findings += _rival_text(part, twin)
            continue
        else:
            for amendment in own:
                # A repealed rule and the rule that takes its number can stand in one filing.
                place = rule_key(amendment.rule), amendment.action is Action.REPEAL, amendment.exchanges
                amendments.setdefault(place, amendment)
        clean += [replace(copy, file=part.file.sha256) for copy in part.filing.clean_copies]
        findings += [replace(finding, file=part.file.sha256) for finding in part.filing.findings]
        used.append(part)
    if not amendments:
        # With no blackline, the clean copy is all that there is to go by.
        amendments, clean = (
            {(rule_key(copy.rule), copy.exchanges): replace(copy, action=Action.RESTATE) for copy in clean},
            [],
        )
    letter = _one_letter([part.filing.letter for part in sorted(used, key=lambda part: not part.has_letter)])
    if amendments or letter.notices or letter.repealed_chapters:
        findings = [finding for finding in findings if not _misses_no_marks(finding, used)]
    return Filing(
        letter,
        tuple(_adopted_if_new(amendment, letter) for amendment in amendments.values()),
        tuple(clean),
        tuple(dict.fromkeys(entry for part in used for entry in part.filing.contents)),
        tuple({(finding.kind, finding.message): finding for finding in reversed(findings)}.values())[::-1],
        files=tuple(part.file for part in used),
    )


def _misses_no_marks(finding: Finding, parts: Sequence[FilePart]) -> bool:
    """A reader's note that a file has no marks, when it only adopts or repeals, or is only a letter."""
    if not finding.is_note_on_absent_marks:
        return False
    own = (a for part in parts if part.file.sha256 == finding.file for a in part.filing.amendments)
    return all(amendment.action in (Action.ADOPT, Action.REPEAL) for amendment in own)


def _rank(part: FilePart) -> tuple[object, ...]:
    medium = list(Medium).index(Medium(part.file.medium))
    size = len(part.filing.amendments)
    return (
        not part.has_marks,
        part.marks_lost,
        medium,
        part.filing.letter.part or (0, 0),
        -size,
        part.file.sha256,
    )


def _is_rendering(part: FilePart, twin: FilePart) -> bool:
    same_part = part.filing.letter.part == twin.filing.letter.part
    if not same_part or (part.has_letter and not twin.has_letter):
        return False
    # Between two files of one medium, a rule that only one prints is not a misreading.
    return part.keys <= twin.keys or part.marks_lost or part.file.medium != twin.file.medium


def _rival_text(part: FilePart, twin: FilePart) -> list[Finding]:
    """Two files that claim to be one filing, were read the same way, and yet differ."""
    if part.marks_lost or part.file.medium != twin.file.medium or part.file.medium == Medium.SCAN:
        return []
    believed = {rule_key(amendment.rule): amendment for amendment in twin.filing.changes}
    return [
        Finding(
            FindingKind.CONFLICT,
            Severity.ERROR,
            f"The files {twin.file.name} and {part.file.name} carry the same submission number but give "
            f"{cite(other.rule)} different text. The text of {twin.file.name} is used. Check which file is "
            "the right one.",
            other.page,
            rule=other.rule,
            file=twin.file.sha256,
        )
        for amendment in part.filing.changes
        if (other := believed.get(rule_key(amendment.rule)))
        and not same_wording(accept(other.blocks), accept(amendment.blocks))
    ]


def _one_letter(letters: Sequence[Letter]) -> Letter:
    first = letters[0]
    lists = {
        name: tuple(dict.fromkeys(item for letter in letters for item in getattr(letter, name)))
        for name in _LISTS
    }
    text = "\n".join(dict.fromkeys(letter.text for letter in letters if letter.text))
    return replace(first, text=text, **lists)  # type: ignore[arg-type]


def _adopted_if_new(amendment: Amendment, letter: Letter) -> Amendment:
    """An exhibit in a file of its own cannot know that the letter calls its unmarked rules new."""
    is_new = rule_key(amendment.rule) in map(rule_key, letter.new_rules)
    chapter = amendment.chapter or chapter_of(amendment.rule)
    if amendment.action is not Action.RESTATE or not (is_new or chapter in letter.new_chapters):
        return amendment
    blocks = tuple(wholly(block, Mark.INSERTED) for block in accept(amendment.blocks))
    title = with_mark(accept_spans(amendment.title), Mark.INSERTED)
    return replace(amendment, action=Action.ADOPT, title=title, blocks=blocks)
