"""What counsel supplies for the cover letter, and whether the letter has all that Part 40 requires."""

import datetime
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Any

from ruletrail.drafting.inputs import Input, settings_in
from ruletrail.model.errors import InputError, UsageError
from ruletrail.model.part40.clock import earliest_effective
from ruletrail.model.part40.routes import PRODUCT, RULE, find_route
from ruletrail.model.text.blocks import Block
from ruletrail.model.text.dates import long_date, parse_date
from ruletrail.model.text.typography import wording

ENTITIES = {
    "DCM": "designated contract market",
    "SEF": "swap execution facility",
    "DCO": "derivatives clearing organization",
    "SDR": "swap data repository",
}
_AMENDED = datetime.date(2024, 12, 9)  # 89 FR 88594 dropped the cover sheet and added to Appendix D

# Each key, what it holds, and the paragraphs that require it of a rule and of a product.
_REQUIRED = (
    ("effective", "the intended date", "40.6(a)(7)(iii)", "40.2(a)(3)(iii)"),
    ("purpose", "an explanation of operation, purpose and effect", "40.6(a)(7)(v)", "40.2(a)(3)(v)"),
    ("analysis", "an analysis of compliance with the core principles", "40.6(a)(7)(v)", "40.2(a)(3)(v)"),
    ("certification", "the certification of compliance with the Act", "40.6(a)(7)(iv)", "40.2(a)(3)(iv)"),
    ("website_posting", "the certification of posting on the website", "40.6(a)(2)", "40.2(a)(3)(vi)"),
    ("opposing_views", "the opposing views, or a statement that there were none", "40.6(a)(7)(vi)", ""),
)
# The same for what stood on the cover sheet, until that was dropped.
_APPENDIX_D = (
    ("organization", "the filer's name", "40.6(a)(7)(i)", "40.2(a)(3)(i)"),
    ("entity_type", "the type of entity", "40.6(a)(7)(i)", "40.2(a)(3)(i)"),
    ("description", "a description with the expected impact", "40.6(a)(7)(i)", "40.2(a)(3)(i)"),
    ("referenced_contract", "a statement whether the product is a referenced contract", "", "40.2(a)(3)(i)"),
)
_LINES = ("address", "signer", "signer_title")  # whose line breaks are meant


@dataclass(frozen=True, slots=True)
class Statements:
    """The starter letter.toml explains each field."""

    date: datetime.date
    effective: datetime.date | None = None
    route: str = RULE
    submission: str = ""
    subject: str = ""
    organization: str = ""
    address: str = ""
    entity_type: str = ""
    description: str = ""
    purpose: str = ""
    analysis: str = ""
    certification: str = ""
    website_posting: str = ""
    opposing_views: str = ""
    referenced_contract: str = ""
    confidential_treatment: str = ""
    contact: str = ""
    signer: str = ""
    signer_title: str = ""

    def in_words(self) -> dict[str, str]:
        values = {field.name: getattr(self, field.name) or "" for field in fields(self)}
        return {key: value if isinstance(value, str) else long_date(value) for key, value in values.items()}


def read_statements(source: Input) -> Statements:
    name, given = settings_in(source, [field.name for field in fields(Statements)])
    values: dict[str, Any] = {"date": datetime.date.today()}
    for key, value in given.items():
        if key in ("date", "effective"):
            values |= {key: _day(value, key, name)} if value != "" else {}
        elif not isinstance(value, str):
            raise InputError(f"In {name}, {key} must be text in quotes.")
        elif value.strip():
            pieces = value.strip().split("\n") if key in _LINES else re.split(r"\n\s*\n", value.strip())
            values[key] = ("\n" if key in _LINES else "\n\n").join(" ".join(p.split()) for p in pieces)
    values["route"] = find_route(values.get("route", RULE))
    if values["route"] not in (RULE, PRODUCT):
        raise InputError(f"In {name}, route must be “{RULE}” or “{PRODUCT}”.")
    if values.get("entity_type", "DCM") not in ENTITIES:
        raise InputError(f"In {name}, entity_type must be one of: {', '.join(ENTITIES)}.")
    return Statements(**values)


def _day(value: object, key: str, name: str) -> datetime.date:
    try:
        return parse_date(value.isoformat()[:10] if isinstance(value, datetime.date) else str(value))
    except UsageError as error:
        raise InputError(f"In {name}, {key}: {error}") from None


def missing(statements: Statements, letter: Sequence[Block]) -> Iterator[str]:
    """Each required item that is not in the letter as it will be printed, whatever the template."""
    printed = wording(" ".join(block.text for block in letter))
    values = statements.in_words()
    is_product = statements.route == PRODUCT
    for key, what, *paragraphs in _REQUIRED + _APPENDIX_D * (statements.date >= _AMENDED):
        forms = filter(None, (values[key], ENTITIES.get(values[key])))
        if paragraphs[is_product] and not any(wording(form) in printed for form in forms):
            cure = f"The template does not print “{key}”." if values[key] else f"Fill in “{key}”."
            yield f"Missing from the letter: {what}, which {paragraphs[is_product]} requires. {cure}"
    if statements.date < _AMENDED:
        yield (
            f"Missing from the filing: the Appendix D cover sheet, which {_APPENDIX_D[0][2 + is_product]} "
            f"required until {long_date(_AMENDED)}. It is the CFTC's own form: attach it."
        )


def short_notice(statements: Statements) -> Iterator[str]:
    if not statements.effective:
        return
    deadline = earliest_effective(statements.date, statements.route)
    subject = f"The effective date, {long_date(statements.effective)},"
    if statements.effective < deadline.effective:
        yield (
            f"{subject} is too soon: a filing made on {long_date(statements.date)} under {deadline.route} "
            f"cannot take effect before {long_date(deadline.effective)}. {deadline.sentences[0]}"
        )
    elif deadline.cautious and statements.effective < deadline.cautious:
        yield f"{subject} leaves no margin. {' '.join(deadline.sentences[1:])}"
