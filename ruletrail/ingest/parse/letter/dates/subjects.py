"""What a clause is about: the filing's change, a part of it, or someone else's doing."""

import re
from dataclasses import dataclass

from ruletrail.model.text.patterns import Patterns, Row

_REACH = 300  # characters before a verb in which its subject is sought

_PAST = Patterns(
    Row(r"\b(?:became|was|were|took|went|had|began|ha(?:s|ve) been)\b", "The rule became effective"),
    Row(r"\b(?:previously|originally)\b", "as originally scheduled"),
    Row(
        r"\b(?<!be )(?<!newly )(?<!currently )"
        r"(?:implemented|launched|commenced|listed|adopted|approved|expired)\b",
        "It adopted them",
    ),
)
PRESENT = Patterns(
    Row(r"\b(?:will|shall|is|are|(?<!was )(?<!were )to be|becomes?|takes?)\b", "It takes effect"),
    Row(r"\b(?:hereby|now|intends?|plans?|proposes?|certif(?:y|ies|ying)|submits?)\b", "It intends to list"),
)
_WAS_TOLD = Patterns(
    Row(
        r"\b(?:said|stated|announced|indicated|advised|notified|informed|told)(?: [\w-]+){0,3} that "
        r"[^;]{1,60} would\b",
        "A notice said that the change would",
    ),
    flags=0,
)

_THEIRS = Patterns(
    Row(
        r"\b(?:Commission|CFTC|SEC|provider|administrator)(?:'s)? (?:\w+ )?"
        r"(?:rules?|rulemaking|regulations?|order|amendments?|changes?|methodology)\b(?!s? ?§? ?\d)",
        "The Commission's final rule",
    ),
    Row(r"\b(?:index|indices|methodology)(?= (?:change|will|is|are|takes?)\b|, which)", "The index will"),
    Row(r"\b(?:statute|law|directive|(?:new|final) regulations?)\b", "The new regulation"),
    Row(
        r"\ba (?:\w+ )?(?:change|amendment|rule|decision) (?:made |announced |adopted )?by\b",
        "a change by the publisher",
    ),
)
_OURS = Patterns(
    Row(
        r"\b(?:amendments?|changes?|revisions?|rules?|submission|filing|exchange|we|contracts?|futures"
        r"|program)\b",
        "the amendments",
    )
)
_NOT_THIS_FILING = Patterns(
    Row(r"\b(?:a test|testing (?:will|begins|starts)|mock)\b", "It will hold a test of the implementation"),
    Row(
        r"\b(?:(?:previously|earlier|separately) (?:filed|certified|submitted)|"
        r"(?:filed|certified|submitted) an? (?:related|separate|companion))\b.*\b(?:which|that)\b[^,]*$",
        "It filed a related amendment, which takes effect",
    ),
    Row(r"\bfor (?:example|instance)\b", "For example, a trade made on May 1"),
    Row(
        r"\b(?:from|against|to|with|of) the (?:\w+ )?(?:version|edition)\b[^,;]*$",
        "how it differs from the version effective",
    ),
)
# A letter also describes its rules, in which suspensions and limits take effect and expire too.
_DESCRIBES = Patterns(
    Row(r"^Under\b", "Under the amended rule, a halt is effective at once"),
    Row(
        r"^(?:Currently|At present|Today),? (?!the Exchange)",
        "At present, the limit stays in place until noon",
    ),
    Row(r"\b(?:provid|stat|specif|clarif)\w* that\b", "The rule provides that a halt expires"),
    Row(
        r"(?:^|[,;] |that |and )(?:[Aa]ny|[Ee]ach)\b(?! (?:of the )?(?:amendment|change)s?\b)",
        "Any suspension takes effect",
    ),
    Row(r"\b[Aa]n? (?!Sunday)\w+ (?:is|will|shall|becomes|takes)\b", "so a halt takes effect"),
    flags=0,
)
_EMPOWERS = Patterns(
    Row(r"\b(?:lets|(?:allow|permit|require|authorize|enable)s?|may)\b", "The rule lets it set limits"),
    flags=0,
)
_SECOND_VERB = Patterns(
    Row(
        r"^(?:The|These|This)\b(?:(?! that | which ).)* and (?:will|shall) (?:\w+ ?){0,3}$",
        "The rules require a report and will take effect",
    ),
    flags=0,
)
_OPENING_CLAUSE = re.compile(
    r"^(?:Because|Since|As|Although|While|Given|To|In order to) [^;]*?, (?=(?:the|these|this|it|they)\b)"
)

