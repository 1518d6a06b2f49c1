"""What each kind of finding is called where a person reads it."""

from ruletrail.model.findings import FindingKind

_TITLES = {
    FindingKind.UNMARKED_CHANGE: "Change not marked",
    FindingKind.CONFLICT: "Sources conflict",
    FindingKind.CLEAN_COPY_MISMATCH: "Clean copy differs from the blackline",
    FindingKind.SHORT_NOTICE: "Notice period too short",
    FindingKind.UNREADABLE: "Text not read for certain",
    FindingKind.UNPLACED_TEXT: "Text not placed in a rule",
    FindingKind.WRONG_PRODUCT: "Wrong contract named",
    FindingKind.DRAFTING_NOTE: "Drafting note left in",
    FindingKind.INCOMPLETE_LETTER: "Required statement missing",
    FindingKind.LABEL_SEQUENCE: "Paragraphs out of sequence",
    FindingKind.UNDISCLOSED_RULE: "Change not disclosed in the letter",
    FindingKind.MISSING_RULE: "Announced change not shown",
    FindingKind.STALE_REFERENCE: "Broken cross-reference",
    FindingKind.DOUBTFUL_MARK: "Marking unclear",
    FindingKind.CONTENTS_MISMATCH: "Table of contents differs",
    FindingKind.UNCERTAIN_DATE: "Date not certain",
    FindingKind.MISSING_FILING: "Filing not in the library",
}


def finding_title(kind: FindingKind) -> str:
    return _TITLES.get(kind) or kind.replace("-", " ").capitalize()
