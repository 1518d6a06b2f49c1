"""What one sentence says about when something takes effect, and for which rules."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import IntEnum

from ruletrail.ingest.letter.named import Named, Role
from ruletrail.ingest.letter.sentences import Sentence
from ruletrail.model.business_days import DAY, add_business_days
from ruletrail.model.dates import MONTH, WEEKDAYS, FoundDate, find_dates, locate_dates, long_date
from ruletrail.model.filing import EffectiveDate
from ruletrail.model.rules import Basis

_WEEKEND = 4 * DAY  # the most by which an evening's opening precedes its trade date


class Weight(IntEnum):
    """Of several statements, only the weightiest count."""

    WEEK = 1  # "made effective during the week of"
    OPEN = 2  # no day is named: "ten business days after filing", "to be announced"
    LAUNCH = 3  # "will list the contract on"
    EFFECT = 4  # "will become effective on"


@dataclass(frozen=True, slots=True)
class Statement:
    when: EffectiveDate
    weight: Weight


_EFFECT = re.compile(
    r"(?<!cost-)(?<!\ban )(?<!more )\beffective(?:ness)?\b(?! (?:risk|means|way|market|surveillance|and))|\boperative\b|\bimplement\w*"
    r"|\b(?:takes?|taking|took|in|into|have|has) (?:effect|force)\b",
    re.I,
)
_LAUNCH = re.compile(
    r"\b(?:list(?:ed|ing)?|launch\w*|delist\w*|commenc\w+|begin\w*|start\w*|appl(?:y|ies)|go live|available for trading|first trad\w+|as of)\b",
    re.I,
)
# The words just before a date that tie it to the verb.
_TIES = re.compile(
    r"(?:\b(?:on|of|effective|dates?|day|session|for|from|after|about|than|is|be|by|beginning|starting|commencing|effect|evening|business)|[:,(-])(?: the)? ?$",
    re.I,
)
# Between the verb and a date, these make it the date of something else.
_BREAKS = re.compile(
    r"\b(?:dated|filed|submitted|published|announced|issued|approved|adopted|expir\w+|until|through(?! the)|ending|holiday|falls?|"
    r"since|prior to|(?<!or )before|because|meeting|comments?|notice of|that (?:was|were)|which (?:was|were))\b",
    re.I,
)
_FOLLOWS = re.compile(
    r" \((?:the )?\"(?:Effective|Implementation) Date\"\)|,? (?:is|will be|as) the (?:\w+ )?(?:effective|implementation) date",
    re.I,
)
_EARLIER = re.compile(
    r"\b(?:became|was|were|took|went|had|ha(?:s|ve) been|previously|originally|initially set|implemented|launched|began|commenced)\b",
    re.I,
)
_PRESENT = re.compile(
    r"\b(?:will|shall|hereby|now|intends?|plans?|proposes?|is|are|to be|becomes?|takes?|certif(?:y|ies|ying)|submits?)\b",
    re.I,
)
_OURS = r"amendments?|changes?|revisions?|modifications?|rules?|submission|filing|certification|exchange|we|contracts?|futures|program|waiver|action"
_THEIRS = (
    r"(?:Commission|CFTC|SEC|provider|administrator)(?:'s)? (?:final |new |amended )?(?:rules?|rulemaking|regulations?|order|amendments?|changes?)"
    r"|(?:methodology|index) (?:changes?|revisions?)|index|indices|methodology|statute|law|directive|(?<!CFTC )(?<!Commission )regulation(?! 40)"
)
_SUBJECTS = re.compile(rf"\b(?:(?P<theirs>{_THEIRS})|{_OURS})\b", re.I)
_TRADE_DATE = re.compile(r"\btrad(?:e|ing) (?:date|day|session)(?: of| on)?,? ?$", re.I)
_YEARLESS = re.compile(rf"(?:(?:{'|'.join(WEEKDAYS)}),? )?\b({MONTH}\.? \d\d?)(?:st|nd|rd|th)?\b(?!,? ?\d)")
# Every certification waits out its review, so saying so is no condition.
_REVIEW = re.compile(r"(?:pending|subject to|following|after)[^,.;]{0,60}review(?: periods?)?", re.I)
_HEDGE = re.compile(
    r"\b(?:on or (?:about|around|after|before)|(?:no|not) (?:\w+ ){0,3}(?:earlier|sooner|later) than|not (?:\w+ ){0,3}before|approximately|at the earliest"
    r"|or (?:on )?(?:such|a|any|another) (?:\w+ )?(?:date|time)|or (?:as soon|shortly|later|thereafter)|anticipat\w+|expect\w*|tentativ\w+|target\w*"
    r"|(?:later|earlier) of|(?:contingent|condition\w*|dependent) (?:up)?on|provided that|unless|assuming|if|to be (?:announced|determined)"
    r"|(?:subject to|pending|upon|following) [^,.;]{0,50}(?:approval|completion|readiness|receipt|confirmation))\b",
    re.I,
)
_ENDS = re.compile(
    r"\b(?:through|thru|until|(?:expir|terminat|laps|ceas)(?:e|es|ing)|(?:end|sunset)(?:s|ing)?|(?P<reverts>revert\w*))\b"
    r"(?: (?:and including|automatically|on|at|after|with|the|close|end|of|trading|business|trade date))* $|^,? (?:to|-) $",
    re.I,
)
_TEMPORARY = re.compile(
    r"\btemporar|\b(?:amendments?|changes?|rules?(?: \S+)?|waiver|relief|action|they|it) (?:will|shall|expires?|remains?|is|are)\b",
    re.I,
)
_COUNTS = {
    "one": 1,
    "next": 1,
    "first": 1,
    "two": 2,
    "second": 2,
    "three": 3,
    "five": 5,
    "ten": 10,
    "tenth": 10,
    "eleventh": 11,
    "fifteen": 15,
    "thirty": 30,
}
_PERIOD = re.compile(
    rf"\b(\d{{1,3}}|{'|'.join(_COUNTS)})(?:st|nd|rd|th)?(?: \(\w+\))?[- ](?:full )?(business |calendar )?days? (?:after|following|from)\b"
    r"(?P<filing>[^.;]{0,60}?\b(?:fil(?:ing|ed)|submi(?:ssion|tted)|receipt|receives|letter|certification|hereof|today))?",
    re.I,
)
_UNANNOUNCED = re.compile(
    r"\b(?:to be (?:announced|determined|specified|set|designated)|TB[AD]|will (?:be )?announced?|further notice"
    r"|(?:a|such|the) (?:later |future )?(?:date|time) (?:\w+ ){0,4}(?:announc|determin|specif|designat)\w+|a (?:later|future) date"
    r"|(?:effective|effect) (?:only )?(?:upon|when|once) (?!fil|submi|(?:\w+ ){0,4}(?:approv|certif|expir|review)))",
    re.I,
)
_AT_ONCE = re.compile(
    r"\b(?:effective|effect) (?:immediately|today|(?:up)?on (?:filing|submission)|as of (?:today|the date (?:hereof|of this)))\b",
    re.I,
)
_EXCEPT = re.compile(r"\b(?:except|other than|excluding|apart from|exception of)\b", re.I)


def dates_in(text: str, filed: date | None) -> list[FoundDate]:
    """With those that leave out their year, which is then the one nearest the letter's date."""
    found = list(locate_dates(text))
    anchor = found[-1].day if found else filed
    for match in _YEARLESS.finditer(text) if anchor else ():
        if anchor and not any(f.start < match.end() and match.start() < f.end for f in found):
            days = find_dates(" ".join(f"{match[1]}, {anchor.year + step};" for step in (-1, 0, 1)))
            if days:
                found.append(FoundDate(min(days, key=lambda d: abs(d - anchor)), match.start(), match.end()))
    return sorted(found, key=lambda f: f.start)