_ASIDE = re.compile(
    r" \([^()]*\)|,? (?:however|therefore|accordingly),?|, "
    r"(?:which|if|as|once|unless|other than|except|apart from|including|together with|originally"
    r"|consisting of|comprising|covering) [^,]*,",
    re.I,
)
_AUXILIARIES = re.compile(
    r"(?:,? (?:will|shall|would|is|are|to|be|become|becomes|not|also|only|then|now|automatically|initially"
    r"|each"
    r"|both|all|made|remain|remains|stay|continue|continues|expected|intended|scheduled|set|due"
    r"|temporary and))* ?$"
)
_OPENS_CLAUSE = re.compile(
    r"(?:[;:,]|\b(?:and|but|that|while|when|time|point|after which|thereafter)) "
    r"(?=(?:the|these|this|those|they|it|all|such|its|we)\b)|[;:] |(?:, (?:and|but)| that) (?=Rule|Chapter)"
)
_FINITE_VERB = Patterns(
    Row(
        r" (?:will|shall|is|are|takes?|becomes?|appl(?:y|ies)|took|became|was|were)\b",
        "The rule takes effect",
    ),
    flags=0,
)
_ALL_OF_IT = (
    "amendment|change|revision|modification|update|rule|rulebook|submission|filing|certification|action"
    "|provision|text|proposal|measure"
)
_KINDS_OF_CHANGE = (
    "waiver|relief|pilot|trial|program|programme|holiday|discount|reduction|increase|suspension|exemption"
    "|promotion|period|term|phase"
)
_TERMS = (
    "fee|rate|limit|level|threshold|requirement|schedule|hours|size|tick|increment|rebate|incentive|charge"
    "|surcharge|minimum|maximum|margin|price|cap"
)
_NOUN_PHRASE = Patterns(
    Row(
        rf"(?:^|\b(?:the|these|this|those|such|all|both|its|a(?= temporary)|an(?= emergency)) )(?!an? )"
        r"(?P<words>(?:(?!of |to |for |in |the |an? )[\w$.'-]+ ){0,5}"
        rf"(?:{_ALL_OF_IT}|{_KINDS_OF_CHANGE}|{_TERMS})s?)"
        r"(?P<tail> (?:to|of|in|for|on|under|set|described|made|contained"
        r"|relating|concerning|regarding) .*)?$",
        "the fee waiver for new members",
    )
)
_WHOLE = Patterns(
    Row(
        r"(?:they|it|these|this|(?:(?:new|amended|revised|the) )?(?:rule|chapter|paragraph)s? [\d(].*)",
        "amended Rule 5",
    ),
    Row(r"(?:phase|stage) (?:\d|[IV]+|one|two|three)", "Phase 2"),
)
_OLD = Patterns(
    Row(
        r"\b(?:current|existing|present|prior|previous|former|original|old|standard|regular)\b",
        "the current fee",
    )
)
_MENTIONS_CHANGE = Patterns(
    Row(
        rf"\b(?:the|these|this|that|such|both|all) (?:(?!of |for |to |in |and )[\w$.-]+ ){{0,3}}"
        rf"(?:{_ALL_OF_IT}|{_KINDS_OF_CHANGE}|{_TERMS})s?\b",
        "Members will pay the delivery fee",
    ),
    Row(
        r"\b(?:the|its|these|this) (?:new|revised|amended|updated|proposed|reduced)\b",
        "the new hub",
    ),
    Row(r"\bthe (?:high|low|short|long|larg|small|wid|narrow|tight|earli|lat)er\b", "the shorter window"),
    Row(
        r"\b(?:the|this|that) (?:\w+ )?(?:date|timetable|timing|timeline|roll-?out|start|launch)\b",
        "This timetable",
    ),
    Row(r"^(?:They|It|This|These|Nothing|Implementation|Enforcement|Go-live)\b", "They will follow"),
    Row(r"\b(?:Rule|Chapter|paragraph)s? [\d(]", "Rule 5 will follow"),
    Row(
        r"\b(?:Exchange|Company|Clearing ?house|we|(?-i:[A-Z]{3,6})) (?:will|shall|intends|plans|expects)\b",
        "LFX will switch over",
    ),
)
_SAYS_NOTHING = re.compile(  # of which change is meant
    rf"\b(?:(?:{_ALL_OF_IT})s?|the|these|this|proposed|temporary|emergency|foregoing|above|amended|revised"
    r"|new"
    rf"|attached|reduced|lower|higher|increased|remaining|other|\S*\d\S*)\b|{_OLD.pattern}",
    re.I,
)


