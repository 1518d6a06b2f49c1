"""The Part 40 routes under which a letter is filed."""

import re
from collections.abc import Sequence

from ruletrail.ingest.letter.filers import FILES
from ruletrail.ingest.letter.sentences import Sentence
from ruletrail.model.routes import APPROVAL, EMERGENCY, RULE, WEEKLY, find_route

_SECTION = r"40\.\d\d?(?: ?\(\w{1,4}\)){0,4}(?![\d%])"
_CITATION = re.compile(
    r"(?:(?:reg(?:ulation)?s?\.?|sections?|parts?|C\.?F\.?R\.?|(?:CFTC|Commission(?:'s)?|pursuant to|under) rules?)"
    rf"(?: \([^()]{{1,30}}\))? ?|§ ?|CFTC |pursuant to )({_SECTION}(?:(?:,? and|,| ?&| ?/) ?§? ?{_SECTION}){{0,6}})",
    re.I,
)
# Cited by filings, but never the route of one.
_NOT_ROUTES = ("40.6(c)", "40.6(e)", "40.11")
# A route that its name alone gives, in the subject or in the sentence that files.
_NAMED = (
    (
        WEEKLY,
        re.compile(r"weekly (?:rule )?noti(?:fication|ce)", re.I),
    ),  # Weekly Notification of Rule Amendments
    (EMERGENCY, re.compile(r"emergency (?:rule (?:certification|filing|submission)|action taken)", re.I)),
)
_ELSEWHEN = re.compile(
    r"\b(?:previously|separately|separate|earlier|was|were|will (?:be )?(?:file|submit|certif|notif)\w*)\b"
)


def find_regulations(subject: str, sentences: Sequence[Sentence]) -> tuple[str, ...]:
    """Those of the subject and of the sentences that file something; failing that, the first cited."""
    citing = [s.text for s in sentences if _routes(s.text)]
    filing = [text for text in citing[:1] if not _ELSEWHEN.search(text) or FILES.search(text)]
    filing += [text for text in citing[1:] if FILES.search(text) and not _ELSEWHEN.search(text)]
    routes = [route for text in (subject, *filing) for route in _routes(text)]
    opening = " ".join([subject, *(s.text for s in sentences[:1])])
    routes += [route for route, pattern in _NAMED if pattern.search(opening)]
    if any(route.startswith("40.6(") for route in routes):
        routes = [route for route in routes if route != "40.6"]
    return tuple(dict.fromkeys(routes))


def _routes(text: str) -> list[str]:
    found = []
    for match in _CITATION.finditer(text):
        for section in re.findall(_SECTION, match[1]):
            route = find_route(section)
            if route == APPROVAL and section.startswith("40.4"):
                found.append("40.4(a)")
            elif route == RULE and "(a)" not in section:
                found.append("40.6")
            elif route and route not in _NOT_ROUTES:
                found.append(route)
    return found