def statements(
    sentence: Sentence, named: Sequence[Named], filed: date | None, *, reports: bool
) -> Iterator[Statement]:
    """The effective dates in a sentence. A letter that `reports` may give them in the past tense."""
    text = sentence.text
    found = dates_in(text, filed)
    used = 0
    for index, this in enumerate(found):
        weight = _weight(sentence, this, filed, reports) if this.start >= used else None
        if not weight:
            continue
        when = EffectiveDate(this.day, basis_of(text, this), text, sentence.page)
        start, used = used, this.end
        for other in found[index + 1 : index + 3]:
            between = text[used : other.start]
            traded = (
                _TRADE_DATE.search(between)
                or _TRADE_DATE.search(text[: this.start])
                or re.match(r" trad(?:e|ing) ", text[other.end :])
            )
            if (
                traded
                and not when.trade_date
                and DAY <= abs(other.day - this.day) <= _WEEKEND
                and not any(used <= n.citation.start < other.start for n in named)
            ):
                when = replace(when, day=min(this.day, other.day), trade_date=max(this.day, other.day))
            elif (ends := _last_day(between, other)) and ends >= this.day:
                when = replace(when, ends=ends)
            else:
                break
            used = other.end
        if weight is Weight.WEEK:
            when = replace(when, basis=Basis.APPROXIMATE, ends=None)
        # "Effective D, the Exchange amends Rule 5" names its rules after the date.
        leads = not any(n.citation.start < found[0].start for n in named) and not _PRESENT.search(
            text[: found[0].start]
        )
        later = next((f.start for f in found if f.start >= used), len(text))
        scope = _between(text, named, *((used, later) if leads else (start, this.start)), first=not start)
        if "respectively" in text and len(cited := [n for c in named for n in c.citation.numbers]) == len(
            found
        ):
            yield Statement(
                replace(when, **{"chapters" if named[0].citation.chapter else "rules": (cited[index],)}),
                weight,
            )
        else:
            yield Statement(for_rules(when, scope), weight)
    if not used and (when_open := _without_a_day(sentence, filed, reports)):
        yield Statement(for_rules(when_open, _between(text, named, 0, len(text), first=True)), Weight.OPEN)
    elif used and (rest := re.search(r"[,;] (?:and|but|except|while)\b.*", text[used:])) and len(found) <= 2:
        # "... on D, and Rule 6 on a date to be announced"
        scope = _between(text, named, used, len(text), first=False)
        if scope and found[-1].end <= used and _UNANNOUNCED.search(rest[0]):
            yield Statement(
                for_rules(EffectiveDate(None, Basis.APPROXIMATE, text, sentence.page), scope), Weight.OPEN
            )


