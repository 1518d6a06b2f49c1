"""The Part 40 routes under which a letter is filed."""

import re
from collections.abc import Sequence
from datetime import date

from ruletrail.ingest.parse.letter.parts import FILES
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.part40.routes import APPROVAL, EMERGENCY, FARM, FARM_LISTED, RULE, WEEKLY, find_route
from ruletrail.model.text.labels import BRACKETED_LABEL
from ruletrail.model.text.patterns import Patterns, Row

_SECTION = rf"40\.\d\d?(?: ?{BRACKETED_LABEL}){{0,4}}(?![\d%])"
_CITATION = Patterns(
    Row(
        r"(?:(?:reg(?:ulation)?s?\.?|sections?|parts?|C\.?F\.?R\.?|(?:CFTC|Commission(?:'s)?|under) rules?)"
        r"(?: \([^()]{1,30}\))? ?|§ ?|CFTC |pursuant to (?:rules? )?"
        r"|rule (?=40\.\S+ (?:self-)?(?:certif|notif|submission|filing)))"
        rf"({_SECTION}(?:(?:,? and|,| ?&| ?/) ?§? ?{_SECTION}){{0,6}})",
        "Commission Regulation 40.6(a)",
    )
)
# Cited by filings, but never the route of one.
_NOT_ROUTES = ("40.6(c)", "40.6(e)", "40.11")
# Routes that their names alone give, in the subject or the first sentence.
_NAMED = {
    WEEKLY: Patterns(Row(r"weekly (?:rule )?noti(?:fication|ce)", "Weekly Notification of Rule Amendments")),
    EMERGENCY: Patterns(
        Row(
            r"emergency (?:rule (?:certification|filing|submission)|action taken)",
            "Emergency Rule Certification",
        )
    ),
}
_SETS_STANDARDS = Patterns(
    Row(
        r"\b(?:standards|procedures|protocols?) for (?:responding to|handling|declaring) "
        r"(?:\w+ ){0,3}emergenc",
        "standards for responding to a future emergency",
    ),
)
_MEETS_EMERGENCY = Patterns(
    Row(
        r"(?<!not )\b(?:is|as|adopt\w+|implement\w+) (?:an|this) (?:temporary )?emergency (?:rule|amendment)",
        "It is an emergency rule",
    ),
    Row(
        r"\b(?:took|taken|taking) (?:\w+ )?emergency action|emergency action taken",
        "It took emergency action",
    ),
    Row(r"\bemergency rule certification", "Emergency Rule Certification"),
    Row(r"\b(?:declared an|determined that an) emergency", "The Board declared an emergency"),
    Row(
        r"\b(?:effective|effect) immediately|\bin response to (?!an? (?:future )?emergenc)",
        "in response to a flood",
    ),
)
# Words before a citation, and after it, that make it another filing's route or nobody's.
_SHORTLY = r"\b(?: \S+){0,9} $"
_NOT_BEFORE = Patterns(
    Row(rf"\b(?:previously|separately?|earlier|was|were){_SHORTLY}", "The rule was certified under "),
    Row(rf"\bwill (?:be )?(?:file|submit|certif|notif)\w*{_SHORTLY}", "It will file the contract under "),
    Row(rf"\b(?:rather than|instead of|not|nor){_SHORTLY}", "rather than under "),
    flags=0,
)
_NOT_AFTER = Patterns(Row(r" (?:does|do|is|are) not\b", " does not apply"), flags=0)


def find_regulations(
    subject: str, sentences: Sequence[Sentence], filed: date | None = None, on_cover: str = ""
) -> tuple[str, ...]:
    """Those of the subject, of the first sentence that cites one, and of later ones that file something.

    `on_cover` is the cover sheet's type of submission, which counts if the letter cites none.
    """
    citing = [s.text for s in sentences if _sections(s.text)]
    filing = (subject, *citing[:1], *filter(FILES.search, citing))
    sections = [section for text in filing for section in _sections(text)] or re.findall(_SECTION, on_cover)
    # These two periods add up, so each counts wherever it is cited.
    anywhere = [section for text in (subject, *citing) for section in _sections(text)]
    farm = [section for section in anywhere if section.startswith("40.4(b)(5)")]
    approval = [section for section in anywhere if section.startswith(APPROVAL)]
    routes = [route for section in sections if (route := _route(section))]
    if farm and approval:
        routes = [*(route for route in routes if route != FARM), "40.4(b)(5)", APPROVAL]
    opening = " ".join([subject, *(s.text for s in sentences[:1])])
    routes += [route for route, names in _NAMED.items() if names.search(opening)]
    if EMERGENCY in routes and _only_sets_standards(sections, [subject, *(s.text for s in sentences)], filed):
        routes = [RULE if route == EMERGENCY else route for route in routes]
    if any(route.startswith("40.6(") for route in routes):
        routes = [route for route in routes if route != "40.6"]
    return tuple(dict.fromkeys(routes))


def _only_sets_standards(sections: Sequence[str], texts: Sequence[str], filed: date | None) -> bool:
    """The two paragraphs changed places in 2024 and filers cite either, so the letter's words come first."""
    if any(map(_MEETS_EMERGENCY.search, texts)):
        return False
    cited = {find_route(section, filed) for section in sections if section.startswith(EMERGENCY)}
    return cited == {RULE} or any(map(_SETS_STANDARDS.search, texts))


def _sections(text: str) -> list[str]:
    """The sections of Part 40 that a sentence cites as this filing's route."""
    found = []
    for match in _CITATION.finditer(text):
        before = text[max(match.start() - 100, 0) : match.start()]
        if not (_NOT_BEFORE.search(before) or _NOT_AFTER.match(text, match.end())):
            found += [section.replace(" ", "") for section in re.findall(_SECTION, match[1])]
    return [section for section in found if _route(section)]


def _route(section: str) -> str | None:
    route = find_route(section)
    if route == APPROVAL and section.startswith("40.4"):
        return "40.4(a)"
    if route == RULE and "(a)" not in section:
        return "40.6"
    if route == FARM_LISTED:
        return section[: len("40.4(b)(1)")]
    return None if route in _NOT_ROUTES else route
