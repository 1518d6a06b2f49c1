"""Why a later date in a letter is not its change's: it is a meeting's, a contract's or another body's."""

import re
from collections.abc import Sequence

from ruletrail.ingest.parse.letter.dates.cues import EFFECT
from ruletrail.ingest.parse.letter.dates.subjects import is_anothers
from ruletrail.ingest.parse.letter.exchanges import Name, exchange_key
from ruletrail.ingest.parse.letter.submissions import other_references
from ruletrail.model.text.dates import DATE
from ruletrail.model.text.patterns import Patterns, Row

_OTHER_BUSINESS = Patterns(
    Row(r"\b(?:meet(?:s|ing)?|hearing|election|conference|webinar)\b", "The Board will meet on"),
    Row(
        r"\b(?:board|committee) (?:of \w+ )?will (?!(?:not )?(?:end|restore|implement))",
        "The Committee will be briefed on",
    ),
    Row(
        r"\b(?:certified|filed|submitted|adopted) (?:last|earlier|in)\b|\bpreviously\b|^the "
        r"(?:current|existing)\b",
        "The waiver that it certified last year ends",
    ),
    Row(r"\b(?:regulation|part) \d[^;]*\bcompliance date", "Regulation 39.13, whose compliance date is"),
    Row(r"\b(?:comments?|questions|feedback)\b", "Members may comment until"),
    Row(r"\b(?:applications?|nominations?|invoices?)\b", "Applications are due by"),
    Row(
        r"\b(?:will|to|shall) (?:\w+ )?(?:report|review|evaluate|assess|revisit|reconsider|consider)\b",
        "It will report to its board",
    ),
    Row(
        r"\b(?:report|review|study|audit|statement)s? (?:\w+ ){0,4}(?:is|are) due\b|\breview period",
        "A report is due",
    ),
    Row(r"\b(?:tests?|testing|mock|training|rehearsal|simulation)\b", "Testing opens on"),
    Row(r"(?<!fee )\bholiday\b|\b(?:falls?|observed) on\b|\bclosed (?:on|for)\b", "The holiday falls on"),
    Row(
        r"\b(?:notice|circular|advisory|bulletin|report)s?\b.*\b"
        r"(?:issued|published|sent|posted|distributed|disseminated|circulated|released|dated)\b",
        "A notice will be issued",
    ),
    Row(
        r"\b(?:will|to|and|also) (?:issue|publish|send|post|distribute|disseminate|circulate|release)\b"
        r"|\bnotify (?:its )?(?:members|participants)",
        "It will publish a notice",
    ),
    Row(
        r"\b(?:(?:filing|submission|receipt) date|date of (?:filing|receipt)|deemed (?:filed|received))\b",
        "a filing date of",
    ),
    Row(
        r"\b(?:separate|later|future|subsequent|another) (?:rule )?(?:filing|submission|certification)\b",
        "in a separate filing",
    ),
    Row(r"\b(?:version|edition)\b", "the version effective as of"),
    Row(
        r"\b(?:rather than|instead of|originally|(?:currently|otherwise|was|were) (?:set|due|scheduled))\b",
        "It is currently set to expire",
    ),
    Row(r"\bconfidential|\bdaylight saving|\bfiscal year", "It asks for confidential treatment until"),
)
_OF_CONTRACTS = Patterns(
    Row(
        r"\b(?:contract|delivery|trading|listed|expiration|expiry) (?:months?|years?|dates?)\b",
        "the June 2026 contract month",
    ),
    Row(
        r"\b(?:contract|future|option|serie|swap|position)s?\b[^,;]{0,40}\b(?:expir|settl|matur|deliver)",
        "options that expire on",
    ),
    Row(
        r"\b(?:last|final) (?:trad\w+|settlement|notice|delivery)\b|\bopen interest\b|\bvintage",
        "The last trading day is",
    ),
    Row(
        r"^the (?:first|initial) (?:iteration|contract|series|expiration)\b(?! to)",
        "The first iteration will expire on",
    ),
    Row(
        r"\d{4} (?:(?!for |in |to )[\w-]+ ){0,3}(?:contracts?|futures|options|expir\w+|deliver\w+|series"
        r"|crop)\b",
        "the June 2026 Barley futures",
    ),
    Row(
        r"\b(?:list(?:ed|ing)?|launch\w*|(?:first|initial) trad\w+|trading (?:\w+ ){0,5}"
        r"(?:begin|commence|start))\b",
        "It will list the contract on",
    ),
)
_ANOTHERS_ACT = Patterns(
    Row(
        r"\b(?:Commission|CFTC|SEC|Congress|Federal Reserve|Treasury|USDA|FCA|ESMA|NFA|IRS)\b(?! Reg)",
        "The SEC's order expires",
    ),
    Row(r"\b(?:Bureau|Department|Agency|Authority|Association)\b", "The Bureau will release its figures"),
    Row(
        r"\b(?:provider|administrator|publisher|vendor|government|regulator|legislature)s?\b",
        "The provider will stop",
    ),
    Row(r"\b(?:[Nn]o-[Aa]ction|[Ss]taff [Ll]etter)\b", "the no-action relief"),
    Row(
        r"\b(?:index|benchmark|assessment|LIBOR)\b[^,;]{0,30}\b(?:will|ceases?|is)\b",
        "The benchmark will cease",
    ),
    Row(r"\b(?:has|have) announced\b", "Harbor Indices has announced"),
    flags=0,
)
_FILER_ACTS = Patterns(
    Row(r"\b(?:Exchange|[Ww]e) (?:will|shall|intends|plans|expects|is)\b", "The Exchange intends"), flags=0
)
_ANNOUNCED_THAT = Patterns(
    Row(r"(?!The Exchange|We ).* announced\b[^;]{0,40} that $", "Harbor announced in May that "), flags=0
)
_NAME = r"^(?:Separately, |Similarly, |In addition, )?(?:The )?(?P<name>[A-Z][\w.&]*(?: [A-Z][\w.&]*){0,5})"
_NAMED_BODY_ACTS = Patterns(
    Row(
        rf"{_NAME} (?:will|intends to|plans to) (?:also )?"
        r"(?:implement|make|adopt|amend|change|discontinue|cease|stop)\b",
        "Harbor Clearing will make a similar change",
    ),
    Row(rf"{_NAME} (?:is \w+ing|will \w+) its\b", "Harbor Exchange is moving its close"),
    Row(rf"{_NAME}'s (?:\w+ ){{0,2}}(?:rule|change|amendment)s?\b", "Harbor's amended rule"),
    flags=0,
)
_NO_OTHER_BODY = Patterns(
    Row(
        r"(?:Exchanges?|Company|Board|Facility|Clearing ?[Hh]ouse|SEF|DC[MO]|It|We|They|Staff"
        r"|Rule.*|Chapter.*|\w*(?:ment|ion|ing)s?|This.*|These.*)",
        "Clearing House",
    ),
    flags=0,
)
_THIS_CHANGE = Patterns(
    Row(
        r"\b(?:them|(?:the|these|this|such) (?:proposed )?(?:rule )?"
        r"(?:amendment|change|revision|submission|filing)s?)\b",
        "the proposed rule changes",
    )
)
_BACK_TO_THIS_FILING = Patterns(
    Row(r"\b(?:[Tt]his|[Tt]hese|hereby|and (?:will|shall|is|takes))\b", "and will take effect"),
    Row(r", effective\b", ", effective May 1"),
    flags=0,
)