def last_day(sentence: Sentence, filed: date | None) -> date | None:
    """The end of a temporary amendment, in a sentence such as "The amendments expire on D"."""
    text = sentence.text
    for found in dates_in(text, filed):
        before = text[: found.start]
        if (
            _TEMPORARY.search(before)
            and not _is_earlier(before)
            and not re.search(r"(?i)\b(?:not|current\w*|contracts?|months?|comments?)\b", before)
            and (day := _last_day(before, found))
        ):
            return day
    return None


def for_rules(when: EffectiveDate, named: Sequence[Named]) -> EffectiveDate:
    rules, chapters = (
        tuple(
            dict.fromkeys(
                number for n in named if n.citation.chapter is wanted for number in n.citation.numbers
            )
        )
        for wanted in (False, True)
    )
    return replace(when, rules=rules, chapters=chapters)


def basis_of(text: str, found: FoundDate) -> Basis:
    """Approximate if the sentence hedges, or names a weekday that the date is not."""
    weekday = next((name for name in WEEKDAYS if text.startswith(name, found.start)), None)
    near = text[max(found.start - 120, 0) : found.end + 160]
    if _HEDGE.search(_REVIEW.sub("", near)) or weekday not in (None, WEEKDAYS[found.day.weekday()]):
        return Basis.APPROXIMATE
    return Basis.STATED


def is_unannounced(text: str) -> bool:
    return _UNANNOUNCED.search(text) is not None


def _weight(sentence: Sentence, found: FoundDate, filed: date | None, reports: bool) -> Weight | None:
    before, after = sentence.text[: found.start], sentence.text[found.end :]
    if re.search(r"(?i)\bweek (?:of|ending|ended|beginning) $", before):
        return Weight.WEEK if reports else None
    if _FOLLOWS.match(after):
        return Weight.EFFECT
    if before and not _TIES.search(before[-20:]):
        return None
    opens = re.fullmatch(
        r"(?i)(?:on|as of|from|beginning|starting|commencing)?(?: on| with)?(?: trade date)? ?", before
    )
    for pattern, weight in ((_EFFECT, Weight.EFFECT), (_LAUNCH, Weight.LAUNCH)):
        cues = list(pattern.finditer(before))
        if cues and not _BREAKS.search(before, cues[-1].end()):
            clause = before[: cues[-1].end()]
        elif opens and (cue := pattern.search(after[:120])) and not _BREAKS.search(after[: cue.start()]):
            clause = after[: cue.end()]
        elif not cues and pattern.search(sentence.lead) and not _BREAKS.search(before):
            clause = sentence.lead
        else:
            continue
        passed = filed is not None and found.day < filed
        if _is_theirs(clause) or (
            not reports and (_is_earlier(clause) or (passed and not _is_promised(clause)))
        ):
            return None
        return weight
    return Weight.LAUNCH if reports and sentence.lead and not _BREAKS.search(before) else None


