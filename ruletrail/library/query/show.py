"""The answer to a citation: a rule, one of its provisions, or a rule with those numbered under it."""

from collections.abc import Sequence
from datetime import date

from ruletrail.library.query import lookup, naming
from ruletrail.library.query.other_names import own_citation
from ruletrail.library.store.database import Connection
from ruletrail.model.errors import NotFoundError
from ruletrail.model.rules import RuleVersion, Status
from ruletrail.model.stored_version import version_of_day


def cited_version(
    db: Connection, citation: str, day: date, exchange: str | None, known_on: date | None = None
) -> RuleVersion:
    """A rule's own text, or one provision of it."""
    code, rule, path = naming.locate(db, citation, exchange)
    if known_on:
        from ruletrail.library.query.known_on import version_as_known

        version, versions = version_as_known(db, code, rule, day, known_on)
    else:
        version = lookup.version_on(db, code, rule, day)
        versions = _versions_of(db, version) if path else []
    if not path:
        return version
    from ruletrail.model.provisions import cited_path, provision_history, provision_on

    part = provision_on(version, versions, path, day)
    if version.status is Status.IN_FORCE and not part.blocks:
        ever = provision_history(_versions_of(db, version), path)
        if not any(other.text and other.complete for other in ever):
            labels = ", ".join(dict.fromkeys(block.path[0] for block in version.blocks if block.path))
            raise NotFoundError(
                f"Rule {rule} has no provision {cited_path(path).strip()}. It has: {labels or 'none'}."
            )
    return part


def _versions_of(db: Connection, version: RuleVersion) -> list[RuleVersion]:
    return [standing.version for standing in lookup.lineage(db, version.exchange, version.identity)]


def whole_version(
    db: Connection, citation: str, day: date, exchange: str | None, known_on: date | None = None
) -> RuleVersion:
    """The same, with the rules that are numbered under it, and by whatever name."""
    citation, exchange = own_citation(db, citation, day, exchange)
    number, code, under = naming.subrules(db, citation, exchange)
    if not under:
        return cited_version(db, citation, day, exchange, known_on)
    from ruletrail.model.subrules import with_subrules

    own = cited_version(db, number, day, code, known_on) if naming.has_rule(db, number, code) else None
    return with_subrules(number, own, [cited_version(db, rule, day, code, known_on) for rule in under])


def as_cited(db: Connection, version: RuleVersion, path: tuple[str, ...], day: date) -> RuleVersion:
    """A day's version of a rule, cut down to a provision, or else with the rules then under its number."""
    from ruletrail.model.provisions import provision_on
    from ruletrail.model.subrules import with_subrules

    if path:
        return provision_on(version, _versions_of(db, version), path, day)
    under = _under(db, version.exchange, version.rule, version, day)
    return with_subrules(version.rule, version, under) if under else version


def versions_under(db: Connection, exchange: str, number: str, day: date) -> list[RuleVersion]:
    return [lookup.version_on(db, exchange, rule, day) for rule in naming.subrules(db, number, exchange)[2]]


def _under(
    db: Connection, exchange: str, number: str, own: RuleVersion | None, day: date
) -> list[RuleVersion]:
    """None on a day when the number is another rule's: what stands under it then is that rule's."""
    under = versions_under(db, exchange, number, day)
    lost = under and own and lookup.version_on(db, exchange, number, day).identity != own.identity
    return [] if lost else under


def whole_history(
    db: Connection, citation: str, day: date, exchange: str | None, today: date
) -> list[RuleVersion]:
    """The versions of what `whole_version` gives for a day, through renumberings."""
    from ruletrail.model.provisions import cited_path, provision_history

    citation, exchange = own_citation(db, citation, day, exchange)
    number, code, under = naming.subrules(db, citation, exchange)
    if code and under and not naming.has_rule(db, number, code):
        return _joint_history(db, code, number, [], today)
    code, number, path = naming.locate(db, citation, exchange)
    own = lookup.history(db, code, number, day, today)
    if not path:
        return _joint_history(db, code, number, own, today)
    if not (versions := provision_history(own, path)):
        raise NotFoundError(f"No version of Rule {number} has a provision {cited_path(path).strip()}.")
    return versions


def _joint_history(
    db: Connection, exchange: str, number: str, own: Sequence[RuleVersion], today: date
) -> list[RuleVersion]:
    """A version for each change to the rule or to any under it. `own` is empty if it has no heading."""
    from ruletrail.model.subrules import with_subrules

    numbers = {version.rule for version in own} or {number}
    rules = {rule for parent in numbers for rule in naming.subrules(db, parent, exchange)[2]}
    if not rules:
        return list(own)
    told = {(v.identity, v.start, v.end): v for v in lookup.versions_numbered(db, exchange, rules, today)}
    days = {day or date.min for v in (*own, *told.values()) for day in (v.start, v.end)}
    found: list[RuleVersion] = []
    for day in sorted(days):
        head = version_of_day(own, day)
        rule = head.rule if head else own[0].rule if own else number
        if own and not head:  # before the first source that prints its heading
            head = lookup.version_on(db, exchange, rule, day)
            if head.identity != own[0].identity:
                continue
        parts = [told.get((v.identity, v.start, v.end), v) for v in _under(db, exchange, rule, head, day)]
        version = with_subrules(rule, head, parts)
        if not found and not version.start and version.status is not Status.IN_FORCE:
            continue  # the time before the rule is no version of it
        if not found or version.start != found[-1].start:
            found.append(version)
    return found or list(own)
