"""What it shows that a rulebook does not print a rule. Alone, that is no repeal."""

import re
from collections.abc import Sequence

from ruletrail.model.replay.events import Absence, Omission, Snapshot
from ruletrail.model.rulebook import Chapter, NoteAction
from ruletrail.model.text.numbers import chapter_of

_VACANT = re.compile(
    r"\W*(?:reserved|deleted|repealed|rescinded|(?:intentionally )?omitted)\W*", re.IGNORECASE
)


def is_vacant(title: str) -> bool:
    """Whether a title says that nothing stands under its number."""
    return _VACANT.fullmatch(title) is not None


def absence_from(
    book: Sequence[Snapshot], key: str, number: str, *, taken: bool, seen: bool, seen_again: bool
) -> Absence | None:
    """For a rule that is in none of a rulebook's files; None if the book does not speak for its chapter.

    `taken`: the book gives its number to another rule. `seen`: an earlier source shows the rule.
    `seen_again`: a later one shows it, and not as newly adopted.
    """
    places = [
        (file, c) for file in book for c in file.chapters if c.number == number and (number or key.isdigit())
    ]
    if not places and not taken:
        return None
    file, chapter = places[0] if places else (book[0], Chapter(number, ""))
    listed = [entry for other in book for entry in other.listed]
    if key in listed and not taken:
        return Absence(file, chapter, Omission.UNREAD) if seen else None
    if not seen or _is_emptied(chapter):
        omission = Omission.SURE
    elif taken:
        omission = Omission.DOUBTFUL
    elif seen_again:
        omission = Omission.PASSED_OVER
    else:
        omission = Omission.SURE if any(_is_beside(key, entry) for entry in listed) else Omission.DOUBTFUL
    return Absence(file, chapter, omission, taken)


def _is_emptied(chapter: Chapter) -> bool:
    return is_vacant(chapter.title) or any(e.action is NoteAction.DELETED for e in chapter.history[-1:])


def _is_beside(key: str, entry: str) -> bool:
    """Whether contents that list this entry would list the rule too, if it stood."""
    same_chapter = chapter_of(key) == chapter_of(entry) != ""
    return same_chapter and key.count(".") == entry.count(".")
