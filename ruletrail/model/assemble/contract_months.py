"""The caveat on a change that its letter limits to some contract months."""

from dataclasses import replace

from ruletrail.model.filing import Action, Amendment, Filing, MonthLimit
from ruletrail.model.text.numbers import is_under


def with_month_limits(filing: Filing) -> tuple[Amendment, ...]:
    """Its amendments. A sentence that cites some of the changed rules speaks of only those."""
    if all(change.action is Action.ADOPT for change in filing.changes) and filing.letter.new_chapters:
        return filing.amendments  # a new contract has no earlier months

    def limited(amendment: Amendment) -> Amendment:
        sentences = dict.fromkeys(
            limit.sentence
            for limit in filing.letter.month_limits
            if _cites(limit, amendment) or not any(_cites(limit, change) for change in filing.changes)
        )
        if not sentences or amendment.action is Action.SHOW:
            return amendment
        said = " ".join(f"“{sentence}”" for sentence in sentences)
        caveat = (
            "Earlier contract months may remain under the text as it stood before filing "
            f"{filing.submission}. The filing says: {said}"
        )
        return replace(amendment, caveats=(*amendment.caveats, caveat))

    return tuple(map(limited, filing.amendments))


def _cites(limit: MonthLimit, change: Amendment) -> bool:
    names = {change.rule, change.old_rule or change.rule}
    return any(is_under(name, rule) or is_under(rule, name) for name in names for rule in limit.rules)
