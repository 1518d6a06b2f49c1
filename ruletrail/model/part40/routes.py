"""The routes of 17 CFR Part 40, and the waiting period that each had on a given day."""

import re
from dataclasses import dataclass
from datetime import date
from enum import Enum, auto

from ruletrail.model.errors import UsageError

PRODUCT, APPROVAL, RULE = "40.2", "40.5", "40.6(a)"
EMERGENCY, DELISTING, WEEKLY = "40.6(a)(6)", "40.6(a)(9)", "40.6(d)"
FARM, FARM_LISTED = "40.4", "40.4(b)(1)-(4)"
FARM_APPROVAL = "40.4(b)(5) with 40.5"

LISTING_ROUTES = (PRODUCT, "40.3")

ROUTES = {
    PRODUCT: "product certification",
    "40.3": "product approval",
    FARM: "non-material agricultural rule change",
    FARM_LISTED: "agricultural rule change of a kind that is never material",
    FARM_APPROVAL: "non-material agricultural rule change, with a request for approval",
    APPROVAL: "rule approval",
    RULE: "rule certification",
    EMERGENCY: "emergency rule",
    DELISTING: "delisting without open interest",
    "40.6(c)": "stay of a certification",
    WEEKLY: "weekly notification",
    "40.6(e)": "rule that needs no filing",
    "40.10": "advance notice by a systemically important clearing organization",
    "40.11": "review of an event contract",
}
"""Each route's name, by its citation today."""

# Paragraphs that are, or were before 2024, another route than the one that they stand in.
_ELSEWHERE = {"40.4(a)": APPROVAL, "40.6(d)(3)": "40.6(e)"} | {f"40.4(b)({n})": FARM_LISTED for n in "1234"}


class Count(Enum):
    DAY_BEFORE = auto()  # due on the business day before
    BUSINESS_DAYS = auto()
    DAYS = auto()
    NONE = auto()


@dataclass(frozen=True, slots=True)
class Regime:
    route: str
    start: date
    count: Count
    length: int
    rule: str  # the requirement, with its citation
    by_opening: bool = False  # a filing must be in by 08:15 to count from that day
    rolls: bool = False  # a last day that is no business day moves to the next
    verified: bool = True
    starts_after: int = 0  # business days after receipt, before which the period does not run


_EVER = date.min
_OPENING = date(2008, 2, 14)  # 73 FR 8599
_DODD_FRANK = date(2011, 7, 16)
_OF_2011 = date(2011, 9, 26)  # 76 FR 44776
_OF_2024 = date(2024, 12, 9)  # 89 FR 88594

_LISTING = "A product must be certified by the opening of the business day before it is listed"
_EVE = "A rule had to be certified by the {} of the business day before it took effect"
_TEN = "A certified rule takes effect no sooner than 10 business days after the CFTC receives it"
_DEEMED = "A {} is deemed approved 45 days after receipt, unless the CFTC acts sooner or extends the period"
_URGENT = "An emergency rule takes effect at once, and is filed beforehand or else within 24 hours"
_DELISTED = "A contract without open interest may be delisted as soon as that is filed"
_UNFILED = "Such a rule takes effect at once, and the exchange keeps a record of it"
_WEEKLY = "Such an amendment takes effect first, and is reported in the following week"
_FARM = "A non-material change is filed 10 business days ahead; a material one needs approval under 40.5"
_NEVER_MATERIAL = "A change of a listed kind is not material, and 40.4 sets no waiting period for it"
_FARM_FIRST = "The 45 days after which it is deemed approved begin 10 business days after receipt"
_STAY = "A stayed rule takes effect 90 days after the date of the stay notice, unless the CFTC acts first"
_SYSTEMIC = "The change waits 60 days from the notice, or from any information that the CFTC then asks for"
_EVENT = "The CFTC's review ends 90 days after its notice, unless the filer agrees to longer"

