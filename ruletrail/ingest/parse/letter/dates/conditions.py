"""What a change must wait for, beyond the CFTC's own review: an approval, a launch, a vote."""

import re
from collections.abc import Iterator
from functools import lru_cache

from ruletrail.ingest.parse.letter.dates.cues import EFFECT
from ruletrail.ingest.parse.letter.dates.subjects import (
    Subject,
    clause_around,
    describes,
    is_past,
    subject_before,
)
from ruletrail.ingest.parse.letter.dates.times import periods_in
from ruletrail.model.text.dates import DATE, MONTH
from ruletrail.model.text.patterns import Patterns, Row

_STARTS = Patterns(
    *EFFECT.rows,
    Row(r"\b(?:go(?:es)? live|launch(?:ed)?|rolled out|introduced|activated|enabled)\b", "It will go live"),
    Row(r"(?<=not )(?:apply|be (?:applied|enforced|charged))\b", "The fee will not apply"),
)
_THE_CHANGE = (
    r"(?:them|it|(?:the|these|this|such) (?:[\w-]+ ){0,4}?(?:amendment|change|revision|rule|proposal)s?)"
)
# The change is not the subject of these, yet it is what starts.
_STARTS_THE_CHANGE = Patterns(
    Row(rf"\b(?:implement|launch|introduce|activate) {_THE_CHANGE}\b", "It will implement the rule changes"),
    Row(rf"\b(?:make|put) {_THE_CHANGE} (?:effective|into effect)", "It will make such changes effective"),
    Row(rf"\b(?:implementation|effectiveness) of {_THE_CHANGE}\b", "Implementation of the changes"),
    Row(
        r"(?:^|\b(?:the|their|its) )(?:implementation|effectiveness)(?= date| is| will)", "Implementation is"
    ),
    Row(r"\b(?:the|their|its) (?:\w+ )?effective date(?= is| will| of| for| may)", "The effective date will"),
)
_CONDITIONS = Patterns(
    Row(r"\b(?:subject to|pending|(?:contingent|condition\w+|depend\w+) (?:up)?on)\b", "subject to a vote"),
    Row(r"\b(?:if|unless|assuming|provided(?:, however,)? that|on condition)\b", "if testing is complete"),
    Row(r"\b(?:until|once|when|as soon as|upon|at such time|awaits?)\b", "once the system is ready"),
    Row(r"(?<!or )(?<!or, )\b(?:after|(?<!the )following)\b", "after the migration"),
    Row(
        r"\b(?:concurrent|simultaneous|coincid|in conjunction|in tandem)\w* with\b",
        "concurrently with the merger",
    ),
    Row(r"\b(?:on )?the (?:date|day) (?:on which|that|of)\b", "on the day on which the sale closes"),
    Row(r"\bthe later of\b", "on the later of the vote and the launch"),
)
_APPROVAL = r"(?:approv|consent|non-?objection|no-action|authori[sz]ation|ratif|\bvote|exemptive|sign-off)"
_NEEDS_APPROVAL = Patterns(
    Row(
        r"\b(?:subject to|pending|(?:contingent|condition\w+|depend\w+) (?:up)?on|awaits?|awaiting|"
        r"(?:still )?requires?"
        rf"|must (?:\w+ )?(?:be|receive))\b[^.;]{{0,70}}{_APPROVAL}[^,;]*",
        "subject to the SEC's approval",
    )
)
_OPENS_WITH_APPROVAL = Patterns(
    Row(
        rf"(?P<condition>{_CONDITIONS.pattern}[^,;]{{0,80}}{_APPROVAL}[^,;]{{0,80}}), [^,;]{{1,40}} will "
        r"(?:amend|adopt|delete|make)\b",
        "Upon the SEC's approval, the Exchange will amend Rule 5",
    )
)
# Every filing waits for these, so to say so is to set no condition.
_ROUTINE = Patterns(
    Row(r"\breview\b|\b40\.\d|\b5c\(c\)|\bwaiting period", "pending all relevant review periods"),
    Row(r"\bcertifi(?!es)|\bfil(?:ing|ed)\b|\bsubmi(?:ssion|tted)|\bletter\b|\bhereof", "upon filing"),
    Row(r"\b(?:Commission|CFTC)\b|\bstay(?:ed)?\b", "unless the Commission objects"),
    Row(r"\b(?:ten|10)(?: \(10\))?[- ](?:business[- ])?day", "after the 10 business day period"),
    Row(
        r"\b(?:open|opening|close|start) of (?:trading|business)|\b(?:trading|market) opens",
        "upon the open of trading",
    ),
    Row(r"\b(?:extend(?:s|ed)|renew(?:s|ed)|made permanent|otherwise)\b", "unless it is extended"),
)
_ANOTHER_BODY = Patterns(
    Row(
        r"\b(?:SEC|FCA|ESMA|Securities|Bank of|Federal Reserve|Authority|shareholders?)\b", "the SEC's review"
    ),
    Row(
        r"\b(?:other|all|any|necessary|required|regulatory) (?:\w+ ){0,2}approvals?\b",
        "all regulatory approvals",
    ),
    flags=0,
)
_GOES_ON = Patterns(
    Row(r",? (?:and|but) (?:will|shall|is|are|appl)", ", and will apply"),
    Row(r",? (?:which|so that|in order|because|to (?:allow|give))\b", ", so that members can prepare"),
    flags=0,
)
_NAMES_A_TIME = Patterns(
    Row(rf"{DATE}", "after May 1, 2026"),
    Row(rf"\b{MONTH} \d", "after May 1"),
    Row(r"\bend of\b", "until the end of June"),
    flags=0,
)
# The month names a contract, whose last day the letter does not give.
_EXPIRY = Patterns(
    Row(
        r"(?:after|following|upon|once|when|until) (?:the )?"
        rf"(?:(?:expir|settlement|delivery|last trad)[\w ]* (?:of|for|in) the {MONTH} \d{{4}}"
        rf"|{MONTH} \d{{4}} (?:[\w-]+ ){{0,4}}(?:expir|settle|deliver))",
        "following the expiry of the May 2026 contract",
    )
)
_APPLIES_ONCE = Patterns(
    Row(
        r"\b(?:appl(?:y|ies)|begins?|starts?)(?= (?:only )?(?:once|as soon as) (?!an? |per |each ))",
        "It applies once the",
    )
)


