"""Which of the filer's rules a letter says that it changes, and which it only mentions."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from ruletrail.ingest.parse.letter.citations import Citation, find_citations
from ruletrail.ingest.parse.letter.exchanges import Name, exchange_key, find_names
from ruletrail.ingest.parse.letter.repeals import NOT_NOW, repeals
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.ingest.parse.letter.submissions import other_references
from ruletrail.model.text.labels import BRACKETED_LABEL
from ruletrail.model.text.numbers import RULE_NUMBER
from ruletrail.model.text.patterns import Patterns, Row

_REACH = 200  # characters before a citation in which the verb that governs it is sought
_ITEM_START = 30  # characters: a citation this early in a list item is what the item is about


class Role(Enum):
    BARE = auto()  # nothing says why it is cited
    MENTIONED = auto()
    CHANGED = auto()
    NEW = auto()
    REPEALED = auto()


@dataclass(frozen=True, slots=True)
class Named:
    citation: Citation
    role: Role

    @property
    def changed(self) -> bool:
        return self.role not in (Role.BARE, Role.MENTIONED)


_ADDS = Patterns(
    Row(r"new", "new Rule 5"),
    Row(r"(?:add|adopt)(?:s|ing)?|(?:creat|introduc)(?:e|es|ing)", "It adopts Rule 5"),
    Row(r"(?:addition|adoption) of", "the adoption of Rule 5"),
)
_REPEALS = Patterns(
    Row(r"(?:delet|remov|eliminat)(?:e|es|ing)|(?:repeal|rescind)(?:s|ing)?", "It deletes Rule 5"),
    Row(r"(?:deletion|removal|repeal|elimination|rescission) of", "the repeal of Rule 5"),
)
_CHANGES = Patterns(
    Row(
        r"(?:amend|correct|extend|lower|expand|adjust|conform|supplement|insert)(?:s|ing)?",
        "It amends Rule 5",
    ),
    Row(
        r"(?:revis|updat|chang|replac|increas|decreas|reduc|rais|restat)(?:e|es|ing)", "It is revising Rule 5"
    ),
    Row(r"(?:modif|clarif|codif)(?:y|ies|ying)", "It clarifies Rule 5"),
    Row(
        r"(?:renumber|reletter)(?:s|ing)?|(?:mov|redesignat|renam|reserv)(?:e|es|ing)", "It renumbers Rule 5"
    ),
    Row(r"certif(?:y|ies|ying)(?! that)|submit(?:s|ting)|amended|revised", "It certifies Rule 5"),
    Row(
        r"(?:amendment|revision|modification|change|update|correction|clarification|edit|addition)s? "
        r"(?:to|of|in)",
        "an amendment to Rule 5",
    ),
)
_MENTIONS = Patterns(
    Row(r"pursuant|under|accordance|consistent|compl(?:y|ies|iance)|subject to|per", "pursuant to Rule 5"),
    Row(
        r"governed|required|permitted|provided|authorized|violat\w+|notwithstanding", "as provided in Rule 5"
    ),
    Row(r"defined|see|refer\w* to|referenced|meaning|purposes", "as defined in Rule 5"),
    Row(
        r"similar|same|modell?ed|based|unlike|like|mirrors?|conforms? (?:it |them )?to", "modelled on Rule 5"
    ),
    Row(r"with|by|that|which|who|when|where|if|unless|because|while|although", "a trade that breaks Rule 5"),
)
_CUE = re.compile(
    rf"\b(?:(?P<mention>{_MENTIONS.pattern})|(?P<new>{_ADDS.pattern})|(?P<repeal>{_REPEALS.pattern})"
    rf"|{_CHANGES.pattern})\b",
    re.I,
)
# "does not amend", "no changes to"; and what an earlier filing did.
_DENIED = Patterns(
    Row(
        r"\b(?:not|no|nor|neither|without|previously|recently|last|earlier|originally)(?: \w+){0,3} $",
        "It does not propose to ",
    )
)
_PAST = Patterns(
    Row(r"(?:\b(?:Exchange|[A-Z]{2,}|[Ii]t|[Ww]e|which|that|had|was|were)|\d) $", "which "), flags=0
)
# What may stand between a verb and a rule that is its whole object: "adopts proposed Exchange Rule 5".
_DIRECT = re.compile(
    r"(?:,? (?:a|the|its|our|of|proposed|current|existing|former|obsolete|in (?:its|their) entirety,?"
    r"|[A-Z][\w.']*))* "
)
_LISTED = re.compile(
    rf"\.?[,;]?(?: (?:and|or|as well as|as|to|through))?(?: {BRACKETED_LABEL})?"
    r"(?: (?:related|[A-Z][\w.']*))* "
)
_PARALLEL = re.compile(rf"(?:[,;]|\band|{BRACKETED_LABEL})(?: (?:to|in|[A-Z][\w.']*))* $")
_DONE_TO_IT = (
    r" (?:(?P<new>new|added|adopted)|(?P<repeal>deleted|repealed|removed|eliminated|rescinded)|amended"
    r"|revised"
    r"|modified|updated|changed|corrected|clarified|renumbered|redesignated|restated|replaced|moved)\b"
)
_OF_THE_BOOK = r"\.?,?(?: of the(?: [A-Z][\w']*){1,4})?"
_ALSO = r"(?: (?:also|being|hereby|therefore|now))*"
# What follows a citation and says that the rule changes.
_AFTERWARDS = Patterns(
    Row(rf"{_OF_THE_BOOK}(?: -|[:;]){_DONE_TO_IT}", "Rule 5 - deleted"),
    Row(
        rf"{_OF_THE_BOOK} (?:is|are|(?:will|shall|would) be|ha(?:s|ve) been){_ALSO}{_DONE_TO_IT}",
        "Rule 5 is being amended",
    ),
    Row(rf"{_OF_THE_BOOK} (?P<past>was|were){_ALSO}{_DONE_TO_IT}", "Rule 5 was revised"),
    Row(r",? (?:becomes?|will become) (?=Rule|Chapter|\d)", "Rule 5 becomes Rule 6"),
    Row(r" will (?:now|no longer)\b", "Rule 5 will now require"),
)
_UNCHANGED = Patterns(
    Row(
        r",? (?:is|are|remains?|will (?:be|remain)) (?:unchanged|unaffected|not)", "Rule 5 remains unchanged"
    ),
    Row(r",? (?:does|do|will) not change", "Rule 5 does not change"),
)
_THESE = Patterns(
    Row(
        rf"\b(?:{_CHANGES.pattern}|{_REPEALS.pattern}) (?:each of )?(?:these|those|this|that|the) "
        r"(?:rules?|provisions?|chapters?)\b",
        "The amendment revises these rules",
    )
)
_NEW_NUMBER = Patterns(
    Row(
        rf"(?: \w+){{0,5}}? (?:as|to|becomes?) (?:Rule |Chapter )?({RULE_NUMBER})\b",
        " is renumbered as Rule 6",
    ),
    flags=0,
)
# With another filing's number, and no word of this one: "It certified amendments to Rule 5 in No. 26-04".
_RECOUNTS = Patterns(
    Row(
        r"^(?!.*\b(?:this (?:submission|filing)|now)\b)"
        r".*\b(?:certified|filed|submitted|would have|withdraw|postpon)",
        "Last year it certified Rule 5",
    )
)
_OF_CHANGES = Patterns(Row(r"amend|change|revis|modif|updat|adopt|delet|\badd", "The following are amended:"))

_AUTHORITY = r"Commission|CFTC|SEC|NFA|FINRA|NYSE|Nasdaq|NASDAQ|MSRB|Federal|Act|Code|Title \d+"
_AUTHORITY_BEFORE = Patterns(Row(rf"\b(?:{_AUTHORITY})(?:'s)?(?:\"\)| [A-Z]\w+)? $", "under CFTC "), flags=0)
_AUTHORITY_AFTER = Patterns(
    Row(rf",? (?:of|under) (?:the )?(?:[A-Z][\w.]* ){{0,4}}(?:{_AUTHORITY})\b", " of the Commission"), flags=0
)
# A sister market that shares the filer's name: "Larkspur Options Rule 5", in a letter of Larkspur Futures.
_SISTER_MARKET = Patterns(
    Row(r"\b[A-Z]\w+ (?:Options|Stock|Securities|Equities) $", "Harbor Options "), flags=0
)
_PART_40 = re.compile(r"40\.\d\d?")


def name_rules(
    sentences: Sequence[Sentence], filers: Sequence[Name], submission: str, *, reports: bool
) -> list[list[Named]]:
    """Each sentence's citations of the filer's own book. A letter that `reports` speaks in the past tense."""
    own = {exchange_key(n) for name in filers for n in (name.name, *name.shorts)}
    others = {
        spelling
        for sentence in sentences
        for name in find_names(sentence.text)
        if own and name.is_venue and not name.role and exchange_key(name.name) not in own
        for spelling in (name.name, *name.shorts)
    }
    found: list[list[Named]] = []
    foreign: set[str] = set()
    for sentence in sentences:
        citations = []
        for citation in find_citations(sentence.text):
            if _is_foreign(sentence.text, citation, others, own):
                foreign.update(citation.numbers)
            else:
                citations.append(citation)
        if found and not citations and _THESE.search(sentence.text):
            found[-1] = [replace(n, role=Role.CHANGED) if n.role is Role.BARE else n for n in found[-1]]
        if other_references(sentence.text, submission) and _RECOUNTS.search(sentence.text):
            found.append([Named(citation, Role.MENTIONED) for citation in citations])
        else:
            found.append(_roles(sentence, citations, reports))
    # Once introduced as "NYSE Rule 80B", it is plain "Rule 80B".
    return [[n for n in named if n.changed or not foreign.issuperset(n.citation.numbers)] for named in found]


def _is_foreign(text: str, citation: Citation, others: set[str], own: set[str]) -> bool:
    before, after = text[max(citation.start - 80, 0) : citation.start], text[citation.end : citation.end + 90]
    # An exchange may bear an authority's name: "NYSE Liffe Rule 5".
    authority = _AUTHORITY_BEFORE.search(before) or _sister_market(before, own)
    if (authority and exchange_key(authority[0]) not in own) or _AUTHORITY_AFTER.match(after):
        return True
    if _PART_40.fullmatch(citation.numbers[0]) and re.search(r"(?i)(?:pursuant to|under|and) $", before):
        return True
    owner = re.sub(r"(?:'s)?(?: \([^()]*\))?(?: Rulebook)? $", "", before)
    named_after = re.sub(r"^ of (?:the )?(?:[Rr]ules of (?:the )?)?", "", after)
    return any(owner.endswith(other) or named_after.startswith(other) for other in others)


def _sister_market(before: str, own: set[str]) -> re.Match[str] | None:
    """Its first word must be the filer's too: "Barley Options Rule 5" names a product."""
    match = _SISTER_MARKET.search(before)
    return match if match and any(key.startswith(exchange_key(match[0].split()[0])) for key in own) else None


