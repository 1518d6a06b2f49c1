"""What a document is, when each rule's text was in force, and where it was read."""

from collections.abc import Sequence
from datetime import date

from ruletrail.model.rules import RuleVersion
from ruletrail.render.akn.xml import Element, add
from ruletrail.render.layout import slug
from ruletrail.render.reports.phrases import joined, page
from ruletrail.render.reports.rule import source

_NO_DAY = date(1, 1, 1)  # the schema and the addresses must have a date, even where no source gives one


def identify(meta: Element, exchange: str, name: str, day: date | None) -> None:
    """The work is the rule or rulebook over all time; the expression is its text on a day."""
    identification = add(meta, "identification", source="#ruletrail")
    work = f"/akn/us/act/rules/{_name(exchange)}/{_NO_DAY.year:04}/{_name(name)}"
    expression = f"{work}/eng@{day or ''}"
    for level, address, ending, when, author in (
        ("Work", work, "", None, "#exchange"),
        ("Expression", expression, "", day, "#exchange"),
        ("Manifestation", expression, ".xml", day, "#ruletrail"),
    ):
        part = add(identification, f"FRBR{level}")
        add(part, "FRBRthis", value=f"{address}/!main{ending}")
        add(part, "FRBRuri", value=address + ending)
        add(part, "FRBRdate", date=(when or _NO_DAY).isoformat(), name="inForce" if when else "unknown")
        add(part, "FRBRauthor", href=author)
    add(identification[0], "FRBRcountry", value="us")
    add(identification[1], "FRBRlanguage", language="eng")


def trace(meta: Element, rules: Sequence[RuleVersion], anchors: Sequence[str], exchange: str) -> None:
    """For each rule, its source, and a period named "period-" and its anchor."""
    lifecycle, periods, references = (
        add(meta, tag, source="#ruletrail") for tag in ("lifecycle", "temporalData", "references")
    )
    for role, name in (("exchange", exchange or "Exchange"), ("ruletrail", "ruletrail")):
        add(
            references, "TLCOrganization", eId=role, href=f"/ontology/organization/{_name(name)}", showAs=name
        )
    for concept in sorted({word for version in rules for word in (version.status, version.basis) if word}):
        add(references, "TLCConcept", eId=concept, href=f"/ontology/concept/{concept}", showAs=concept)
    for version, anchor in zip(rules, anchors, strict=True):
        href = f"/us/{_name(version.exchange)}/{_name(version.filing or version.source)}"
        shown = joined(source(version), page(version.page)) or "no source"
        add(references, "passiveRef", eId=f"source-{anchor}", href=href, showAs=shown)
        ends = {}
        for end, day, origin, basis in (
            ("start", version.start, f"#source-{anchor}", version.basis),
            ("end", version.end, "#exchange", None),
        ):
            if day:
                ends[end] = f"#{end}-{anchor}"
                refers = f"#{basis}" if basis else ""
                add(
                    lifecycle,
                    "eventRef",
                    eId=f"{end}-{anchor}",
                    date=str(day),
                    source=origin,
                    refersTo=refers,
                )
        period = add(periods, "temporalGroup", eId=f"period-{anchor}")
        add(period, "timeInterval", refersTo=f"#{version.status}", **ends)
    for container in (lifecycle, periods):
        if not len(container):
            meta.remove(container)


def _name(text: str) -> str:
    return slug(text).lower() or "unknown"
