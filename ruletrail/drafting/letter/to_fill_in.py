"""A Word letter for counsel to finish: the computed facts in place, and a prompt for each statement."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ruletrail.drafting.amendments.plan import Plan
from ruletrail.drafting.exhibit.house_style import HouseStyle
from ruletrail.drafting.inputs import Input
from ruletrail.drafting.letter.statements import FIELDS, Statements, safe_effective_date
from ruletrail.drafting.letter.template import write_letter
from ruletrail.model.text.blocks import Span, Style
from ruletrail.render.report import Report, Section, Text
from ruletrail.render.word.writer import write_word

_PROMPT = re.compile(r"(\[Insert [^\]]*\])")  # the check for placeholders knows these words


def letter_to_fill_in(statements: Statements, plan: Plan, style: HouseStyle, template: Input | None) -> bytes:
    statements = replace(statements, effective=statements.effective or safe_effective_date(statements))
    prompts = {
        field.key: f"[Insert {field.prompt}]"
        for field in FIELDS
        if field.prompt and field.applies(statements) and not getattr(statements, field.key)
    }
    filled = replace(statements, **prompts)  # type: ignore[arg-type]
    plan = replace(plan, exchange_name=filled.organization)
    blocks = tuple(block.map_spans(_highlighted) for block in write_letter(filled, plan, style, template))
    return write_word(Report(f"{plan.exchange} cover letter", (Section(parts=(Text(blocks),)),), plain=True))


def _highlighted(spans: Iterable[Span]) -> Iterator[Span]:
    for span in spans:
        for at, text in enumerate(_PROMPT.split(span.text)):
            yield replace(span, text=text, style=span.style | Style.DOUBTFUL if at % 2 else span.style)
