"""A rule as the library would have given it on an earlier day."""

from dataclasses import replace
from datetime import date

from ruletrail.library.query.current_through import Currency
from ruletrail.library.query.lookup import unheld
from ruletrail.library.store.database import Connection
from ruletrail.library.store.events import replay_rules
from ruletrail.library.store.interpreter import Interpreter
from ruletrail.model.rules import RuleVersion, Status
from ruletrail.model.stored_version import holder_on
from ruletrail.model.text.dates import long_date
from ruletrail.model.text.numbers import rule_key


def version_as_known(
    db: Connection, exchange: str, rule: str, day: date, known_on: date
) -> tuple[RuleVersion, list[RuleVersion]]:
    """The day's version and all the rule's, by the sources dated up to `known_on`, and every correction."""
    interpreter = Interpreter(db)
    [(_, replayed)] = replay_rules(
        db, exchange, [rule_key(rule)], known_on, lambda owner: interpreter.filing(owner, known_on)
    )
    bearers = [
        standing for standing in replayed.versions if rule_key(standing.version.rule) == rule_key(rule)
    ]
    caveat = f"This leaves out whatever was filed or published after {long_date(known_on)}."
    if not bearers:
        caveats = (f"{caveat} No earlier source shows this rule.",)
        return RuleVersion(exchange, rule, "", Status.UNKNOWN, caveats=caveats), []
    holder = holder_on(bearers, day)
    version = holder.on(day) if holder else unheld(replayed.versions, rule, day)
    version = Currency(db, exchange, known_on).on(version, day)
    versions = [s.version for s in replayed.versions if s.version.identity == version.identity]
    return replace(version, caveats=(caveat, *version.caveats)), versions
