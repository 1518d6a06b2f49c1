"""What leads to and from a rule on a day: definitions, the rules that cite it, and amendments not held."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from ruletrail.library.query.lookup import book_order
from ruletrail.library.query.search import versions_citing
from ruletrail.library.store import database
from ruletrail.model.compare.changes import provision_name
from ruletrail.model.rules import RuleVersion, Status
from ruletrail.model.text.citations import find_references
from ruletrail.model.text.defined_terms import defined_term
from ruletrail.model.text.numbers import is_number, rule_key

_DEFINING_WORDS = (
    "means",
    "refers to",
    "includes",
)  # the index ignores endings, so the first also finds "meaning"
_OF_DEFINITIONS = re.compile(r"defin|glossary", re.IGNORECASE)
_FIRST_CHAPTERS = ("", "0", "1", "I")


class Reach(Enum):
    """Where a definition governs."""

    RULEBOOK = auto()
    CHAPTER = auto()
    RULE = auto()


class Definition(NamedTuple):
    term: str
    rule: str
    provision: str
    chapter: str
    reach: Reach


class Citing(NamedTuple):
    rule: str
    title: str
    provisions: tuple[str, ...]  # in which the citations stand; "" for text under no label


class Lacking(NamedTuple):
    """An amendment that a history note records, and whose filing is not in the library."""

    day: date
    submission: str


def definitions_on(library: Path, exchange: str, day: date) -> list[Definition]:
    with database.reading(library) as db:
        found = [s.version for words in _DEFINING_WORDS for s in versions_citing(db, exchange, words, day)]
    versions = sorted({version.identity: version for version in found}.values(), key=book_order)
    return [definition for version in versions for definition in _definitions_in(version)]


def _definitions_in(version: RuleVersion) -> Iterator[Definition]:
    for block in version.blocks:
        term = defined_term(block.text)
        is_the_rule = bool(term) and rule_key(term) in (rule_key(version.rule), rule_key(version.title))
        if is_the_rule and term.islower() and not version.title.isupper():
            term = version.title or version.rule
        if term[:1].isupper():  # one in lower case cannot be told from the ordinary word
            provision = "" if is_the_rule else provision_name(block.path)
            yield Definition(term, version.rule, provision, version.chapter, _reach(version, is_the_rule))


def _reach(version: RuleVersion, is_the_rule: bool) -> Reach:
    if _OF_DEFINITIONS.search(version.chapter_title):
        return Reach.RULEBOOK
    if is_the_rule or _OF_DEFINITIONS.search(version.title or version.rule):
        return Reach.RULEBOOK if version.chapter in _FIRST_CHAPTERS else Reach.CHAPTER
    return Reach.RULE


def definitions_for(version: RuleVersion, definitions: Sequence[Definition]) -> dict[str, Definition]:
    """Each term's definition as it governs in a rule: its own, else its chapter's, else the general."""
    own = [d for d in definitions if d.rule == version.rule]
    near = [d for d in definitions if d.reach is Reach.CHAPTER and d.chapter == version.chapter]
    general = [d for d in definitions if d.reach is Reach.RULEBOOK]
    return {definition.term: definition for definition in reversed([*own, *near, *general])}


def rules_citing(library: Path, exchange: str, rule: str, provision: str, day: date) -> list[Citing]:
    """The other rules that cite a rule on a day; with a provision, those that cite it or a part of it."""
    if not is_number(rule):
        return []
    with database.reading(library) as db:
        versions = [standing.version for standing in versions_citing(db, exchange, rule, day)]
    found = []
    for version in sorted(versions, key=book_order):
        provisions = [
            provision_name(block.path)
            for block in version.blocks
            if version.rule != rule
            for cited in find_references(block.text, exchange)
            if rule_key(cited.rule) == rule_key(rule) and cited.provision.startswith(provision)
        ]
        if provisions:
            found.append(Citing(version.rule, version.title, tuple(dict.fromkeys(provisions))))
    return found


def amendments_lacking(library: Path, exchange: str, versions: Sequence[RuleVersion]) -> list[Lacking]:
    """Of the rule with these versions, oldest first."""
    with database.reading(library) as db:
        held = {
            number.removesuffix("R")
            for number, codes in db.execute("SELECT number, exchanges FROM filings")
            if exchange in codes.split()
        }
        query = "SELECT number, cited, day FROM citations WHERE exchange = ? AND rule = ?"
        # A note stands under the number that the rule had when the rulebook was printed.
        printed = {version.rule for version in versions if version.source.startswith("rulebook")}
        rows = [row for rule in printed or {versions[-1].rule} for row in db.execute(query, (exchange, rule))]
    found = {
        Lacking(date.fromisoformat(day), cited) for n, cited, day in rows if n.removesuffix("R") not in held
    }
    noted = {date.fromisoformat(day) for _, _, day in rows}
    unknown = (v for v in versions if v.status is Status.UNKNOWN and not v.filing)
    return sorted(found | {Lacking(v.start, "") for v in unknown if v.start and v.start not in noted})
