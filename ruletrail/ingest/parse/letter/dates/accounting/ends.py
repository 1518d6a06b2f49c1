"""Words that make a change temporary, where no last day was read."""

from ruletrail.ingest.parse.letter.dates.accounting.timing import (
    LASTS,
    STOPS,
)
from ruletrail.ingest.parse.letter.dates.accounting.used import Used
from ruletrail.ingest.parse.letter.dates.hedges import FILER_MAY_END
from ruletrail.ingest.parse.letter.dates.subjects import (
    describes,
    is_anothers,
    is_past,
    subject_before,
)
from ruletrail.ingest.parse.letter.dates.times import moments_in, periods_in
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.rules import Basis
from ruletrail.model.text.patterns import Patterns, Row

_TEMPORARY = Patterns(
    Row(
        r"\btemporary (?:\w+ ){0,2}(?:amendment|rule|change|waiver|reduction|increase|suspension|measure)",
        "a temporary fee waiver",
    ),
    Row(
        r"\b(?:is|are|will|to|hereby) temporarily\b|\btemporarily \w+(?:s|ing)\b",
        "It is temporarily raising the limit",
    ),
    Row(
        r"\bon an? (?:temporary|pilot|trial|interim) basis\b|\b(?:as|for) an? "
        r"(?:pilot|trial|limited (?:time|period))\b",
        "on a pilot basis",
    ),
    Row(
        r"\b(?:amendment|change|rule|they|it|waiver)s? (?:is|are|will be) (?:only )?temporary\b",
        "They are temporary",
    ),
    Row(r"\buntil further notice\b", "until further notice"),
)
_SAYS_HOW_LONG = Patterns(
    Row(
        r" (?:only )?(?:until|through|while|during|for (?!all|any|each|those)|[as][os] long as)",
        " only until the floor reopens",
    ),
    flags=0,
)
_SAYS_WHEN_OVER = Patterns(
    Row(
        r"(?: to [^,;]{1,40}?)?(?: automatically| only)? "
        r"(?:upon|when|once|if|after|following|at the|on (?:the|its|their|a|\d+))\b",
        " to $1 automatically when volume recovers",
    ),
    flags=0,
)
_OR_SOONER = Patterns(
    Row(
        r"\b(?:earlier of|later of|whichever|or,? (?:if )?(?:earlier|sooner|until|when|upon))\b",
        "or, if earlier, the launch",
    ),
    flags=0,
)
_NOT_THIS_ONE = Patterns(
    Row(r"\bpermanent", "It makes the temporary rule permanent"),
    Row(
        r"\b(?:remov|delet|eliminat|end|rescind|terminat)\w* (?:\w+ ){0,2}temporary",
        "It deletes the temporary rule",
    ),
    Row(r"\b(?:not|authority|power|ability)\b.*\btemporar", "its authority to adopt a temporary rule"),
)


def leaves_end_open(sentence: Sentence, used: Used) -> bool:
    """The change is called temporary, or is said to last or stop, and no last day was read for it."""
    text = sentence.text
    has_end = any(when.ends for when in used.dates)
    if not has_end and _calls_it_temporary(sentence, used):
        return True
    if _is_only_the_latest_end(text, used):
        return True
    for verbs, complement in ((LASTS, _SAYS_HOW_LONG), (STOPS, _SAYS_WHEN_OVER)):
        for verb in verbs.finditer(text):
            subject = subject_before(text, verb.start())
            if not subject or subject.old or is_past(text[: verb.end()]) or " not " in text[: verb.end()]:
                continue
            rest = text[verb.end() :]
            is_timed = bool(moments_in(rest, used.filed)) or (has_end and any(periods_in(rest)))
            may_end_sooner = _OR_SOONER.search(rest) and not (has_end and FILER_MAY_END.search(rest))
            if may_end_sooner or (complement.match(rest) and not is_timed):
                return True
    return False


def _is_only_the_latest_end(text: str, used: Used) -> bool:
    """The last day was read from "until the earlier of D or ...", and the filer does not control the rest."""
    rest = text.partition(" the earlier of ")[2]
    last_days = {when.ends for when in used.dates}
    is_read = any(moment.last in last_days for moment in moments_in(rest, used.filed))
    return is_read and not FILER_MAY_END.search(rest)


def _calls_it_temporary(sentence: Sentence, used: Used) -> bool:
    temporary = _TEMPORARY.search(sentence.text)
    if not temporary or _NOT_THIS_ONE.search(sentence.text):
        return False
    before = sentence.text[: temporary.start()]
    is_history = is_past(before) and not used.quotes(sentence, *Basis)
    return not (is_history or is_anothers(before) or describes(before))
