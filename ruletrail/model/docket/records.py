"""What the docket's pages hold, and what the library makes of each record."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

FOLDER = "/IndustryOversight/IndustryFilings/"  # of every list, on the CFTC's site
NO_RECORD = "none"  # the value of a correction that says that no record seen is a certain filing


class Register(StrEnum):
    """One of the docket's lists, by the last part of its address."""

    EXCHANGE_RULES = "TradingOrganizationRules"
    PRODUCT_TERMS = "PTCDCMRules"
    PRODUCTS = "TradingOrganizationProducts"
    CLEARING_RULES = "ClearingOrganizationRules"
    SWAP_FACILITY_RULES = "SwapExecutionFacilityRules"

    @property
    def subject(self) -> str:
        return self.name.lower().replace("_", " ")


# The lists over which one kind of organization's rulebook is spread.
EXCHANGE_LISTS = (Register.EXCHANGE_RULES, Register.PRODUCT_TERMS, Register.PRODUCTS)
FAMILIES = (EXCHANGE_LISTS, (Register.CLEARING_RULES,), (Register.SWAP_FACILITY_RULES,))


class Stage(StrEnum):
    """What a status means. They stand in the order in which a filing can pass through them."""

    UNKNOWN = "unknown"
    REVIEW = "review"
    AWAITING_APPROVAL = "awaiting approval"
    STAYED = "stayed"
    NOTIFIED = "notified"
    CERTIFIED = "certified"
    APPROVED = "approved"
    WITHDRAWN = "withdrawn"


_STAGES = {
    "10 day review": Stage.REVIEW,
    "approval pending": Stage.AWAITING_APPROVAL,
    "90 day review": Stage.STAYED,
    "stayed": Stage.STAYED,
    "notified": Stage.NOTIFIED,
    "certified": Stage.CERTIFIED,
    "approved": Stage.APPROVED,
    "withdrawn": Stage.WITHDRAWN,
    "disapproved": Stage.WITHDRAWN,
}


@dataclass(frozen=True, slots=True)
class Link:
    """One of a record's documents."""

    label: str
    address: str


@dataclass(frozen=True, slots=True)
class Record:
    register: Register
    number: str
    organization: str  # the docket's own code, such as "ICE US"
    description: str
    status: str  # in the docket's words
    received: date | None = None  # the list of products gives none
    status_date: date | None = None
    remarks: str = ""
    products: str = ""
    count: int = 0  # of its documents
    documents: tuple[Link, ...] | None = None  # None until the record's own page is seen
    stayed: date | None = None  # the day of a stay, even one that has ended

    @property
    def key(self) -> tuple[Register, str]:
        return self.register, self.number

    @property
    def stage(self) -> Stage:
        words = self.status.casefold().replace("-", " ").partition("(")[0].strip()
        return _STAGES.get(words, Stage.UNKNOWN)

    @property
    def day(self) -> date | None:
        """The day of receipt, or what stands nearest to it."""
        return self.received or self.status_date

    @property
    def cited(self) -> str:
        return f"CFTC record {self.number}"


@dataclass(frozen=True, slots=True)
class Search:
    """What a list was asked for. The pages of one listing have the same."""

    organization: str = ""  # empty for all
    first: date | None = None  # of receipt; on the list of products, of the status
    last: date | None = None
    narrowed: bool = False  # by status or the like, so that it leaves out records of those days
    order: str = ""  # the column by which it is sorted, and how: "Date DESC"


@dataclass(frozen=True, slots=True)
class Page:
    register: Register
    records: tuple[Record, ...]
    search: Search | None = None  # None on a record's own page
    number: int = 0  # from 0, as the site counts
    is_last: bool = True
    menu: tuple[str, ...] = ()  # the organizations that the list's form offers


class InLibrary(StrEnum):
    """Whether the library has a record's filing."""

    HELD = "held"
    PARTLY_HELD = "partly held"  # some of its documents were downloaded, and others could not be
    MISSING = "missing"
    UNCERTAIN = "uncertain"  # it may be a filing in the library, and a person must say
    NOT_NEEDED = "not needed"  # withdrawn, without rule text, or dismissed


@dataclass(frozen=True, slots=True)
class Described:
    """What a record's description and labels give away about its filing."""

    rules: tuple[str, ...] = ()
    chapters: tuple[str, ...] = ()
    submissions: tuple[str, ...] = ()  # the keys of what may be its own number
    since: date | None = None  # the first day on which it could have taken effect


@dataclass(frozen=True, slots=True)
class Entry:
    """A record as it was last seen, and what the library holds of it."""

    record: Record
    seen: date
    described: Described = Described()
    exchange: str = ""  # the library's code
    holding: InLibrary = InLibrary.MISSING
    filing: str | None = None  # the submission number of the filing that it is
    candidates: tuple[str, ...] = ()  # those of the filings that it may be
    basis: str = ""  # how it was matched, or why it is not needed
    files: tuple[str, ...] = ()  # the SHA-256s of its documents in the library
    dismissed: InLibrary | None = None  # what it would be, if its finding were not dismissed


@dataclass(frozen=True, slots=True)
class Coverage:
    """The days of receipt for which an exchange's lists were seen whole."""

    exchange: str
    spans: tuple[tuple[date, date], ...]  # for which all of them were; `date.min` is from the start
    unseen: tuple[Register, ...] = ()  # the lists of which no range was


@dataclass(frozen=True, slots=True)
class Docket:
    entries: tuple[Entry, ...]  # the latest first
    coverage: tuple[Coverage, ...] = ()


@dataclass(frozen=True, slots=True)
class Fetched:
    """One step of reading the docket."""

    status: str  # "added", "updated", "unchanged", "changed" (in the rules), "noted", "failed" or "progress"
    message: str
    record: str | None = None  # its number
