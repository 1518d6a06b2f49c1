"""Letters of a few lines, which greet nobody, cite no regulation and are not signed."""

import re
from collections.abc import Sequence

from ruletrail.ingest.marks.legend import read_legend
from ruletrail.ingest.parse.letter.submissions import find_submission, references
from ruletrail.model.text.blocks import Block
from ruletrail.model.text.dates import DATE, find_dates
from ruletrail.model.text.numbers import RULE_NUMBER
from ruletrail.model.text.outline import is_title
from ruletrail.model.text.patterns import Patterns, Row

TELLS = Patterns(
    Row(
        r"\b(?:amend(?:s|ing|ments?)|adopts|adds|repeals|delet(?:es|ing)|renumbers|changes to)\b",
        "LFX amends its fees",
    ),
    Row(r"\b(?:delisting|extends|withdraw(?:[ns]|ing)|postpon(?:e[ds]|ing)|stayed)\b", "LFX withdraws it"),
    Row(r"\b(?:certifies|submits|notifies|Regulation 40|Rules? \d+)\b", "LFX certifies this"),
    Row(r"\b(?:effective|takes? effect)\b", "It takes effect in May"),
    Row(r"\b(?:is|are) (?:hereby )?(?:amended|deleted|repealed)\b", "The schedule is amended"),
)
"""What a letter says, where nothing else shows that it is one."""
SPEAKS = Patterns(
    Row(
        r"(?:The|These|This) (?:proposed )?(?:rule )?(?:amendments?|submission)\b(?! (?:of|shall|must))",
        "The amendments lower the fee",
    ),
    Row(
        r"The Exchange (?:hereby )?(?:amends|certifies|believes|is amending)\b", "The Exchange believes that"
    ),
    flags=0,
)
"""What a letter says, and no rule does."""
RULES_FIELD = r"\b(?:rules?(?:\(s\))? (?:amended|affected|changed)|(?:amended|affected) rules?):?[:\t]"
_FIELD = Patterns(
    Row(r"\beffective(?: date)?:?[:\t]", "Effective date: May 1"),
    Row(rf"^effective (?:date$|{DATE})", "Effective May 1, 2026"),
    Row(r"\bwithdrawal of\b", "Withdrawal of 26-04"),
    Row(RULES_FIELD, "Rules amended: 5, 6"),
    flags=re.I | re.M,
)
_ADDRESSED = re.compile(r"^(?i:re|subject):|\b40\.\d|CFTC|Commodity Futures Trading Commission", re.M)
# A number with no stop may be a street's or a day's.
_HEADING = re.compile(rf"(?i:rule|chapter|section) \d|(?!\d+ ){RULE_NUMBER}\.? [A-Z\[]")
ABOUT_A_RULE = Patterns(
    Row(
        r"(?:Rule|Chapter) [\w.()-]{1,20}(?: \([^()]{1,60}\))?"
        r"(?: (?:is|will be) (?:hereby )?\w+ed\b[^.]{0,80}\beffective|(?:[:,]| -) [Ee]ffective\b(?! Date))",
        "Rule 5 is amended effective May 1",
    ),
    flags=0,
)
_PART_OF_FILING = Patterns(
    Row(r"\b(?:exhibit|appendix|attachment|annex|clean|(?:black|red)-?line)", "Exhibit A")
)
_AFTERWORD = Patterns(
    Row(
        r"(?:These|This|The(?: foregoing| above)?) (?:(?:rule )?amendments?|(?<!The )changes?|rule changes?)"
        rf" (?:will|shall|is|are)(?: be| become| take)? effect(?:ive)?\b[^.]{{0,40}}(?:{DATE})",
        "The foregoing amendments are effective May 1, 2026",
    ),
    Row(
        r"[A-Z][^.]{1,60} certifies that (?:the|this|these) (?:\w+ )?(?:amendment|rule|change)s? compl",
        "LFX certifies that the amendment complies",
    ),
    flags=0,
)
_LAST_BLOCKS = 5  # room for a certification and a signature after it
_FEWEST_WORDS = 6  # of a sentence that has lost its full stop


def find_opening(texts: Sequence[str], blocks: Sequence[Block]) -> tuple[int, bool] | None:
    """The block that opens the body, and whether it is part of the head as well.

    There must be a date, and a number or an addressee, ahead of any rule text.
    """
    head, start, last = "", None, 0
    for index, (text, block) in enumerate(zip(texts, blocks, strict=False)):
        heads = _HEADING.match(text) and not ABOUT_A_RULE.match(text)
        if heads or is_redline(block) or _PART_OF_FILING.match(text):
            # A number and a date are letter enough, unless they head an exhibit in a file of its own.
            alone = find_submission(head) and find_dates(head) and not _PART_OF_FILING.search(head + text)
            return (last, True) if alone else None
        sentence = text.endswith((".", ":")) or (text.count(" ") >= _FEWEST_WORDS and not is_title(text))
        tells = sentence and TELLS.search(text) and not re.match("(?i)re:|subject:", text)
        if start is None and (tells or _FIELD.search(text)):
            start = index, not tells
        head += f"{text}\n"
        last = index if _ADDRESSED.search(text) or any(references(text)) or find_dates(text) else last
        if (
            start
            and (_ADDRESSED.search(head) or any(references(head)) or find_submission(head))
            and find_dates(head)
        ):
            return start
    return None


def is_redline(block: Block) -> bool:
    """Whether it has marks, other than on the sample words of a legend."""
    return block.marked and not read_legend(block.text)


def afterword(blocks: Sequence[Block]) -> int:
    """Where a letter comes back after its rule text, to date or certify it. The end, if it does not."""
    last = range(max(len(blocks) - _LAST_BLOCKS, 0), len(blocks))
    found = (n for n in last if _AFTERWORD.match(blocks[n].text) and not any(b.marked for b in blocks[n:]))
    return next(found, len(blocks))