def _roles(sentence: Sentence, citations: Sequence[Citation], reports: bool) -> list[Named]:
    text = sentence.text
    named: list[Named] = []
    for citation in citations:
        previous = named[-1] if named else None
        start = max(previous.citation.end if previous else 0, citation.start - _REACH)
        gap = text[start : citation.start]
        role = _role_before(gap, reports)
        if previous and role is Role.BARE and _LISTED.fullmatch(gap):
            # "new Rule 5 and Rule 6" does not say that both are new.
            role = Role.CHANGED if previous.role is Role.NEW else previous.role
        elif any(n.changed for n in named) and _is_parallel(text, gap, citation):
            role = role if role in (Role.NEW, Role.REPEALED) else Role.CHANGED
        elif not previous and role is Role.BARE and sentence.lead and len(gap) <= _ITEM_START:
            role = Role.CHANGED if reports or _OF_CHANGES.search(sentence.lead) else role
        named.append(Named(citation, role))
        _apply_what_follows(text, named, reports)
    return [_if_repealed_now(sentence, named, index) for index in range(len(named))]


def _if_repealed_now(sentence: Sentence, named: Sequence[Named], index: int) -> Named:
    """A repeal that the sentence does not itself make is at most a change, for the exhibit to show."""
    item = last = named[index]
    if item.role is not Role.REPEALED:
        return item
    for following in named[index + 1 :]:
        gap = sentence.text[last.citation.end : following.citation.start]
        if following.role is not Role.REPEALED or not _LISTED.fullmatch(gap):
            break
        last = following
    if repeals(sentence, item.citation, last.citation):
        return item
    return replace(item, role=Role.MENTIONED if NOT_NOW.search(sentence.text) else Role.CHANGED)


