"""All that the checks may ask of a library. Nothing else can change what they find in a filing."""

from collections.abc import Sequence
from datetime import date
from typing import Protocol

from ruletrail.model.filing import Amendment
from ruletrail.model.rules import RuleVersion


class Lookups(Protocol):
    """One exchange's rules as they stand once the filing under review is in force.

    A version comes without caveats or history note and, if it is in force, without its end.
    """

    def rule(self, number: str) -> RuleVersion | None:
        """The version under a number; None if no source has ever had that number."""

    def has_rules_under(self, number: str) -> bool:
        """Whether any source has a rule numbered under it, as 4.1.2 is under 4.1."""

    def rulebook_without(self, number: str) -> date | None:
        """The date of the nearest rulebook that would print or list such a rule, and does not."""

    def rules_citing(self, number: str) -> Sequence[RuleVersion]:
        """Those whose text or heading holds a number."""

    def rules_beside(self, amendments: Sequence[Amendment]) -> Sequence[RuleVersion]:
        """Those in the same chapters, or with the same titles."""

    def before_and_after(self, amendment: Amendment) -> tuple[RuleVersion, RuleVersion] | None:
        """The version that the amendment made, after the one that it replaced."""
