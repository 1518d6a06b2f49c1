"""Lines that are about the rules rather than in them: exhibit and chapter headings, closings, labels."""

import re
from dataclasses import dataclass

from ruletrail.ingest.parse.outline.forms.headings import read_heading, without_brackets
from ruletrail.ingest.parse.outline.lines import LONGEST_TITLE, Line, drop_start, is_reserved
from ruletrail.model.text.blocks import Kind, Mark, Span
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.numbers import rule_range
from ruletrail.model.text.outline import is_title, span_sides
from ruletrail.model.text.patterns import Patterns, Row

_EXHIBIT = re.compile(
    r"\W?(?i:exhibit|appendix|attachment|annex|enclosure)(?:\s+[“\"]?(?:[A-Z]{1,3}|\d{1,2})(?:[-.]?\d{1,2})?\b[”\"]?)?"
    r"(?:\s*[-–—:.]\s*|\s+|$)"
)
_SCHEDULE = re.compile(
    r"(?i:schedule|addendum|supplement) (?:[A-Z]|\d\d?|[IVX]{2,4})\b(?!\.\d)\s*[-–—:.]?\s*"
)
_ARTICLE = re.compile(r"(?i:article) ([IVX]{1,5})\b(?![.-]\d)\s*[-–—:.]?\s*")
_OF_RULE = re.compile(r"(?:to|of) rule\b", re.IGNORECASE)  # "Appendix A to Rule 517" is part of that rule
_CHAPTER_NUMBER = r"\d{1,4}[A-Z]{0,2}\b|[IVXL]{1,6}\b"
_CHAPTER = re.compile(
    r"\s*(?P<new>[\[(]?(?i:new)[\])]?\s+)?(?:[A-Z]{2,6}\s+)?(?i:rulebook\s+)?(?i:chapter)\s*"
    rf"(?P<number>{_CHAPTER_NUMBER})(?!\.\d)\s*[-–—:.]?\s*"
)
_CHAPTERS = re.compile(
    rf"\W?(?i:chapters?)\s+({_CHAPTER_NUMBER})\s*(?:[-–—]|(?i:through|to|and))\s*(?i:chapter\s+)?"
    rf"({_CHAPTER_NUMBER})(?![\w-])\W*"
)
_GROUP = re.compile(r"(?i:sub-?\s?chapter|subpart)\s+[A-Z\d]{1,4}\b")
_PART = re.compile(
    r"(?i:article|part|section|title)\s+(?:[A-Z]|[IVXL]{2,6})\b(?![.-]\d)"  # ARTICLE III
    r"|(?i:article|part) \d\d? "  # Part 5
)
_CLEAN = re.compile(r"\b(?:clean|unmarked|conformed|without (?:marks|markup|changes))\b", re.I)
_BLACKLINE = re.compile(r"\b(?:black-?lined?|red-?lined?|marked|mark-?up|comparison|tracked)\b", re.I)
_COPY = re.compile(
    r"[\W_]*(?:clean|unmarked|black-?lined?|red-?lined?|marked)(?: (?:copy|version|format|text|form))?"
    r"(?: (?:of|follows)\b[^.]{0,80})?[\W_]*",
    re.IGNORECASE,
)

# Labels over a rule that is printed twice without marks: "Current Rule:", then "As amended:".
_STATE = re.compile(
    r"(?:(?P<former>current|existing|old|prior|original)|amended|revised|proposed|new|as(?= amended))"
    r" (?:rule|text|language|version|amended)(?: text| language)?:?",
    re.IGNORECASE,
)

