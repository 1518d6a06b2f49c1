"""Who files a letter, as against the companies that it only mentions."""

import re
from collections.abc import Sequence

from ruletrail.ingest.parse.letter.exchanges import (
    Name,
    exchange_key,
    exchange_of,
    find_names,
    known_exchange,
    prefix,
)
from ruletrail.ingest.parse.letter.parts import FILES
from ruletrail.ingest.parse.letter.sentences import Sentence
from ruletrail.model.filing import Exchange
from ruletrail.model.text.patterns import Patterns, Row

_OPENING_SENTENCES = 6  # a filer introduces itself at once

# Words before a name that make it someone else: "a subsidiary of Parent, Inc."
_BYSTANDER = Patterns(
    Row(
        r"(?:(?:subsidiary|affiliate|division|unit|member|part|request|rules) of"
        r"|(?:owned|operated|cleared) by"
        r"|parent(?: company)?,?|(?:its|whose) clearing ?house,?|(?:known|business) as|[df]/[bk]/a|formerly"
        r"|(?<!together )with|like)(?: [Tt]he)? $",
        "a subsidiary of ",
    ),
    flags=0,
)
_PREPOSITION = re.compile(r"\b(?:at|by|from|of|on|through|to)(?: [Tt]he)? $")
_AMENDS = Patterns(Row(r"\b(?:amend|adopt|repeal)s?\b", "LFX amends Rule 5"), flags=0)
_BY_CODE = Patterns(
    Row(
        r"(?:^|, )(?!CFTC|SEC |NFA)([A-Z]{3,8}) (?:hereby|(?:self-)?certifies|submits|amends|adopts)\b",
        "HGX certifies",
    ),
    flags=0,
)
_FOR = Patterns(Row(r"\b(?:on behalf of|submitted by|filed by)\b", "on behalf of"))
_JOINED = re.compile(  # X, in its capacity as a market, and Y
    r"(?:,? (?:(?:each )?in (?:its|their)|an?) [^;]{1,200}?)?"
    r"(?:,|;|,? and|,? together with| ?/| &) ?(?:[Tt]he )?"
)


def find_filers(sentences: Sequence[Sentence], elsewhere: Sequence[str], submission: str) -> list[Name]:
    """The filers, from the opening sentences; else from the subject, signature or letterhead."""
    opening = [(s.text, list(find_names(s.text))) for s in sentences[:_OPENING_SENTENCES]]
    introduced = [name for text, names in opening for name in _principals(text, names)]
    signed = [name for text in elsewhere for line in text.splitlines() for name in find_names(line)]
    for text, names in opening:
        if actors := _actors(text, _principals(text, names)):
            return [_fullest(actor, [*introduced, *signed]) for actor in actors]
    code = prefix(submission)
    for wanted in (
        [name for name in introduced if name.role],
        [name for name in [*introduced, *signed] if code and exchange_of(name).code == code],
        [name for name in signed if name.is_venue],
        [name for name in introduced if name.is_venue],
        [name for name in introduced if name.shorts],
        signed,
    ):
        if wanted:
            return [_fullest(wanted[0], introduced)]
    coded = next(filter(None, (_BY_CODE.search(text) for text, _ in opening)), None)
    return [Name(coded[1], *coded.span(1), shorts=(coded[1],))] if coded else []


def exchanges_of(filers: Sequence[Name], submission: str) -> tuple[Exchange, ...]:
    if not filers and (code := prefix(submission)):
        return (known_exchange(code) or Exchange(code),)
    # A joint filing's number cannot say whose prefix it bears.
    found = [exchange_of(name, submission if len(filers) == 1 else "") for name in filers]
    return tuple({exchange.code: exchange for exchange in found}.values())


def _principals(text: str, names: Sequence[Name]) -> list[Name]:
    return [name for name in names if not _BYSTANDER.search(text[max(name.start - 40, 0) : name.start])]


def _actors(text: str, names: Sequence[Name]) -> list[Name]:
    """The companies that are the subject of a sentence that files something."""
    verb = FILES.search(text) or _AMENDS.search(text)
    if not verb:
        return []
    agent = _FOR.search(text)
    named = [name for name in names if agent and 0 <= name.start - agent.end() < 40]
    if named:
        names = names[names.index(named[0]) :]
    else:
        names = [name for name in names if name.end <= verb.start() and not _is_object(text, name)]
        # In "Further to a request from X, Y certifies", the subject is the run nearest the verb.
        starts = [n for n in range(1, len(names)) if not _joins(text, names[n - 1], names[n])]
        first = next((n for n, name in enumerate(names) if name.role), len(names))
        names = names[max((n for n in starts if n <= first), default=0) :]
    actors = list(names[:1])
    for name in names[1:]:
        if not _joins(text, actors[-1], name):
            break
        actors.append(name)
    # A list of filers has its "and": without one, the second name only follows a comma.
    if len(actors) > 1 and not re.search(r"and|/|&|with", text[actors[-2].end : actors[-1].start]):
        return [name for name in actors if name.role][:1] or actors[-1:]
    return actors


def _is_object(text: str, name: Name) -> bool:
    return not name.role and _PREPOSITION.search(text[max(name.start - 16, 0) : name.start]) is not None


def _joins(text: str, first: Name, second: Name) -> bool:
    return _JOINED.fullmatch(text, first.end, second.start) is not None


def _fullest(name: Name, others: Sequence[Name]) -> Name:
    """The same company where the letter defines it, if it does."""
    key = exchange_key(name.name)
    same = [o for o in others if key in map(exchange_key, (o.name, *o.shorts))]
    return max([name, *same], key=lambda n: (bool(n.shorts), len(n.name)))