@dataclass(frozen=True, slots=True)
class Subject:
    """The filing's change, as the subject of a verb."""

    topic: str = ""  # "fee" for "the fee change"; empty if it means all of the change, or cites its rules
    old: bool = False  # "the current fee": what the change replaces


def is_past(clause: str) -> bool:
    """Whether the clause's last verb is in the past."""
    past = list(_PAST.finditer(clause))
    return bool(past) and not PRESENT.search(clause, past[-1].end())


def was_told(words: str) -> bool:
    """Whether the words recall what was once announced, which may no longer hold."""
    return bool(_WAS_TOLD.search(words))


def is_anothers(clause: str) -> bool:
    """Whether what takes effect is a regulator's or an index provider's doing, or only an example."""
    if _NOT_THIS_FILING.search(clause):
        return True
    theirs = list(_THEIRS.finditer(clause))
    if not theirs:
        return False
    ours = [m for m in _OURS.finditer(clause) if not any(t.start() <= m.start() < t.end() for t in theirs)]
    is_relative = re.search(r"\b(?:which|that)\b[^,]*$", clause)
    return not ours or bool(is_relative and ours[-1].start() < theirs[-1].start())


def describes(words: str) -> bool:
    """Whether the words, up to a verb, say what a rule provides and not what the filing does."""
    main = _OPENING_CLAUSE.sub("", _ASIDE.sub("", words))
    # In "The amendments require a report and will take effect", the second verb is the filing's again.
    return bool(_DESCRIBES.search(main) or (_EMPOWERS.search(main) and not _SECOND_VERB.match(main)))


def mentions_change(text: str) -> bool:
    """Whether a sentence speaks of the change, or of what the filer will do, in any part of speech."""
    return bool(_MENTIONS_CHANGE.search(text))


def clause_around(text: str, start: int, end: int) -> tuple[int, int]:
    """Where the clause that holds some words begins and ends. An opening phrase goes with its clause."""
    bounds = list(_OPENS_CLAUSE.finditer(text))
    first = max((bound.end() for bound in bounds if bound.end() <= start), default=0)
    later = (b.start() for b in bounds if b.start() >= end and _FINITE_VERB.search(text, first, b.start()))
    return first, next(later, len(text))


def subject_before(text: str, verb: int) -> Subject | None:
    """The subject of the verb that starts there, if it is the filing's change or a part of it."""
    before = text[max(verb - _REACH, 0) : verb]
    if is_anothers(before) or describes(before):
        return None
    words = _subject_words(_AUXILIARIES.sub("", _ASIDE.sub("", before), count=1))
    if _WHOLE.fullmatch(words):
        is_the_speaker = words == "it" and " that it " in before  # Harbor has announced that it will cease
        return None if is_the_speaker else Subject()
    phrase = _NOUN_PHRASE.search(words)
    is_object = phrase and re.search(r"\b(?:of|to|for|in|on|under|by|with) $", words[: phrase.start()])
    if not phrase or is_object:
        return None
    return Subject(_topic(phrase["words"], phrase["tail"] or ""), bool(_OLD.search(phrase["words"])))


def _subject_words(before: str) -> str:
    if before.endswith((" and", " but")):  # a second verb of the same subject
        verb = _FINITE_VERB.search(before)
        before = before[: verb.start()] if verb else before.rpartition(" ")[0]
    elif before.endswith((" which", " that")):
        before = re.sub(r"^.*\b(?=amendments? to )", "the ", before.rpartition(" ")[0])
    return re.sub(r"^(?i:each|all|both) of ", "", _OPENS_CLAUSE.split(before)[-1].strip(" ,"))


def _topic(words: str, tail: str) -> str:
    if re.search(r"\b(?:Rule|Chapter)s? \d", f"{words}{tail}"):
        return ""
    named = re.match(r" (?:to|relating to|concerning|regarding) the ([a-z ]+)$", tail)
    telling = _SAYS_NOTHING.sub("", f"{words} {named[1]}" if named else words).lower().split()
    specific = [word for word in telling if not re.fullmatch(rf"(?:{_KINDS_OF_CHANGE})s?|\W+", word)]
    return " ".join(specific or telling)
