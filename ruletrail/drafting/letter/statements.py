"""What counsel supplies for the cover letter, and whether the letter has all that Part 40 requires."""

import datetime
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

from ruletrail.drafting.inputs import Input, settings_in
from ruletrail.model.errors import InputError, UsageError
from ruletrail.model.part40.deadlines import earliest_effective
from ruletrail.model.part40.required_statements import STATEMENTS, missing_statements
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

_LISTERS = ("DCM", "SEF")  # only these list products: 40.2(a)
_APPENDIX_D = {RULE: "40.6(a)(7)(i)", PRODUCT: "40.2(a)(3)(i)"}
_SHARED = {statement.key: statement.required_by for statement in STATEMENTS}
_BULLET = re.compile(r"^[ \t]*[-*•] +", re.MULTILINE)


class Field(NamedTuple):
    """One thing that counsel supplies, as the form, the Word letter and the check each call it."""

    key: str
    label: str
    prompt: str  # reads after "Insert", and after "Missing from the letter:"
    required_by: Mapping[str, str] = {}  # for each route that requires it, the paragraph that does
    size: str = "line"  # or "lines", whose breaks are meant; or "text", in paragraphs
    standing: bool = False  # the same in the exchange's next letter

    def applies(self, statements: "Statements") -> bool:
        return not self.required_by or statements.route in self.required_by


FIELDS = (
    Field(
        "effective",
        "Effective date",
        "the intended date",
        {RULE: "40.6(a)(7)(iii)", PRODUCT: "40.2(a)(3)(iii)"},
    ),
    Field("submission", "Submission number", "the submission number"),
    Field("subject", "Subject", "the subject"),
    Field(
        "purpose",
        "Purpose and effect",
        "an explanation of operation, purpose and effect",
        {RULE: "40.6(a)(7)(v)", PRODUCT: "40.2(a)(3)(v)"},
        "text",
    ),
    Field(
        "analysis",
        "Compliance analysis",
        "an analysis of compliance with the core principles",
        _SHARED["analysis"],
        "text",
    ),
    Field(
        "certification",
        "Certification",
        "the certification of compliance with the Act",
        _SHARED["certification"],
        "text",
    ),
    Field(
        "website_posting",
        "Website posting",
        "the certification of posting on the website",
        _SHARED["website_posting"],
        "text",
    ),
    Field(
        "opposing_views",
        "Opposing views",
        "the opposing views, or a statement that there were none",
        _SHARED["opposing_views"],
        "text",
    ),
    Field("organization", "Filer", "the filer's name", _APPENDIX_D, standing=True),
    Field("address", "Address", "the filer's address", size="lines", standing=True),
    Field("entity_type", "Type of entity", "the type of entity", _APPENDIX_D, standing=True),
    Field("description", "Description", "a description with the expected impact", _APPENDIX_D, "text"),
    Field(
        "referenced_contract",
        "Referenced contract",
        "a statement whether the product is a referenced contract",
        {PRODUCT: _APPENDIX_D[PRODUCT]},
        "text",
    ),
    Field("confidential_treatment", "Request for confidential treatment", "", size="text"),
    Field("contact", "Contact", "a sentence on whom staff should call", size="text", standing=True),
    Field("signer", "Signer", "the signer's name", size="lines", standing=True),
    Field("signer_title", "Signer's title", "the signer's title", size="lines", standing=True),
)
_LINES = {field.key for field in FIELDS if field.size == "lines"}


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

    def with_details(self, details: Mapping[str, str]) -> "Statements":
        """With the exchange's standing details wherever these statements have none of their own."""
        keys = (field.key for field in FIELDS if field.standing and not getattr(self, field.key))
        return replace(self, **{key: details.get(key, "") for key in keys})  # type: ignore[arg-type]

    def in_words(self) -> dict[str, str]:
        values = {field.name: getattr(self, field.name) or "" for field in fields(self)}
        return {key: value if isinstance(value, str) else long_date(value) for key, value in values.items()}


KEYS = tuple(field.name for field in fields(Statements))