def _is_parallel(text: str, gap: str, citation: Citation) -> bool:
    """As in "amends Rule 5 to ..., and Rule 6 to ..."."""
    return _PARALLEL.search(gap) is not None and text.startswith(" to ", citation.end)


def _role_before(gap: str, reports: bool) -> Role:
    """What the nearest verb or preposition before a citation makes of it."""
    for cue in reversed(list(_CUE.finditer(gap))):
        before, direct = gap[: cue.start()], _DIRECT.fullmatch(gap, cue.end())
        if cue["mention"] or _DENIED.search(before):
            return Role.MENTIONED
        if cue[0].lower() in ("amended", "revised") and _PAST.search(before) and not reports:
            return Role.MENTIONED
        if direct and (cue["new"] or cue["repeal"]):
            return Role.NEW if cue["new"] else Role.REPEALED
        # These are mostly adjectives or boilerplate: "the new contracts", "the Act, as amended".
        if direct or not re.fullmatch(r"(?i)new|amended|revised|submit\w*", cue[0]):
            return Role.CHANGED
    return Role.BARE


def _apply_what_follows(text: str, named: list[Named], reports: bool) -> None:
    """Reads "... is amended" and "... as 5.03" after the last citation, for it and the list that it ends."""
    last = named[-1].citation
    said = _AFTERWARDS.match(text, last.end)
    if _UNCHANGED.match(text, last.end):
        named[-1] = Named(last, Role.MENTIONED)
    elif said and (reports or "past" not in said.groupdict()):
        verb = said.groupdict()
        role = Role.NEW if verb.get("new") else Role.REPEALED if verb.get("repeal") else Role.CHANGED
        for index in reversed(range(len(named))):
            named[index] = replace(named[index], role=role)
            gap = text[named[index - 1].citation.end : named[index].citation.start]
            # After a comma, "and" more likely starts a clause than ends a list.
            if not _LISTED.fullmatch(gap) or (gap.startswith(", and") and named[index - 1].changed):
                break
    if named[-1].changed and re.search(r"(?i)renumber|redesignat|become", text):
        number = _NEW_NUMBER.match(text, last.end)
        if number and abs(len(number[1]) - len(last.numbers[-1])) <= 1:
            named[-1] = replace(named[-1], citation=replace(last, numbers=(*last.numbers, number[1])))
