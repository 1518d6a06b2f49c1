"""Doubt as data: what could not be read, placed, dated or reconciled."""

from dataclasses import dataclass
from enum import StrEnum

from ruletrail.model.text.blocks import Box


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


class FindingKind(StrEnum):
    UNMARKED_CHANGE = "unmarked-change"
    CONFLICT = "conflict"
    CLEAN_COPY_MISMATCH = "clean-copy-mismatch"
    SHORT_NOTICE = "short-notice"
    UNREADABLE = "unreadable"
    UNPLACED_TEXT = "unplaced-text"
    WRONG_PRODUCT = "wrong-product"
    DRAFTING_NOTE = "drafting-note"
    INCOMPLETE_LETTER = "incomplete-letter"
    LABEL_SEQUENCE = "label-sequence"
    UNDISCLOSED_RULE = "undisclosed-rule"
    MISSING_RULE = "missing-rule"
    STALE_REFERENCE = "stale-reference"
    DOUBTFUL_MARK = "doubtful-mark"
    CONTENTS_MISMATCH = "contents-mismatch"
    UNCERTAIN_DATE = "uncertain-date"
    MISSING_FILING = "missing-filing"


@dataclass(frozen=True, slots=True)
class Evidence:
    """One side of what a finding compares, such as the library's text or the filing's."""

    label: str
    text: str


@dataclass(frozen=True, slots=True)
class Finding:
    kind: FindingKind
    severity: Severity
    message: str  # whole sentences that make sense without the other fields
    page: int | None = None
    box: Box | None = None
    rule: str | None = None
    evidence: tuple[Evidence, ...] = ()
    provisional: bool = False  # a reader's doubt about an underline, which replay settles or raises anew

    # Set by the library.
    exchange: str | None = None
    filing: str | None = None
    file: str | None = None  # SHA-256 of the file that `page` and `box` refer to
    id: str = ""  # what `correct dismiss` takes

    @property
    def is_note_on_absent_marks(self) -> bool:
        """Whether it only notes that a file has no marks. Every other note on marks quotes some words."""
        return self.kind is FindingKind.DOUBTFUL_MARK and self.severity is Severity.NOTE and not self.evidence
