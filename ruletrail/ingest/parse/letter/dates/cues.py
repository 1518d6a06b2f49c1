"""The words that make a date an effective date, and those that make it the date of something else."""

import re
from datetime import date
from enum import IntEnum

from ruletrail.ingest.parse.letter.dates.subjects import is_anothers, is_past, subject_before, was_told
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.part40.business_days import DAY
from ruletrail.model.text.dates import DATE, FoundDate
from ruletrail.model.text.patterns import Patterns, Row

RECENT = 31 * DAY  # before the letter: an older date in the past tense is history
_NEXT_TO = 50  # characters before a date in which a phrase that leads straight to it is sought
_VERB_FOLLOWS = 200  # characters after a date that opens its sentence


class Weight(IntEnum):
    """Of several statements about the same rules, only the weightiest count."""

    HINT = 1  # "during the week of D"; "the amendments became effective on D"; "it said they would"
    OPEN = 2  # no day is named: "ten business days after filing", "to be announced"
    LAUNCH = 3  # "will list the contract on D"
    EFFECT = 4  # "will become effective on D"


EFFECT = Patterns(
    Row(r"\beffective(?= date)", "The effective date is"),
    Row(
        r"(?<!cost-)(?<!\ban )(?<!more )\beffective(?:ness)?\b(?! "
        r"(?:risk|means|way|market|surveillance|and|(?:in|at) \w+ing))",
        "It will become effective",
    ),
    Row(r"\boperative\b|\bimplement\w*", "It intends to implement them"),
    Row(r"\bwith immediate effect\b", "It moved the limit with immediate effect"),
    Row(
        r"\b(?:(?:takes?|taking|took|in|with|have|has)|(?:(?:go|come|enter)e?s? )?into) (?:effect|force)\b",
        "They take effect",
    ),
)
_PROGRAM = r"(?:program|programme|pilot|waiver|promotion|fee holiday)"
LAUNCH = Patterns(
    Row(r"\b(?:(?:de)?list(?:ed|ing)?|launch\w*|available for trading|first trad\w+)\b", "It will list them"),
    Row(
        r"\b(?:commenc\w+|begin\w*|start\w*|appl(?:y|ies)|go(?:es)? live|will run)\b", "The lower fee applies"
    ),
    Row(r"^(?:Phase|Stage|Step) \w+(?=:| \(| -)", "Phase 2 (May 1): Rule 5"),
    Row(r"^(?:\w+ )?(?:Term|Period)(?=:)", "Program Term: May 1 - June 30"),
    Row(
        rf"\b(?:(?:term|duration) of th(?:e|is) (?:\w+ ){{0,3}}{_PROGRAM}|{_PROGRAM}(?:'s)? (?:term|period))"
        r"(?= (?:is|will be|shall be|runs)\b)",
        "The term of the program is",
    ),
    Row(r"\b(?:for the period|as of)\b", "a rule for the period"),
    Row(r"\b(?:is making|will make) (?:\w+ )?changes?\b", "It will make these changes"),
    Row(r"\b(?:amendments?|changes?)\b[^.;]{0,60} (?:is|are) scheduled\b", "The change is scheduled"),
    Row(r"\bwill (?:be (?:amended|made|adopted)|adopt|amend)\b", "The rule will be amended"),
    Row(r"\b(?:plans|intends|proposes) to (?:adopt|amend|make)\b", "It plans to adopt the rule"),
    Row(r"\b(?:will (?:be )?|is )(?:temporarily )?(?:waiv|suspend)(?:e|ed|ing)?\b", "It will waive the fee"),
    Row(r"\bwill be (?:\$[\d.]*\d|(?:reduced|lowered|increased|raised)\b)", "The fee will be $2"),
    Row(r"\b(?:is|are|be) (?:delayed|deferred)\b", "Rule 5 is deferred"),
)
# Anything can be the subject of these, so they count only if the change is.
_ARRIVES = Patterns(
    Row(
        r"\b(?:follows?|occurs?|(?:be|is|are) (?:introduced|rolled out|activated|enabled))"
        r"(?= (?:on|from)(?: or \w+)?(?: trade date)? $)",
        "The second phase will follow on ",
    )
)
_DONE = Patterns(
    Row(r"\b(?:amend|revis|updat|correct|chang|add|delet|remov|adopt|modifi)ed\b", "It revised Rule 5"),
    Row(
        r"\bmade (?:[\w-]+ ){0,3}(?:amendment|revision|update|correction|change|modification)s?\b",
        "It made a clerical correction",
    ),
    Row(r"\btook emergency action", "The Board took emergency action"),
)

