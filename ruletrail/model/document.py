"""What a reader makes of one file, whatever its format."""

from dataclasses import dataclass
from enum import StrEnum

from ruletrail.model.findings import Finding
from ruletrail.model.text.blocks import Block, Box


class Medium(StrEnum):
    """Where two files hold one filing, the earlier medium here is believed."""

    PDF = "pdf"
    WORD = "word"
    SCAN = "scan"  # a PDF of which any page went through OCR
    TEXT = "text"  # plain text, Markdown or HTML


@dataclass(frozen=True, slots=True)
class Document:
    name: str  # the file's name, without its folder
    medium: Medium
    blocks: tuple[Block, ...]
    pages: int = 0  # 0 in formats without pages
    furniture: tuple[Block, ...] = ()  # each distinct running head, foot, stamp and watermark, once
    findings: tuple[Finding, ...] = ()
    convention: str = ""  # how additions and deletions are shown, as `--convention` spells it
    convention_basis: str = ""  # "legend", "inferred", "given" or "explicit" (tracked changes, markup)
    marks_lost: bool = False  # a converter dropped marks: the new text is usable and the old is not
    # The page and box of the text beside each. Evidence for the convention, which clears it.
    change_bars: tuple[tuple[int, Box], ...] = ()
