"""The statements that Part 40 requires of a submission, and the words by which each is known."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from ruletrail.model.part40.routes import APPROVAL, DELISTING, EMERGENCY, PRODUCT, RULE
from ruletrail.model.text.patterns import Patterns, Row

REQUIRED_SINCE = date(2011, 9, 26)  # 76 FR 44776; what Part 40 asked for before then is not verified

_SAME_SENTENCE = r"(?:(?!(?<=[a-z]{4})\. (?-i:[A-Z]))[^\n]){0,400}?"
_CERTIFIES = "certif"
_COMPLIES = r"\b(?:compl(?:y|ies|iant|iance)|consistent|conforms?|in accordance|not violate)\b"
_LAW = r"(?:\bAct\b|\bCEA\b|\b(?:Commission|CFTC)(?:'s)? (?:rules|regulations))"
_WEBSITE = r"(?:web[ -]?(?:site|page)|internet site|https?://|www\.)"
_POSTED = r"\b(?:post(?:ed|ing|s)?|publish(?:ed|ing|es)?|publication|available|placed)\b"
_THIS_FILING = r"\b(?:submission|filing|(?:self-)?certification|letter|request|notice of pending)s?\b"


def _in_turn(first: str, *rest: str) -> str:
    """Words that follow one another in a sentence. Each step is final, so a search cannot run away."""
    return first + "".join(f"(?>{_SAME_SENTENCE}{words})" for words in rest)


_CERTIFICATION = Patterns(
    Row(_in_turn(_CERTIFIES, _COMPLIES, _LAW), "We certify that the new rule complies with the Act."),
    Row(
        _in_turn(rf"{_CERTIFIES}[^\n]{{0,200}}:\n(?:[^\n]*\n){{0,8}}?", _COMPLIES, _LAW),
        "We certify as follows:\n(1) The contract complies with the CEA.",
    ),
)
_POSTING = Patterns(
    Row(_in_turn(_THIS_FILING, _POSTED, _WEBSITE), "This submission is posted on our website."),
    Row(_in_turn(_POSTED, _THIS_FILING, _WEBSITE), "We have posted this filing at www.example.com."),
    Row(_in_turn(_POSTED, _WEBSITE, _THIS_FILING), "We posted on our web site a copy of this filing."),
    Row(_in_turn(r"\bcopy of\b", _THIS_FILING, _WEBSITE), "A copy of this filing is on our website."),
)
_ANALYSIS = Patterns(
    Row(r"\bcore\s+principles?\b", "The change is consistent with Core Principle 9."),
    Row(r"\b(?:DCM|SEF|DCO) CPs?\b", "It meets DCM CP 4."),
    Row(
        r"\banalysis\b[^\n]{0,120}\b(?:compliance|operation, purpose)",
        "Appendix B has the analysis of the contract's compliance.",
    ),
)
_OPPOSING_VIEWS = Patterns(
    Row(
        r"\b(?:opposing|dissenting|contrary|adverse)\s+(?:\w+\s+)?(?:views?|viewpoints?|opinions?|comments?)\b",
        "No opposing views were expressed.",
    ),
    Row(
        r"\b(?:no|any|not|without)\b[^.\n]{0,60}\b(?:opposition|objections?|dissent)\b",
        "The Board heard no opposition to the change.",
    ),
    Row(
        r"\b(?:members?|participants?|directors?|one)\b[^.\n]{0,60}\b(?:opposed|objected|dissented)\b",
        "Two members opposed the fee.",
    ),
)


@dataclass(frozen=True, slots=True)
class Statement:
    key: str  # as in a cover letter's TOML file
    name: str  # reads after "the letter lacks"
    wording: Patterns
    required_by: Mapping[str, str]  # for each route that requires it, the paragraph that does


STATEMENTS = (
    Statement(
        "certification",
        "a certification of compliance with the Act and the Commission's regulations",
        _CERTIFICATION,
        {RULE: "40.6(a)(7)(iv)", PRODUCT: "40.2(a)(3)(iv)"},
    ),
    Statement(
        "analysis",
        "an analysis of compliance with the core principles",
        _ANALYSIS,
        {RULE: "40.6(a)(7)(v)", PRODUCT: "40.2(a)(3)(v)", APPROVAL: "40.5(a)", "40.3": "40.3(a)"},
    ),
    Statement(
        "opposing_views",
        "an account of opposing views, or a statement that there were none",
        _OPPOSING_VIEWS,
        {RULE: "40.6(a)(7)(vi)", APPROVAL: "40.5(a)"},
    ),
    Statement(
        "website_posting",
        "a certification that the submission is posted on the filer's website",
        _POSTING,
        {RULE: "40.6(a)(2)", PRODUCT: "40.2(a)(3)(vi)", APPROVAL: "40.5(a)", "40.3": "40.3(a)"},
    ),
)
_AS_RULE = (EMERGENCY, DELISTING)  # these shorten the wait, and need the same statements


def missing_statements(text: str, routes: Iterable[str], filed: date | None) -> list[tuple[Statement, str]]:
    """Each statement that the routes require and the text lacks, with the paragraph that requires it."""
    if filed and filed < REQUIRED_SINCE:
        return []
    cited = [RULE if route in _AS_RULE else route for route in routes]
    paragraphs = (" ".join(paragraph.split()) for paragraph in text.replace("’", "'").split("\n\n"))
    said = "\n".join(paragraphs)
    missing = []
    for statement in STATEMENTS:
        paragraph = next((statement.required_by[r] for r in cited if r in statement.required_by), None)
        if paragraph and not any(row.search(said) for row in statement.wording.compiled):
            missing.append((statement, paragraph))
    return missing
