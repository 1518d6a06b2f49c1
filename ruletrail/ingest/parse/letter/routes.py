"""The Part 40 routes under which a letter is filed."""

import re
from collections.abc import Sequence

from ruletrail.ingest.parse.letter.parts import FILES
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.part40.routes import APPROVAL, EMERGENCY, RULE, WEEKLY, find_route

_SECTION = r"40\.\d\d?(?: ?\(\w{1,4}\)){0,4}(?![\d%])"
_CITATION = re.compile(
    r"(?:(?:reg(?:ulation)?s?\.?|sections?|parts?|C\.?F\.?R\.?|(?:CFTC|Commission(?:'s)?|under) rules?)"
    r"(?: \([^()]{1,30}\))? ?|§ ?|CFTC |pursuant to (?:rules? )?"
    r"|rule (?=40\.\S+ (?:self-)?(?:certif|notif|submission|filing)))"
    rf"({_SECTION}(?:(?:,? and|,| ?&| ?/) ?§? ?{_SECTION}){{0,6}})",
    re.I,
)
# Cited by filings, but never the route of one.
_NOT_ROUTES = ("40.6(c)", "40.6(e)", "40.11")
# Routes that their names alone give, in the subject or the first sentence.
_NAMED = (
    (WEEKLY, re.compile(r"weekly (?:rule )?noti(?:fication|ce)", re.I)),
    (EMERGENCY, re.compile(r"emergency (?:rule (?:certification|filing|submission)|action taken)", re.I)),
)
# Words before a citation, and after it, that make it another filing's route or nobody's.
_NOT_BEFORE = re.compile(
    r"\b(?:previously|separately?|earlier|was|were|will (?:be )?(?:file|submit|certif|notif)\w*"
    r"|rather than|instead of|not|nor)\b(?: \S+){0,9} $"
)
_NOT_AFTER = re.compile(r" (?:does|do|is|are) not\b")


def find_regulations(subject: str, sentences: Sequence[Sentence]) -> tuple[str, ...]:
    """Those of the subject, of the first sentence that cites one, and of later ones that file something."""
    citing = [s.text for s in sentences if _routes(s.text)]
    routes = [
        route for text in (subject, *citing[:1], *filter(FILES.search, citing)) for route in _routes(text)
    ]
    opening = " ".join([subject, *(s.text for s in sentences[:1])])
    routes += [route for route, pattern in _NAMED if pattern.search(opening)]
    if any(route.startswith("40.6(") for route in routes):
        routes = [route for route in routes if route != "40.6"]
    return tuple(dict.fromkeys(routes))


def _routes(text: str) -> list[str]:
    found = []
    for match in _CITATION.finditer(text):
        before = text[max(match.start() - 100, 0) : match.start()]
        if _NOT_BEFORE.search(before) or _NOT_AFTER.match(text, match.end()):
            continue
        for section in re.findall(_SECTION, match[1]):
            route = find_route(section)
            if route == APPROVAL and section.startswith("40.4"):
                found.append("40.4(a)")
            elif route == RULE and "(a)" not in section:
                found.append("40.6")
            elif route and route not in _NOT_ROUTES:
                found.append(route)
    return found
