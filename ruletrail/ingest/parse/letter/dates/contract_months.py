"""Sentences that limit a change to some contract months, and so leave the others under the earlier text."""

from collections.abc import Iterable

from ruletrail.ingest.parse.letter.dates.scopes import Cited
from ruletrail.ingest.parse.letter.dates.subjects import is_anothers, is_past
from ruletrail.model.filing import MonthLimit
from ruletrail.model.text.dates import MONTH
from ruletrail.model.text.patterns import Patterns, Row

_SERIES = (
    r"(?:(?:contract|delivery|expiry|expiration|futures|options?) months?"
    r"|contracts?|expir(?:y|ies|ations?)|series)\b"
)
_MONTHS = rf"(?:{_SERIES}|months\b)"
_NAMED = rf"{MONTH}(?:,? \d{{4}})? (?:[\w-]+ ){{0,3}}?{_SERIES}"  # "December 2026 Corn futures contract"
_APPLIES = r"\b(?:appl(?:y|ies|icable)|effective|effect|affects?|implemented|limited|only)\b[^;]{0,80}?"
_OLD_ONES = (
    rf"\b(?:(?:existing|earlier|prior|nearby|(?:currently|already|previously)[ -]listed) {_MONTHS}"
    rf"|{_MONTHS} (?:(?:that|which) )?(?:\w+ ){{0,2}}(?:with|ha(?:s|ve)) (?:existing )?open interest"
    rf"|{_MONTHS} (?:(?:that|which) are )?(?:now|already|currently) listed)"
)
_LIMITS = Patterns(
    Row(
        rf"\b(?:(?:begin|start|commenc)\w*|effective) (?:with|from|for) (?:the )?{_NAMED}",
        "commencing with the December 2026 contract month",
    ),
    Row(
        rf"\b{_NAMED},? (?:and (?:beyond|(?:all )?(?:later|subsequent|following)|thereafter)|onwards?)",
        "the May 2027 contract and all later months",
    ),
    Row(rf"\b{MONTH} \d{{4}} and (?:all )?(?:later|subsequent) {_MONTHS}", "May 2027 and subsequent months"),
    Row(
        rf"{_APPLIES}{_MONTHS} (?:that |which )?(?:expir\w+|listed|beginning|starting|from|after|beyond) "
        rf"(?:(?:in|on|or|and|after|with|from|the) )*(?:{MONTH}\b|that date|effective date)",
        "They apply to contracts expiring in or after May 2027",
    ),
    Row(rf"{_APPLIES}\bnewly[ -]listed {_MONTHS}", "They apply only to newly listed months"),
    Row(
        rf"{_APPLIES}{_MONTHS} (?:without|(?:with|(?:that|which) ha(?:s|ve)) no) open interest",
        "They apply to contracts without open interest",
    ),
    Row(
        rf"\bgrandfather\w*[^;]*\b{_MONTHS}|\b{_MONTHS}[^;]*\bgrandfather", "Listed months are grandfathered"
    ),
    Row(
        rf"{_OLD_ONES}[^;]{{0,40}}?\b(?:unaffected|not (?:be )?(?:affected|changed|subject)"
        r"|(?:remain|stay|continue|keep|retain)s?\b[^;]{0,40}?\b(?:existing|current|present|old|prior|former))\b",
        "Earlier contract months remain subject to the existing limit",
    ),
    Row(
        rf"\bnot (?:apply to|affect) (?:any |the )?{_OLD_ONES}",
        "They do not apply to contract months with open interest",
    ),
)
# Before such words, these show that no month is left under an earlier text.
_LEAVES_NONE = Patterns(
    Row(
        r"\b(?:will|to|shall|be) (?:initially )?(?:(?:de)?list|launch)(?:ed)?\b", "It will list the contract"
    ),
    Row(r"\b(?:initial listing|listing of|first listed)\b", "It certifies the initial listing"),
    Row(
        r"\b(?:no|none of the) [^,;]{0,40}\bgrandfather|\b(?:not|without) (?:be )?grandfather",
        "not grandfathered",
    ),
    Row(
        r"\b(?:existing|current\w*|open)\b[^,;]{0,30} (?:and|as well as) (?:\w+ ){0,2}newly",
        "existing and newly",
    ),
)


def limits_months(text: str) -> bool:
    limit = _LIMITS.search(text)
    if not limit or _LEAVES_NONE.search(text, 0, limit.end()):
        return False
    before = text[: limit.start()]
    return not (is_past(before) or is_anothers(before))


def month_limits(sentences: Iterable[Cited]) -> tuple[MonthLimit, ...]:
    return tuple(
        MonthLimit(cited.sentence.text, cited.rules)
        for cited in sentences
        if limits_months(cited.sentence.text)
    )
