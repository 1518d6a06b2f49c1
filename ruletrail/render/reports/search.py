"""What a search found among the filings."""

from ruletrail.model.answers import FilingHit
from ruletrail.model.text.blocks import Block
from ruletrail.model.text.phrasing import capital
from ruletrail.render.report import Note, Part, Section, Text, words
from ruletrail.render.reports.filing_summary import rule_list
from ruletrail.render.reports.phrases import joined, with_date


def filing_hit(hit: FilingHit) -> Section:
    heading = joined(f"{hit.exchange} filing {hit.submission}", hit.subject, between=": ")
    parts: list[Part] = [Note(about, "aside")] if (about := about_filing(hit)) else []
    parts += [Text((Block(spans=hit.passage),))] * bool(hit.passage)
    return Section(words(heading), tuple(parts), 2)


def about_filing(hit: FilingHit) -> str:
    if not hit.held:
        return f"Not in the library. It is cited in the history of {rule_list(hit.rules)}"
    changes = f"changes {rule_list(hit.rules)}" if hit.rules else ""
    return capital(joined(with_date("filed {}", hit.filed), changes, between=" · "))