def read_statements(source: Input) -> Statements:
    return statements_from(*given_in(source))


def given_in(source: Input) -> tuple[str, dict[str, Any]]:
    """A TOML file's name and values."""
    return settings_in(source, KEYS)


def statements_from(name: str, given: Mapping[str, object]) -> Statements:
    """From the keys of a TOML file, or the fields of the app's form."""
    values: dict[str, Any] = {"date": datetime.date.today()}
    for key, value in given.items():
        if key in ("date", "effective"):
            values |= {key: _day(value, key, name)} if value != "" else {}
        elif not isinstance(value, str):
            raise InputError(f"In {name}, {key} must be text in quotes.")
        elif value.strip():
            values[key] = _lines(value) if key in _LINES else _paragraphs(value)
    values["route"] = find_route(values.get("route", RULE))
    if values["route"] not in (RULE, PRODUCT):
        raise InputError(f"In {name}, route must be “{RULE}” or “{PRODUCT}”.")
    values["entity_type"] = values.get("entity_type", "").upper()
    if values["entity_type"] not in ("", *ENTITIES):
        raise InputError(f"In {name}, entity_type must be one of: {', '.join(ENTITIES)}.")
    return Statements(**values)


def _lines(text: str) -> str:
    return "\n".join(" ".join(line.split()) for line in text.strip().split("\n"))


def _paragraphs(text: str) -> str:
    """A blank line starts a paragraph, and a line that opens with a dash or a bullet starts an item."""
    pieces = re.split(r"\n\s*\n", _BULLET.sub("\n• ", text).strip())
    return "\n\n".join(" ".join(piece.split()) for piece in pieces)


def _day(value: object, key: str, name: str) -> datetime.date:
    try:
        return parse_date(value.isoformat()[:10] if isinstance(value, datetime.date) else str(value))
    except UsageError as error:
        raise InputError(f"In {name}, {key}: {error}") from None


def missing(statements: Statements, letter: Sequence[Block]) -> Iterator[str]:
    """Each required item that is not in the letter as it will be printed, whatever the template."""
    text = "\n\n".join(block.text for block in letter)
    printed, values, route = wording(text), statements.in_words(), statements.route
    unsaid = {statement.key for statement, _ in missing_statements(text, [route], statements.date)}
    for field in FIELDS:
        paragraph, value = field.required_by.get(route), values[field.key]
        if not paragraph or (paragraph == _APPENDIX_D[route] and statements.date < _AMENDED):
            continue
        if not value:
            cure = f"Fill in “{field.key}”."
        elif not any(wording(form) in printed for form in filter(None, (value, ENTITIES.get(value)))):
            cure = f"The template does not print “{field.key}”."
        elif field.key in unsaid:
            cure = f"The words of “{field.key}” do not seem to supply it."
        else:
            continue
        yield f"Missing from the letter: {field.prompt}, which {paragraph} requires. {cure}"
    if route == PRODUCT and statements.entity_type not in ("", *_LISTERS):
        yield (
            f"The filer's entity type is {statements.entity_type}, but only a designated contract market "
            "or a swap execution facility can certify a product under 40.2. Check the type and the route."
        )


def cover_sheet(statements: Statements) -> Iterator[str]:
    if statements.date < _AMENDED and statements.route in _APPENDIX_D:
        yield (
            f"Missing from the filing: the Appendix D cover sheet, which {_APPENDIX_D[statements.route]} "
            f"required until {long_date(_AMENDED)}. It is the CFTC's own form: attach it."
        )


def date_passed(statements: Statements) -> Iterator[str]:
    if statements.date < datetime.date.today():
        yield (
            f"The letter is dated {long_date(statements.date)}, which has passed. The clock runs from its "
            "receipt by the CFTC, so if it is not yet filed, change the date and check it again."
        )


def safe_effective_date(statements: Statements) -> datetime.date:
    """The earliest that holds whatever the hour of filing."""
    deadline = earliest_effective(statements.date, statements.route)
    return deadline.cautious or deadline.effective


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