def is_about_another(text: str, submission: str, filers: Sequence[Name]) -> bool:
    """Whether a whole sentence tells of another filing or another company, and not of this change."""
    return _is_of_another_filing(text, submission) or _is_of_another_company(text, filers)


def is_other_business(words: str) -> bool:
    return bool(_OTHER_BUSINESS.search(words) or _OF_CONTRACTS.search(words))


def is_anothers_act(text: str, first: int, last: int) -> bool:
    """Whether a clause tells of a regulator's or a provider's act, or stands in an example."""
    if _FILER_ACTS.search(text, first, last):
        return False
    is_reported = bool(_ANNOUNCED_THAT.match(text, 0, first))
    return (
        is_reported
        or bool(_ANOTHERS_ACT.search(text, first, last))
        or is_anothers(re.sub(DATE, "", text[:last]))
    )


def _is_of_another_filing(text: str, submission: str) -> bool:
    """It neither starts from this one nor comes back to it."""
    others = other_references(text, submission)
    if not others or _BACK_TO_THIS_FILING.search(text, others[-1].end):
        return False
    verb = EFFECT.search(text, 0, others[0].start)
    return not verb or re.match(r" date (?:of|for|in)\b", text[verb.end() :]) is not None


def _is_of_another_company(text: str, filers: Sequence[Name]) -> bool:
    acts = _NAMED_BODY_ACTS.match(text)
    if not acts or not filers or _NO_OTHER_BODY.fullmatch(acts["name"]) or _THIS_CHANGE.search(text):
        return False
    key = exchange_key(acts["name"])
    own = [exchange_key(name) for filer in filers for name in (filer.name, *filer.shorts)]
    initials = ["".join(word[0] for word in filer.name.split()) for filer in filers]
    return not any(name.startswith(key) for name in own) and not any(
        x.startswith(acts["name"]) for x in initials
    )
