"""Words of time that tell how a rule works, or why it is amended, and not when the amendment applies."""

import re

from ruletrail.ingest.parse.letter.dates.accounting.time_words import Kind
from ruletrail.ingest.parse.letter.dates.subjects import describes
from ruletrail.model.text.patterns import Patterns, Row

_ANY_ONE = r"(?:\w+ )?(?:member|participant|customer|respondent|applicant|trade|order|position|price)"
_LEADS_TO_CONTENT = Patterns(
    Row(rf"\ban? {_ANY_ONE}\b(?! (?:limit|fee|level))", "It gives a clearing member"),
    Row(
        r"\b(?:so that|such that|in order to|because|since|whereby|(?:under|in|for) which)\b",
        "so that it ends",
    ),
    Row(
        r"\b(?:clarif|specif|defin|describ|explain|address|govern|codif|requir|prohibit|permit|allow|enabl"
        r"|authoriz|oblig)(?:y|ies|ying|e|es|s|t?ing)?\b",
        "to clarify when a halt ends",
    ),
    Row(r"\bprovi(?:des?|ding|sions?) for\b|\bto (?:provide|state)\b", "It provides for a halt"),
    Row(r"\b(?:consists? of|includes?)\b|(?<!Exchange )\b(?:must|can|cannot)\b", "A member must report"),
    Row(r"\bbelieves?\b|\b(?:designed|intended|meant) to (?!be|take|go|last|run)", "It is designed to help"),
    Row(r"\b(?:that|who|whose|where|how) (?!the |it |they |date|time)", "a fee that applies after a default"),
    Row(r"\b(?:currently|at present|historically|typically|is the case)\b", "The rule currently ends a halt"),
)
_LEADS_TO_ASSURANCE = Patterns(
    Row(r"\bcore principles?\b|\bconsistent with\b", "It is consistent with Core Principle 2"),
    Row(r"(?<!not )(?<!to )\bcompl(?:y|ies) with\b", "It complies with the Act"),
    Row(r"\bopposing views\b|\bweb ?site\b|\bcontact\b", "A copy was posted on its website"),
    Row(r"\b(?:monitor|surveil)\w*|\beffective (?:in|at) \w+ing\b", "It will monitor trading"),
    Row(r"\b(?:notify|inform|advise|remind)\b", "It will inform members a week ahead"),
)
# After these, the sentence has come back from the rule's content to the change.
_BACK_TO_CHANGE = Patterns(
    Row(r"\b(?:and|but) (?=will|shall)", "It requires a report and will start"),
    Row(r"(?:;|, but) (?=the |it |they )", "It requires a report, but the duty starts"),
)
# What happens afterwards to a thing that is named just before: "trades executed after the close".
_NAMES_CASES = Patterns(
    Row(r"\b(?:deadline|time|cut-?off|procedures?|process)\b(?! for implement)", "the deadline for notices"),
    Row(r"\b(?:seconds|minutes|hours|days) $", "to ten minutes "),
    Row(
        r"\b(?:trade|order|position|transaction|contract|member|participant)s \w+(?:ed|de|ld) $",
        "orders made ",
    ),
)
_ANY_CASE = Patterns(
    Row(rf"^\w+ the {_ANY_ONE}\b", "if the trade is cancelled"),
    Row(
        r"^(?:when|after|upon) \w+ing\b|^(?:when|if) (?:compared|measured)\b|\brecent\b",
        "when computing positions",
    ),
    Row(
        r"^\w+(?: the event(?: of)?| that)? (?:an?|any|each|its|their)\b"
        r"(?! (?:\w+ )?(?:vote|notice|date|period))",
        "if a member",
    ),
    Row(
        r"\b(?:request|applicable|necessary|appropriate|any|ordered|directed)\b(?! \w+ \w+al)", "upon request"
    ),
    Row(
        r"\b(?:hours|sessions?|pre-open|(?:spot|delivery) (?:month|period)|periods|times)\b",
        "during trading hours",
    ),
)
_RECURS = Patterns(
    Row(r"\bof the (?:contract|delivery) month\b", "the third Friday of the contract month"),
    Row(r"^(?:next|following) (?:\w+ )?(?:business|trading) day\b", "next business day"),
    Row(r"\b(?:each|every|per) (?:\w+ )?(?:day|week|month|quarter|year|session)\b", "of each month"),
    Row(r"\b(?:daily|weekly|monthly|quarterly|annually)\b(?! \w+ (?:will|is))", "It is billed monthly"),
    Row(r"\b\d\d?:\d\d ?[ap]\.?m", "on Friday at 4:00 p.m."),
)
_OF_SCHEDULE = Patterns(Row(r"\b(?:hours|session|close|opening) (?:on|for)\b", "the hours on the Sunday"))


def is_content(before: str) -> bool:
    """Whether what follows these words is a rule's content, the reason for it, or an assurance."""
    own = re.split(_BACK_TO_CHANGE.pattern, before)[-1]
    return describes(before) or bool(_LEADS_TO_CONTENT.search(own) or _LEADS_TO_ASSURANCE.search(own))


def is_every_case(kind: Kind, before: str, phrase: str) -> bool:
    """Whether a phrase names what happens again and again under the rule, and no single event."""
    if kind is Kind.CONDITION and (_ANY_CASE.search(phrase) or _NAMES_CASES.search(before)):
        return True
    return kind is not Kind.LIMIT and bool(_RECURS.search(phrase) or _OF_SCHEDULE.search(before))
