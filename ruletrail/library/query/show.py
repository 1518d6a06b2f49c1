"""The answer to a citation: a rule, one of its provisions, or a rule with those numbered under it."""

from datetime import date

from ruletrail.library.query import lookup, naming
from ruletrail.library.store.database import Connection
from ruletrail.model.errors import NotFoundError
from ruletrail.model.rules import RuleVersion, Status


def cited_version(
    db: Connection, citation: str, day: date, exchange: str | None, known_on: date | None = None
) -> RuleVersion:
    """A rule's own text, or one provision of it."""
    code, rule, path = naming.locate(db, citation, exchange)
    if known_on:
        from ruletrail.library.query.known_on import version_as_known

        version = version_as_known(db, code, rule, day, known_on)
    else:
        version = lookup.version_on(db, code, rule, day)
    if not path:
        return version
    from ruletrail.model.provisions import provision_history, provision_of

    part = provision_of(version, path)
    if version.status is Status.IN_FORCE and not part.blocks:
        versions = [standing.version for standing in lookup.lineage(db, code, version.identity)]
        if not any(other.text and other.complete for other in provision_history(versions, path)):
            labels = ", ".join(dict.fromkeys(block.path[0] for block in version.blocks if block.path))
            raise NotFoundError(f"Rule {rule} has no provision {''.join(path)}. It has: {labels or 'none'}.")
    return part


def whole_version(
    db: Connection, citation: str, day: date, exchange: str | None, known_on: date | None
) -> RuleVersion:
    """The same, with the rules that are numbered under it."""
    number, code, under = naming.subrules(db, citation, exchange)
    if not under:
        return cited_version(db, citation, day, exchange, known_on)
    from ruletrail.model.subrules import with_subrules

    try:
        own = cited_version(db, number, day, code, known_on)
    except NotFoundError:
        own = None
    return with_subrules(number, own, [cited_version(db, rule, day, code, known_on) for rule in under])
