"""A published rulebook or chapter: a dated snapshot of whole rules, with their history notes."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from ruletrail.model.filing import ContentsEntry, Exchange
from ruletrail.model.findings import Finding
from ruletrail.model.text.blocks import Block


class NoteAction(StrEnum):
    ADOPTED = "adopted"  # also "readopted", and "deleted and readopted"
    AMENDED = "amended"
    DELETED = "deleted"


@dataclass(frozen=True, slots=True)
class NoteEntry:
    """One step of a history note: "Amended March 10, 2021 (21-006)"."""

    action: NoteAction
    day: date
    submissions: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class PrintedRule:
    rule: str  # its number, or a definition's term
    title: str
    blocks: tuple[Block, ...]  # without the history note; none in a reserved rule
    chapter: str = ""
    page: int | None = None
    history: tuple[NoteEntry, ...] = ()  # in printed order
    subchapter: str = ""  # the heading over the group of rules that it is in


@dataclass(frozen=True, slots=True)
class Chapter:
    number: str
    title: str
    page: int | None = None
    history: tuple[NoteEntry, ...] = ()  # a note on the chapter itself, as under a reserved one


@dataclass(frozen=True, slots=True)
class Rulebook:
    exchange: Exchange | None
    as_of: date | None
    rules: tuple[PrintedRule, ...]
    chapters: tuple[Chapter, ...] = ()  # those that it prints: it says nothing of any other
    contents: tuple[ContentsEntry, ...] = ()
    findings: tuple[Finding, ...] = ()
