"""Which rules an exhibit prints."""

from ruletrail.drafting.amendments.plan import Plan, in_rulebook_order
from ruletrail.drafting.amendments.revision import Revision, unchanged
from ruletrail.model.rules import Status
from ruletrail.model.text.citations import find_references
from ruletrail.model.text.numbers import rule_key


def with_contract_terms(plan: Plan) -> tuple[Revision, ...]:
    """For a product, whose terms 40.2(a)(3)(ii) wants whole.

    Beside the changed rules, those in the same chapters that were left in the draft or that new text cites.
    """
    chapters = {revision.amendment.chapter for revision in plan.revisions}
    cited = {rule for revision in plan.revisions for rule in _newly_cited(revision, plan.exchange)}
    terms = [rule.base for rule in plan.rules if rule.base and rule.drafted and not rule.revision]
    terms += [version for version in plan.others if rule_key(version.rule) in cited]
    shown = (v for v in terms if v.chapter in chapters and v.status is Status.IN_FORCE and v.blocks)
    return in_rulebook_order([*plan.revisions, *map(unchanged, shown)])


def _newly_cited(revision: Revision, exchange: str) -> set[str]:
    old, new = (
        {rule_key(found.rule) for block in blocks for found in find_references(block.text, exchange)}
        for blocks in (revision.old, revision.new)
    )
    return new - old