# What stands straight before a date that goes with a verb.
_TIES = Patterns(
    Row(r"\b(?:on|of|for|from|after|before|about|than|by|between|until|with|and)(?: the)? ?$", "as of the "),
    Row(r"\b(?:effective|effect|is|be|beginning|starting|commencing)(?: the)? ?$", "will be effective "),
    Row(r"\b(?:dates?|day|session|period|evening|business)(?: the)? ?$", "for trade date "),
    Row(r"\b(?:[CE][SD]?T|time|[ap]\.m\.)(?: the)? ?$", "at 5:00 p.m. CT "),
    Row(r"[:,(-](?: the)? ?$", "Effective Date: "),
    Row(r"\b(?:effective|implementation) date to $", "It has moved the effective date to "),
    Row(r"\bretroactive(?:ly)? to $", "effective retroactive to "),
)
# Between the verb and a date, these make it the date of something else.
_BREAKS = Patterns(
    Row(r"\b(?:dated|filed|submitted|published|announced|issued|approved|adopted)\b", "a notice dated"),
    Row(
        r"\b(?:(?:filing|submission|receipt) date|date of (?:filing|receipt)) ?(?:of|is)? $",
        "a filing date of ",
    ),
    Row(r"\bexpir\w++(?![^,]{0,40}review)|\b(?:until|through(?! the)|ending)\b", "contracts expiring on"),
    Row(r"\b(?:will|shall) (?:lapse|terminate|cease|sunset|revert|end)\b", "and will lapse on"),
    Row(r"\b(?:lapses|terminates|ceases|reverts)\b", "and lapses on"),
    Row(
        r"\b(?:holiday|falls?|since|because|meeting|comments?|notice of|rather than|instead of)\b",
        "after the meeting on",
    ),
    Row(r"\b(?:that|which) (?:was|were)\b", "a plan that was set for"),
    Row(r"\bcompliance date\b", "a regulation whose compliance date is"),
    Row(
        r"\b(?:expiration|settlement|delivery|maturity)(?: dates?)? (?:of(?![^,]{0,40}review)|on|after)\b",
        "with a delivery date after",
    ),
)
_NOT_UNTIL = Patterns(
    Row(
        r"\bnot (?:take effect|go into effect|be(?:come)? (?:effective|operative|implemented)|apply) until"
        r"(?: trade date)? $",
        "It will not take effect until ",
    ),
    Row(
        r"\bnot (?:begin|start) (?:\w+ ){1,6}until(?: trade date)? $",
        "It will not begin to charge the fee until ",
    ),
    Row(r"\b(?:delayed|deferred) until(?: trade date)? $", "Its implementation is deferred until "),
)
_OPENS_SENTENCE = Patterns(
    Row(
        r"(?:^|\bthat,? )(?:on|as of|from|beginning|starting|commencing|not? (?:sooner|earlier|later) than)?"
        r"(?: or (?:about|after|around))?(?: on| with)?(?: trade date)? ?$",
        "Beginning on trade date ",
    )
)
_NAMED_AFTERWARDS = Patterns(
    Row(r' \((?:the )?"(?:effective|implementation) date"\)', 'May 1 (the "Effective Date")'),
    Row(
        r",? (?:is|will be|as) the (?:\w+ )?(?:effective|implementation) date", "May 1 is the effective date"
    ),
    Row(r" for (?:their |its )?(?:implementation|go-live)(?=[,.;])", "It is targeting May 1 for go-live."),
)
_PROMISES = Patterns(
    Row(r"\b(?:will|shall|hereby|amendments? (?:is|are))\b[^,]{0,60}$", "The change will be effective"),
    Row(r"\bretroactive\w*\b[^,]{0,60}$", "It is retroactively effective"),
)
_WEEK_OF = Patterns(Row(r"\bweek (?:of|ending|ended|beginning) $", "during the week of "))
_THESE_CHANGES = Patterns(
    Row(r"(?:The|These|This) (?:rule )?(?:amendments?|changes?) ", "These rule changes took effect"), flags=0
)
_ANOTHER_EFFECTIVE_DATE = Patterns(
    Row(rf"\beffect\w*[^.;]{{0,30}}{DATE}", "effective on May 1, 2026"), flags=0
)
_BEFORE = Patterns(Row(r"\b(?:prior to|(?<!or )before)\b", "prior to May 1"), flags=0)
_DENIED = Patterns(Row(r"\b(?:not|no longer|ceases? to)(?: \w+){1,3}$", "will not take effect"), flags=0)
_SETS_A_FLOOR = Patterns(Row(r"\b(?:before|prior to|than)\b", "no sooner than"), flags=0)