def _is_earlier(clause: str) -> bool:
    """Whether the clause's last verb is in the past."""
    past = [
        match.end()
        for match in _EARLIER.finditer(re.sub(r"(?i)\bbe (?=\w+ed\b)\w+", lambda m: "-" * len(m[0]), clause))
    ]
    return bool(past) and not _PRESENT.search(re.sub(r"^(?: \w+)? to be\w*", "", clause[past[-1] :]))


def _is_promised(clause: str) -> bool:
    """A date before the letter's own counts only if the letter says outright that it is to be the date."""
    return (
        re.search(r"(?i)\b(?:will|shall|retroactive\w*|hereby|amendments? (?:is|are))\b[^,]{0,60}$", clause)
        is not None
    )


def _is_theirs(clause: str) -> bool:
    """Whether what takes effect is a regulator's or an index provider's doing."""
    subjects = list(_SUBJECTS.finditer(clause))
    if not subjects:
        return False
    relative = re.search(r"\b(?:which|that)\b[^,]*$", clause)
    subject = subjects[-1] if relative else subjects[0]
    return bool(subject["theirs"]) and (
        bool(relative)
        or not re.search(r"(?i)amendment|futures|contract|hereby|certif", clause[subject.end() :])
    )


def _last_day(before: str, found: FoundDate) -> date | None:
    match = _ENDS.search(before[-80:])
    return None if not match else found.day - DAY if match["reverts"] else found.day


def _between(text: str, named: Sequence[Named], start: int, end: int, *, first: bool) -> list[Named]:
    """The citations that a date is for. Those excepted from a sentence's first date are not."""
    excepted = _EXCEPT.search(text, start, end) if first else None
    end = excepted.start() if excepted else end
    inside = [n for n in named if start <= n.citation.start < end]
    return [
        n
        for n in inside
        if n.role is not Role.MENTIONED
        or re.search(r"(?:except|while) (?:that )?$|with respect to $", text[: n.citation.start])
    ]


def _without_a_day(sentence: Sentence, filed: date | None, reports: bool) -> EffectiveDate | None:
    text = sentence.text
    cue = _EFFECT.search(text) or re.search(r"(?i)\b(?:be listed|to list|will list|launch)", text)
    if not cue or _is_theirs(text[: cue.end()]) or (_is_earlier(text[: cue.end()]) and not reports):
        return None
    period = _PERIOD.search(text, cue.start())
    if (
        _UNANNOUNCED.search(text)
        and not re.search(r"(?i)(?:remain|continue)\w* in (?:effect|force)|until further", text)
        or (period and not period["filing"] and re.search(r"(?i)notice|announce", text[period.end() :]))
    ):
        return EffectiveDate(None, Basis.APPROXIMATE, text, sentence.page)
    if filed and period and period["filing"]:
        count = _COUNTS.get(period[1].lower()) or int(period[1])
        day = later = filed + count * DAY
        if (period[2] or "").lower() == "business ":
            day, later = add_business_days(filed, count), add_business_days(filed, count, cautious=True)
        how = f"{text} Counted from the date of the letter, {long_date(filed)}."
        return EffectiveDate(day, Basis.COMPUTED, how, sentence.page, later=later if later > day else None)
    if (
        filed
        and _AT_ONCE.search(text)
        and re.search(r"(?i)amendment|change|rule|action|delist|submission", text)
        and not re.search(r"(?i)\b(?:may|any|if)\b", text)
    ):
        return EffectiveDate(filed, Basis.STATED, text, sentence.page)
    return None
