"""Names of exchanges in text, and the code that each goes by."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ruletrail.model.filing import Exchange
from ruletrail.model.text.typography import plain

# Code, name, then other and former names.
_KNOWN = (
    ("IFUS", "ICE Futures U.S., Inc.", "ICE Futures US"),
    ("ICUS", "ICE Clear U.S., Inc."),
    ("ICC", "ICE Clear Credit LLC"),
    ("ICEU", "ICE Clear Europe Limited"),
    ("IST", "ICE Swap Trade, LLC"),
    ("CFE", "Cboe Futures Exchange, LLC"),
    ("CME", "Chicago Mercantile Exchange Inc."),
    ("CBOT", "The Board of Trade of the City of Chicago, Inc.", "Chicago Board of Trade"),
    ("NYMEX", "New York Mercantile Exchange, Inc."),
    ("COMEX", "Commodity Exchange, Inc."),
    ("KCBT", "The Board of Trade of Kansas City, Missouri, Inc.", "Kansas City Board of Trade"),
    ("MGEX", "Minneapolis Grain Exchange, LLC", "MIAX Futures Exchange"),
    ("COIN", "Coinbase Derivatives, LLC", "LMX Labs", "FairX"),
    ("KALSHI", "KalshiEX LLC"),
    ("NODAL", "Nodal Exchange, LLC"),
    ("NODALCLEAR", "Nodal Clear, LLC"),
    ("NADEX", "North American Derivatives Exchange, Inc.", "HedgeStreet"),
    ("NYSELIFFE", "NYSE Liffe US LLC", "NYSE Liffe"),
    ("NFX", "Nasdaq Futures, Inc.", "NASDAQ OMX Futures Exchange"),
    ("OCX", "OneChicago, LLC"),
    ("ERIS", "Eris Exchange, LLC", "Cboe Digital Exchange"),
    ("SMFE", "Small Exchange, Inc."),
    ("BTNL", "Bitnomial Exchange, LLC"),
    ("LEDGERX", "LedgerX LLC"),
    ("LCH", "LCH Limited", "LCH.Clearnet Limited"),
    ("LCHSA", "LCH SA", "Banque Centrale de Compensation"),
    ("OCC", "The Options Clearing Corporation"),
    ("BSEF", "Bloomberg SEF LLC"),
)

_FORM = (  # but not the "Co" of "Co-chair"
    r"(?i:L\.?L\.?C|Inc|Incorporated|Ltd|Limited|L\.?L?\.?P|Corp|Corporation|Co|plc|AG|GmbH|N\.A)(?!-\w)"
)
# What marks a line as a notice of ownership, with an example. Its company may be a parent or a printer.
NOTICES = (
    (r"copyright(?:ed)?", "Copyright Tarn Futures Exchange, Inc."),
    (r"(?:registered )?(?:trade|service) ?marks?", "A Registered Trademark of the Tarn Futures Exchange"),
    (r"(?:all )?rights reserved", "All Rights Reserved Tarn Futures Exchange"),
    (r"(?:property|courtesy) of", "Property of Tarn Futures Exchange"),
    (r"proprietary", "Proprietary Tarn Futures Exchange Information"),
)
_NOTICE = re.compile(rf"©|\b(?i:{'|'.join(pattern for pattern, _ in NOTICES)})\b")
_SENTENCE = re.compile(r" (?:shall|may|must|will|is|are|means) ")
# Capitalised words that are never part of a name, and so end one.
_NOT_NAMES = (
    "the|a|an|re|dear|this|these|by|via|on|to|for|in|at|as|from|with|under|pursuant|i|we|our|its"
    "|and|of|rules?"
    "|rulebook|chapters?|regulations?|sections?|submissions?|(?:self-)?certifications?"
    "|notifications?|notices?"
    "|amendments?|amended|exhibit|appendix|filing|organi[sz]ation|cftc|counsel|officer|president|secretary"
    "|director|accordingly|effective|withdrawal|bylaws|page|contents|confidential"
)
_WORD = (
    rf"(?!(?i:{_NOT_NAMES})(?![\w-]))(?!{_FORM}\b)"
    r"(?:(?:[A-Z]\.){2,3}|St\.|[a-z\d]{0,4}[A-ZÀ-Þ]\w{0,30}(?:[-.]\w{1,30})?)"
)
_RUN = re.compile(
    rf"(?<![\w.-])(?P<words>{_WORD}(?:(?: (?i:of the|of|and|&))? {_WORD}){{0,9}})"
    rf"(?P<form>,? {_FORM}\b(?:(?<![CPGdn])\.|(?<=Ltd)\.|(?<=\.[CP])\.)?)?"
)
_VENUE = re.compile(
    r"(?<!the)(?<!of)(?<!and)(?<!foreign) "
    r"(?:Exchange(?! Act| Commission)|SEF|Board of Trade|Clearing ?house)\b",
    re.I,
)
# After a run of capitalised words, these show that it is a filer's name.
_ACTS = re.compile(r",? (?:hereby|(?:self-)?certifies|submits|(?i:rulebook))\b")
_MARKET = re.compile(  # alone on a line: Polar Derivatives Market
    rf"(?!(?i:designated))((?:{_WORD} ){{1,4}}(?i:markets?|derivatives|clearing))(?: (?i:rules))?"
)
_TRADES = re.compile(r"Exchange|Futures|Derivatives|Markets?\b|Clear|SEF|Swap|Trad(?:e|ing)", re.I)
_DEFINITION = re.compile(r"(?:,? (?:d/b/a|doing business as) [^()]{1,60})? ?\(([^()]{1,160})\)")
_ROLES = re.compile(
    r"(?:the )?(?:Exchanges?|DCMs?|DCO|SEF|SDR|Company|Corporation|Facility|Clearing ?House|Platform|Market"
    r"|we|us|our)",
    re.I,
)
_NO_FILER = re.compile(r"\b(?:Act|Commission|Principles?|Contract Markets?|Clearing Organization)$", re.I)
_LONGEST_CODE = 12


@dataclass(frozen=True, slots=True)
class Name:
    """A company as some text names it."""

    name: str
    start: int
    end: int  # past the parenthesis that defines its short names
    shorts: tuple[str, ...] = ()
    role: bool = False  # defined as "the Exchange" or the like

    @property
    def known(self) -> Exchange | None:
        return _BY_KEY.get(_key(self.name))

    @property
    def is_venue(self) -> bool:
        return bool(self.known or self.role or _TRADES.search(self.name))


def exchange_key(name: str) -> str:
    """The same for every spelling of one name: "ICE Futures U.S.®, Inc." and "ICE FUTURES US"."""
    known = _BY_KEY.get(_key(name))
    return _key(known.name if known else name)


def find_exchange(text: str, submission: str = "") -> Exchange | None:
    """The exchange or clearing house that the text names, as on a rulebook's cover.

    A title counts before a notice of ownership, and that before a sentence, which may speak of anyone.
    """
    lines = [plain(line.replace("®", "").replace("™", "")) for line in text.splitlines()]
    lines.sort(key=lambda line: (is_passing_mention(line), bool(_NOTICE.search(line))))
    names = [name for line in lines for name in find_names(line) if name.is_venue or not _NOTICE.search(line)]
    best = next((name for name in names if name.is_venue), names[0] if names else None)
    if not best and (alone := next(filter(None, map(_MARKET.fullmatch, lines)), None)):
        best = Name(alone[1], 0, alone.end(1))
    return exchange_of(best, submission) if best else None


def is_passing_mention(line: str) -> bool:
    """Whether a company named on this line may be any other than the one whose document it is."""
    return bool(_SENTENCE.search(line)) and not _NOTICE.search(line)


def is_made_up(exchange: Exchange) -> bool:
    """Whether the code is no more than the initials of the name."""
    return bool(exchange.name) and exchange.code == _initials(exchange.name)


def exchange_of(name: Name, submission: str = "") -> Exchange:
    """A known filer's code; else the short name defined, the submission's prefix, or the initials."""
    if name.known:
        return name.known
    codes = [*sorted(map(_code, name.shorts), key=lambda code: code not in name.shorts), prefix(submission)]
    return Exchange(next(filter(None, codes), "") or _initials(name.name), name.name)


def known_exchange(code: str) -> Exchange | None:
    return _BY_KEY.get(_key(code))


def prefix(submission: str) -> str:
    """CFE in "CFE-2021-006", and OCC in "SR-OCC-2020-001"."""
    match = re.match(r"(?:SR-)?([A-Z]{2,10})[-_ ]?\d", submission.upper())
    return match[1] if match else ""


def find_names(text: str) -> Iterator[Name]:
    """Each company on a line: a known one, one with a legal form or short name, or an "X Exchange"."""
    at = 0
    text = _NOTICE.sub(lambda notice: notice[0].lower(), text)  # its words are no part of a name
    while run := _RUN.search(text, at):
        words, at = run["words"], run.end()
        # "CME and CBOT" are two; "Grain and Oilseed Exchange" is one.
        left = re.split(r" (?:and|AND) ", words)[0]
        if left != words and (_whole_name(left) == left or left.isupper() != words.isupper()):
            words, at = left, run.start() + len(left)
        elif run["form"]:
            words = run[0]
        definition = _DEFINITION.match(text, at)
        quoted = re.findall(r'"([^"]{1,40}?)[,.]?"', definition[1]) if definition else []
        if definition and not quoted and re.fullmatch(r"(?:the )?[A-Z]\w{1,11}", definition[1]):
            quoted = [definition[1].removeprefix("the ")]
        role = any(_ROLES.fullmatch(short) for short in quoted)
        acts = _ACTS.match(text, definition.end() if definition else at) and (quoted or _TRADES.search(words))
        name = words if role or acts or (run["form"] and words == run[0]) else _whole_name(words)
        if not name or _NO_FILER.search(name) or _ROLES.fullmatch(name):
            continue
        if definition and name == words:
            at = definition.end()
            yield Name(name, run.start(), at, tuple(s for s in quoted if not _ROLES.fullmatch(s)), role)
        else:
            yield Name(name, run.start(), run.start() + len(name))


def _whole_name(words: str) -> str:
    """The start of a run of capitalised words, as far as it is a name even without a legal form."""
    pieces = words.split()
    venues = list(_VENUE.finditer(words))
    if venues and _key(words) not in _BY_KEY:
        return words[: venues[-1].end()]
    for count in range(len(pieces), 0, -1):
        start = " ".join(pieces[:count])
        # "Commodity Exchange Act" and "CME Group" only begin like an exchange.
        if _key(start) in _BY_KEY and pieces[count : count + 1] not in (["Act"], ["ACT"], ["Group"]):
            return start
    return ""


def _key(name: str) -> str:
    name = re.sub(rf"(?:,? {_FORM}\.?)+$", "", plain(name.replace("™", "")).replace("&", " and "))
    return "".join(word for word in re.findall(r"[^\W_]+", name.casefold()) if word != "the")


def _code(short: str) -> str:
    words = [word for word in short.split() if not re.fullmatch("(?i)the|exchange|futures", word)]
    code = re.sub(r"[\W_]", "", "".join(words)).upper()
    return code if 1 < len(code) <= _LONGEST_CODE else ""


def _initials(name: str) -> str:
    words = re.sub(rf",? {_FORM}\.?$", "", name).replace(".", "").split()
    words = [word for word in words if word.lower() not in ("of", "the", "and", "&")] or [name]
    letters = "".join(word if word.isupper() and not name.isupper() else word[0] for word in words).upper()
    # Initials must not hand a stranger the rulebook of a known exchange.
    return letters if len(words) > 1 and _key(letters) not in _BY_KEY else words[0].upper()[:_LONGEST_CODE]


_BY_KEY = {_key(spelling): Exchange(entry[0], entry[1]) for entry in _KNOWN for spelling in entry}