# Each route's regimes, oldest first.
_REGIMES = (
    Regime(PRODUCT, _EVER, Count.DAY_BEFORE, 1, f"{_LISTING} (17 CFR 40.2).", True, verified=False),
    Regime(PRODUCT, _OF_2011, Count.DAY_BEFORE, 1, f"{_LISTING} (17 CFR 40.2(a)(2)).", True),
    *(
        regime
        for route, deemed in (("40.3", _DEEMED.format("product")), (APPROVAL, _DEEMED.format("rule")))
        for regime in (
            Regime(route, _EVER, Count.DAYS, 45, f"{deemed} (17 CFR {route}).", verified=False),
            Regime(route, _OF_2011, Count.DAYS, 45, f"{deemed} (17 CFR {route}(c) and (d))."),
            Regime(route, _OF_2024, Count.DAYS, 45, f"{deemed} (17 CFR {route}(c) and (d)(1)).", rolls=True),
        )
    ),
    Regime(FARM, _EVER, Count.BUSINESS_DAYS, 10, f"{_FARM} (17 CFR 40.4).", verified=False),
    Regime(FARM, _OF_2011, Count.BUSINESS_DAYS, 10, f"{_FARM} (17 CFR 40.4(a) and (b)(5))."),
    Regime(FARM_LISTED, _EVER, Count.NONE, 0, f"{_NEVER_MATERIAL} (17 CFR 40.4).", verified=False),
    Regime(FARM_LISTED, _OF_2011, Count.NONE, 0, f"{_NEVER_MATERIAL} (17 CFR 40.4(b)(1) to (4))."),
    *(
        Regime(
            FARM_APPROVAL,
            start,
            Count.DAYS,
            45,
            f"{_FARM_FIRST} (17 CFR {cited}).",
            rolls=start == _OF_2024,
            verified=start != _EVER,
            starts_after=10,
        )
        for start, cited in ((_EVER, "40.5"), (_OF_2011, "40.5(c)(2)"), (_OF_2024, "40.5(c)(5)"))
    ),
    Regime(RULE, _EVER, Count.DAY_BEFORE, 1, f"{_EVE.format('close')} (17 CFR 40.6).", verified=False),
    Regime(RULE, _OPENING, Count.DAY_BEFORE, 1, f"{_EVE.format('opening')} (17 CFR 40.6(a)(2)).", True),
    Regime(RULE, _DODD_FRANK, Count.BUSINESS_DAYS, 10, f"{_TEN} (7 U.S.C. 7a-2(c)(2)).", verified=False),
    Regime(
        RULE, _OF_2011, Count.BUSINESS_DAYS, 10, f"{_TEN} (7 U.S.C. 7a-2(c)(2); 17 CFR 40.6(a)(3)).", True
    ),
    Regime(EMERGENCY, _EVER, Count.NONE, 0, f"{_URGENT} (17 CFR 40.6(a))."),
    Regime(EMERGENCY, _OF_2011, Count.NONE, 0, f"{_URGENT} (17 CFR 40.6(a)(6)(ii))."),
    Regime(EMERGENCY, _OF_2024, Count.NONE, 0, f"{_URGENT} (17 CFR 40.6(a)(6)(i))."),
    Regime(DELISTING, _EVER, Count.NONE, 0, f"{_DELISTED} (17 CFR 40.6).", verified=False),
    Regime(DELISTING, _OF_2011, Count.NONE, 0, f"{_DELISTED} (17 CFR 40.6(a))."),
    Regime(DELISTING, _OF_2024, Count.NONE, 0, f"{_DELISTED} (17 CFR 40.6(a)(9))."),
    Regime("40.6(c)", _EVER, Count.DAYS, 90, f"{_STAY} (17 CFR 40.6).", verified=False),
    Regime("40.6(c)", _OF_2011, Count.DAYS, 90, f"{_STAY} (17 CFR 40.6(c)(1) and (3))."),
    Regime(WEEKLY, _EVER, Count.NONE, 0, f"{_WEEKLY} (17 CFR 40.6).", verified=False),
    Regime(WEEKLY, _OF_2011, Count.NONE, 0, f"{_WEEKLY} (17 CFR 40.6(d)(1))."),
    Regime("40.6(e)", _EVER, Count.NONE, 0, f"{_UNFILED} (17 CFR 40.6).", verified=False),
    Regime("40.6(e)", _OF_2011, Count.NONE, 0, f"{_UNFILED} (17 CFR 40.6(d)(3))."),
    Regime("40.6(e)", _OF_2024, Count.NONE, 0, f"{_UNFILED} (17 CFR 40.6(e))."),
    Regime("40.10", _EVER, Count.DAYS, 60, f"{_SYSTEMIC} (17 CFR 40.10).", verified=False),
    Regime("40.10", _OF_2011, Count.DAYS, 60, f"{_SYSTEMIC} (17 CFR 40.10(a) and (e))."),
    Regime("40.11", _EVER, Count.DAYS, 90, f"{_EVENT} (17 CFR 40.11).", verified=False),
    Regime("40.11", _OF_2011, Count.DAYS, 90, f"{_EVENT} (17 CFR 40.11(c))."),
)


def find_route(citation: str, day: date | None = None) -> str | None:
    """The route that a citation falls under: 40.2 for "40.2(a)", 40.6(a) for "§ 40.6".

    Only with its `day` can the paragraph on standards for emergencies be told from that on emergency rules.
    """
    citation = "".join(citation.lower().split())
    match = re.search(r"40\.\d+(?:\(\w+\))*", citation)
    if not match:
        return None
    if "40.4(b)(5)" in citation and APPROVAL in citation:
        return FARM_APPROVAL
    if day and day >= _OF_2011 and match[0] == f"{EMERGENCY}({'ii' if day >= _OF_2024 else 'i'})":
        return RULE
    known = {route: route for route in ROUTES} | _ELSEWHERE | {"40.6": RULE}
    written = match[0]
    while written not in known and "(" in written:
        written = written[: written.rindex("(")]
    return known.get(written)


def regime(route: str, day: date) -> Regime:
    """What a route required of a filing made on a day."""
    found = find_route(route, day)
    if not found:
        choices = "; ".join(f"{citation} ({name})" for citation, name in ROUTES.items())
        raise UsageError(f"{route!r} is not a Part 40 route with a clock. The routes are: {choices}.")
    return [r for r in _REGIMES if r.route == found and r.start <= day][-1]