# Lines after which no more of the rule follows.
_SIGNING_OFF = Patterns(
    Row(
        r"sincerely(?: yours)?|respectfully(?: submitted| yours)?|very truly yours", "Respectfully submitted"
    ),
    Row(r"(?:with )?(?:best |kind )?regards|thank you|yours (?:truly|sincerely|faithfully)", "Kind regards"),
    Row(r"/s/.{0,60}", "/s/ General Counsel"),
    Row(r"# ?# ?#", "# # #"),
)
_END_MARK = Patterns(
    Row(r"end (?:of )?(?:the )?(?:chapter|exhibit|appendix|rule(?:book)?)\b[\w .]{0,8}", "End Chapter 5"),
    Row(r"end (?:of )?(?:the )?(?:amendments?|text|document)\b[\w .]{0,8}", "End of amendments"),
)
# What a letter says and a rule does not.
_LETTER_VOICE = Patterns(
    Row(r"\bcertifies\b|\bwe (?:hereby )?certify\b", "The Exchange certifies that"),
    Row(r"\bcore principles?\b|\bopposing views\b", "There were no opposing views"),
    Row(
        r"\b(?:this|the) (?:proposed )?(?:submission|filing|amendments?|rule changes?)\b"
        r"(?! (?:of|shall|must))",
        "The proposed rule change lowers a fee",
    ),
    Row(r"\bexchange believes\b", "The Exchange believes that"),
    Row(r"\bhave (?:any )?questions\b|\bquestions (?:regarding|about|concerning)\b", "If you have questions"),
    Row(r"\bplease (?:contact|call|do not)", "Please contact me"),
    Row(r"\b(?:is|are) (?:being )?(?:amending|amended to|proposing)\b", "The fee is being amended to"),
)
_SAMPLE = re.compile(
    r"(?:\W|\b(?:insert|add|delet|under|strik|struck|stricken|overstr|through|text|language)\w*\b)*+",
    re.IGNORECASE,
)
_FILLER = re.compile(
    r"\W*(?:(?:the )?(?:remainder|rest) of (?:this |the )?page|(?:this )?page)\b[a-z ]{0,40}blank\W*",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class ChapterHeading:
    old: str
    new: str
    title: tuple[Span, ...]
    announced: bool  # calls the chapter new


def exhibit_title(line: Line) -> tuple[Span, ...] | None:
    """What follows "Exhibit A" or "Appendix 1", if the line is such a heading."""
    match = _EXHIBIT.match(line.text)
    if not match or line.is_row or _OF_RULE.match(line.text, match.end()):
        return None
    if not _is_heading(line, line.text[match.end() :]):
        return None
    return drop_start(line.spans, match.end() * bool(line.old), match.end() * bool(line.new))


def is_schedule(line: Line) -> bool:
    """Whether it is a heading such as "Schedule 1 - Collateral"."""
    match = None if line.is_row else _SCHEDULE.match(line.text)
    return bool(
        match and not _OF_RULE.match(line.text, match.end()) and _is_heading(line, line.text[match.end() :])
    )


def adds_or_drops_part(line: Line, following: Line | None) -> bool:
    """Whether a schedule or appendix is marked whole. It is then the rulebook's, and not the filing's own."""
    if (line.old and line.new) or not (is_schedule(line) or exhibit_title(line)):
        return False
    alike = following and (bool(following.old), bool(following.new)) == (bool(line.old), bool(line.new))
    return bool(
        alike and following and not read_chapter(following) and "rule" not in following.text[:5].lower()
    )


def read_article(line: Line) -> ChapterHeading | None:
    """ "ARTICLE VI - Clearance", under which sections may start again at 1."""
    match = None if line.is_row else _ARTICLE.match(line.text)
    if not match or not _is_heading(line, line.text[match.end() :]):
        return None
    title = drop_start(line.spans, match.end() * bool(line.old), match.end() * bool(line.new))
    return ChapterHeading(match[1] * bool(line.old), match[1] * bool(line.new), title, False)


def read_chapter(line: Line) -> ChapterHeading | None:
    if "chapter" not in line.text[:32].lower() or line.block.kind in (Kind.FOOTNOTE, Kind.GAP):
        return None
    spans = without_brackets(line.spans)
    old, new = span_sides(spans)
    before, after = _CHAPTER.match(old), _CHAPTER.match(new)
    match = after or before
    if not match or not _is_heading(line, match.string[match.end() :]):
        return None
    title = drop_start(spans, before.end() if before else 0, after.end() if after else 0)
    return ChapterHeading(
        before["number"] if before else "", after["number"] if after else "", title, bool(match["new"])
    )


def chapter_range(text: str) -> tuple[tuple[str, ...], str]:
    """The chapters of "CHAPTERS 2 THROUGH 17", and what follows."""
    match = _CHAPTERS.match(text)
    return (rule_range(match[1], match[2]), text[match.end() :]) if match else ((), text)


def _is_heading(line: Line, title: str) -> bool:
    title = title.partition("\n")[0] if "\n" in title and len(title) <= 2 * LONGEST_TITLE else title
    if len(title) > LONGEST_TITLE:
        return False
    if line.block.kind is Kind.HEADING or not title or is_reserved(title) or title[0] in "([":
        return True
    if title[0].islower() or line.text.endswith((".", ";", ",")):
        return title.startswith("to ") and is_title(title) and not line.text.endswith(".")
    return is_title(title) or title.count(" ") < 6


def is_group_heading(line: Line, following: Line | None = None) -> bool:
    """A rule can have parts and sections of its own, so those head a group only straight above a rule."""
    if _PART.match(line.text) and line.is_title:
        heading = following and read_heading(following)
        return bool(heading and not heading.part and (heading.word or len(heading.number) > 2))
    return bool(_GROUP.match(line.text)) and not line.is_prose


def is_closing(line: Line) -> bool:
    return signs_off(line) or _is_only(_END_MARK, line)


def signs_off(line: Line) -> bool:
    return _is_only(_SIGNING_OFF, line)


def _is_only(patterns: Patterns, line: Line) -> bool:
    short = len(line.text) < 70 and not line.is_row
    return short and patterns.fullmatch(line.text.lstrip("[(*- ").rstrip("])*,.- ")) is not None


def is_letter_prose(line: Line) -> bool:
    unlabelled = not (line.is_row or line.block.marked or leading_labels(line.text)[0])
    return unlabelled and _LETTER_VOICE.search(line.text) is not None


def is_filler(line: Line) -> bool:
    ruled = not line.is_row and re.fullmatch(r"[_=—-]{5,}", line.text)
    return bool(ruled) or (len(line.text) < 80 and _FILLER.fullmatch(line.text) is not None)


def marks_only_samples(line: Line) -> bool:
    """Whether all that is marked is a legend's sample words: "Key: inserted text; deleted text"."""
    return all(_SAMPLE.fullmatch(span.text) for span in line.spans if span.mark is not Mark.KEPT)


def names_copy(line: Line) -> bool:
    """Whether all that the line says is "(clean copy)", "Blackline" or the like."""
    return len(line.text) < 120 and not line.is_row and _COPY.fullmatch(line.text) is not None


def calls_former(line: Line) -> bool | None:
    """Whether a label puts the text under it before the change or after; None if it is no such label."""
    match = _STATE.fullmatch(line.text)
    return bool(match["former"]) if match else None


def calls_clean(text: str) -> bool | None:
    """Whether an exhibit's title calls it a clean copy or a blackline; None if neither, or both."""
    clean, marked = bool(_CLEAN.search(text)), bool(_BLACKLINE.search(text))
    return None if clean == marked else clean