def awaited(text: str) -> bool:
    """Whether the sentence makes the start of the change wait for some event."""
    has_day = re.search(DATE, text)
    return any(not is_routine(words) or (_EXPIRY.match(words) and not has_day) for words in _conditions(text))


@lru_cache(maxsize=1)  # it is asked of one sentence several times running
def starts_change(text: str) -> tuple[re.Match[str], ...]:
    """The verbs by which the sentence says that the change starts."""
    return tuple(_starting_verbs(text))


def _starting_verbs(text: str) -> Iterator[re.Match[str]]:
    for verb in _STARTS.finditer(text):
        subject = subject_before(text, verb.start())
        has_object = verb[0] in ("implement", "implements")  # the change implements a regulation
        if subject and not (subject.old or has_object or is_past(text[: verb.end()])):
            yield verb
    for verb in _APPLIES_ONCE.finditer(text):
        # "The fee applies once the order is filled" tells how the rule works.
        if subject_before(text, verb.start()) == Subject():
            yield verb
    for verb in _STARTS_THE_CHANGE.finditer(text):
        if not describes(text[: verb.start()]) and not is_past(text[: verb.start()]):
            yield verb


def _conditions(text: str) -> Iterator[str]:
    for verb in starts_change(text):
        if re.search(r"\b(?:remains?|stays?|continues?(?: to be)?|be) $", text[: verb.start()]) and verb[
            0
        ].startswith("in "):
            continue  # how long it lasts, not when it starts
        first, last = clause_around(text, verb.start(), verb.end())
        goes_on = _GOES_ON.search(text, verb.end(), last)
        opening = _CONDITIONS.match(text) if text[:first].endswith(", ") else None
        within = _CONDITIONS.finditer(text, first, goes_on.start() if goes_on else last)
        for condition in filter(None, [opening, *within]):
            words = re.split(r"[;]|(?<!\d),(?! however| that)| or (?:up)?on ", text[condition.start() :])[0]
            yield from re.split(" (?:and|or) (?=the )", words) if "later of" in condition[0] else [words]
    if (opening := _OPENS_WITH_APPROVAL.match(text)) and not describes(text):
        yield opening["condition"]
    for need in _NEEDS_APPROVAL.finditer(text):
        subject = subject_before(text, need.start())
        # A rule may itself require an approval, so this verb needs an outside body to give it.
        is_a_term = "require" in need[0].split()[0] and not _ANOTHER_BODY.search(need[0])
        if subject and not subject.topic and not is_a_term and not is_past(text[: need.start()]):
            yield need[0]


def is_routine(condition: str) -> bool:
    """Whether the words wait for no more than every filing does."""
    if _ANOTHER_BODY.search(condition):
        return bool(re.search(r"\bCFTC (?:regulatory )?approval", condition))
    # A day or a length of time is accounted for on its own.
    is_time = _NAMES_A_TIME.search(condition) or any(periods_in(condition))
    is_of_the_start = re.search(r"\b(?:effective|implementation) date|\bth(?:at|is) date", condition, re.I)
    if (is_time or is_of_the_start) and not re.search(_APPROVAL, condition):
        return True
    return bool(_ROUTINE.search(condition))
