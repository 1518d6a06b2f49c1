"""The words in which every report states dates, places and figures."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ruletrail.model.rules import Basis, RuleVersion, cite
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.numbers import is_number

if TYPE_CHECKING:
    from collections.abc import Callable
    from datetime import date

    from ruletrail.model.answers import Change


def joined(*parts: str | None, between: str = ", ") -> str:
    return between.join(filter(None, parts))


def page(number: int | None) -> str:
    return f"page {number}" if number else ""


def with_date(template: str, day: date | None) -> str:
    """The template with the date in its braces; nothing without a date."""
    return template.format(long_date(day)) if day else ""


def dated(day: date | None, basis: Basis | None, spell: Callable[[date], str] = long_date) -> str:
    """A date, with its basis unless a source states it."""
    if day is None:
        return ""
    return spell(day) + (f" ({basis})" if basis and basis is not Basis.STATED else "")


def rule_heading(version: RuleVersion) -> str:
    if is_number(version.rule):
        return joined(version.citation, version.title, between=". ")
    return joined(version.title or version.rule, version.provision.strip(), between=" ")


def place(rule: str | None, provision: str = "") -> str:
    """Such as "Rule 1202(b)" or "Rule 23.4, Trading Unit"."""
    return joined(cite(rule) if rule else "", provision, between="" if provision.startswith("(") else ", ")


def figures(change: Change) -> str:
    """The flagged words of a change, such as "$0.25 → $0.75; “not” added"."""
    return "; ".join(
        f"{old} → {new}" if old and new else f"“{new}” added" if new else f"“{old}” deleted"
        for old, new in dict.fromkeys(change.figures)
    )