def weigh(sentence: Sentence, found: FoundDate, filed: date | None, *, reports: bool) -> Weight | None:
    """How firmly the sentence gives a date as this filing's. A letter that `reports` uses the past tense."""
    before, after = sentence.text[: found.start], sentence.text[found.end :]
    if _WEEK_OF.search(before[-_NEXT_TO:]):
        return Weight.HINT if reports else None
    if _NAMED_AFTERWARDS.match(after):
        return Weight.EFFECT
    if before and not _TIES.search(before[-_NEXT_TO:]):
        return None
    verbs = [(EFFECT, Weight.EFFECT), (LAUNCH, Weight.LAUNCH)]
    if reports:
        verbs.append((_DONE, Weight.EFFECT))
    for verb, weight in verbs:
        clause = _governing_clause(verb, before, after, sentence.lead)
        if clause is None:
            continue
        if is_anothers(clause):
            return None
        if _NOT_UNTIL.search(before[-2 * _NEXT_TO :]):
            weight = Weight.EFFECT
        if was_told(clause) and re.search(r"\bwould(?: \w+){1,3}$", clause):
            weight = Weight.HINT
        # The earlier cells of a table's row have no say in the tense.
        return weight if reports else _by_tense(weight, clause.rpartition("; ")[2], found.day, filed)
    arrives = _ARRIVES.search(before)
    subject = subject_before(before, arrives.start()) if arrives else None
    if arrives and subject and not subject.old and _reaches_date(before, arrives.end()):
        return _by_tense(Weight.LAUNCH, before, found.day, filed)
    is_item_of_report = reports and sentence.lead and not _BREAKS.search(before)
    return Weight.LAUNCH if is_item_of_report else None


def _by_tense(weight: Weight, clause: str, day: date, filed: date | None) -> Weight | None:
    if is_past(clause):
        is_recent = filed and filed - RECENT <= day
        return Weight.HINT if is_recent and _THESE_CHANGES.match(clause) else None
    is_over = filed and day < filed
    return None if is_over and not _PROMISES.search(clause) else weight


def _governing_clause(verb: Patterns, before: str, after: str, lead: str) -> str | None:
    """The words that end in the verb to which a date belongs: before it, after it, or above its list."""
    if earlier := list(verb.finditer(before)):
        end = earlier[-1].end()
        return before[:end] if _reaches_date(before, end) else None
    later = verb.search(after, 0, _VERB_FOLLOWS)
    if later and _OPENS_SENTENCE.search(before[-_NEXT_TO:]) and not _BREAKS.search(after, 0, later.start()):
        # In "On D1 the Board adopted a rule, effective D2", the first date is only that of the deed.
        dates_the_deed = before.lower().endswith("on ") and _ANOTHER_EFFECTIVE_DATE.search(after)
        return None if dates_the_deed else after[: later.end()]
    above = verb.search(lead)
    return lead[: above.end()] if above and not _BREAKS.search(before) else None


def _reaches_date(before: str, verb_end: int) -> bool:
    """Whether the verb says that something starts on the date that follows these words."""
    if _NOT_UNTIL.search(before, max(len(before) - 2 * _NEXT_TO, 0)):
        return True
    if _BREAKS.search(before, verb_end):
        return False
    if _BEFORE.search(before, verb_end) and not re.search(r"\bnot\b", before):
        return False
    is_denied = _DENIED.search(before[max(verb_end - _NEXT_TO, 0) : verb_end])
    return not is_denied or bool(_SETS_A_FLOOR.search(before, verb_end))
