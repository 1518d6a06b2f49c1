"""The cover letter, from a Jinja template. What is put into it stays text."""

import re
from collections.abc import Iterator, Sequence

from jinja2 import StrictUndefined, TemplateSyntaxError
from jinja2.sandbox import ImmutableSandboxedEnvironment

from ruletrail.drafting.amendments.cross_references import cross_references
from ruletrail.drafting.amendments.plan import Plan, titled
from ruletrail.drafting.amendments.revision import Revision, has_marks
from ruletrail.drafting.draft.headings import Sort
from ruletrail.drafting.exhibit.house_style import HouseStyle
from ruletrail.drafting.inputs import Input, packaged, text_in
from ruletrail.drafting.letter.statements import ENTITIES, Statements
from ruletrail.model.errors import InputError
from ruletrail.model.filing import Action, Filing
from ruletrail.model.part40.routes import PRODUCT
from ruletrail.model.rules import plain_text
from ruletrail.model.text.blocks import Block, Kind, Span, Style, is_marked
from ruletrail.model.text.dates import long_date

LONGEST_LETTER = 500_000  # characters: some 150 pages
_VALUE = "\ufdd0"  # a noncharacter, put before each line of a value so that none starts with a sign of layout
_CONFORMS = "amends cross-references in"
_EMPTY_LINE = "~"
_SIGNS = re.compile(r"(\^ )?(# )?")


def write_letter(
    statements: Statements, plan: Plan, style: HouseStyle, template: Input | None
) -> list[Block]:
    name, source = text_in(template or packaged("letter/letter.j2"))
    environment = ImmutableSandboxedEnvironment(
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: _VALUE + str(value).replace("\n", f"\n{_VALUE}").replace(f"{_VALUE}\n", "\n"),
    )
    text = ""
    try:
        for piece in environment.from_string(source).generate(_variables(statements, plan, style)):
            text += piece
            if len(text) > LONGEST_LETTER:
                raise OverflowError(f"the letter is longer than the limit of {LONGEST_LETTER:,} characters")
    except TemplateSyntaxError as error:
        raise InputError(f"{name}, line {error.lineno}: {error.message}") from None
    except Exception as error:  # a template is a program, and can fail as any can
        raise InputError(f"{name} cannot be filled in: {error}.") from None
    return list(_paragraphs(text))


def _paragraphs(text: str) -> Iterator[Block]:
    for chunk in re.split(r"\n\s*\n", text):
        signs = _SIGNS.match(chunk.strip())
        assert signs
        lines = [
            "" if line == _EMPTY_LINE else " ".join(line.replace(_VALUE, "").split())
            for line in chunk.strip()[signs.end() :].split("\n")
            if line.replace(_VALUE, "").strip()
        ]
        if (words := "\n".join(lines)).strip():
            kind, style = (Kind.HEADING, Style.BOLD) if signs[2] else (Kind.PARAGRAPH, Style.PLAIN)
            yield Block(kind, (Span(words, style=style),), centered=bool(signs[1]))


def _variables(statements: Statements, plan: Plan, style: HouseStyle) -> dict[str, object]:
    all_new = all(revision.amendment.action is Action.ADOPT for revision in plan.revisions)
    all_gone = all(revision.amendment.action is Action.REPEAL for revision in plan.revisions)
    kind = "new product" if statements.route == PRODUCT else "new rule" if all_new else "rule amendment"
    deeds = _deeds(plan.revisions)
    return {
        **statements.in_words(),
        "organization": plan.exchange_name,
        "exchange": plan.exchange,
        "entity": ENTITIES.get(statements.entity_type, statements.entity_type),
        "filing_type": kind,
        "exhibit": style.title.title(),
        "clean_copy": "" if all_gone else style.clean_copy.title(),
        "summary": _series(deeds, ";"),
        "deeds": deeds,
        "rules": [
            {
                "name": r.name,
                "number": r.amendment.rule,
                "old_number": r.amendment.old_rule,
                "title": r.heading.title,
                "action": r.amendment.action.value,
                "old_text": plain_text(r.old),
                "new_text": plain_text(r.new),
            }
            for r in plan.revisions
        ],
    }


def _deeds(revisions: Sequence[Revision]) -> list[str]:
    """What the filing does, a clause for each kind of thing."""
    named: dict[str, list[Revision]] = {"amends": [], "adopts": [], "repeals": [], _CONFORMS: []}
    renumbered = []
    for revision in revisions:
        amendment = revision.amendment
        if amendment.action is not Action.AMEND:
            named["adopts" if amendment.action is Action.ADOPT else "repeals"].append(revision)
        elif is_marked(amendment.title) or any(map(has_marks, amendment.blocks)):
            named[_CONFORMS if _only_conforms(revision) else "amends"].append(revision)
        if amendment.old_rule and revision.heading.sort is Sort.RULE:
            renumbered.append(f"Rule {amendment.old_rule} as Rule {amendment.rule}")
    names = {verb: _names(own) for verb, own in named.items()} | {"renumbers": renumbered}
    order = ("amends", "adopts", "renumbers", "repeals", _CONFORMS)
    return [f"{verb} {_series(names[verb], ',')}" for verb in order if names[verb]]


def _only_conforms(revision: Revision) -> bool:
    """Whether its cross-references are all that changes in it."""

    def without_references(blocks: Sequence[Block]) -> str:
        text = plain_text(blocks)
        cited = {
            at for found in cross_references(text, "") for p in found.pieces for at in range(p.start, p.end)
        }
        return "".join(letter for at, letter in enumerate(text) if at not in cited)

    amendment = revision.amendment
    if is_marked(amendment.title) or not any(map(has_marks, amendment.blocks)):
        return False
    return without_references(revision.old) == without_references(revision.new)


def _names(revisions: Sequence[Revision]) -> list[str]:
    """Of rules that are all treated alike. Definitions are named together, after the rest."""
    new = "new " * any(revision.amendment.action is Action.ADOPT for revision in revisions)
    names, terms = [], []
    for revision in revisions:
        amendment = revision.amendment
        title = amendment.old_title if amendment.action is Action.REPEAL else amendment.new_title
        if revision.heading.sort is Sort.RULE:
            names.append(new + titled(revision.name, title))
        elif revision.heading.sort is Sort.DEFINITION:
            terms.append(f"“{revision.name}”")
        else:
            names.append(f"the {new}{revision.name}")
    return names + [f"the {new}definition{'s' * (len(terms) > 1)} of {_series(terms, ',')}"] * bool(terms)


def _series(items: Sequence[str], stop: str) -> str:
    if len(items) < 3:
        return (" and " if stop == "," else f"{stop} and ").join(items)
    return f"{stop} ".join([*items[:-1], f"and {items[-1]}"])


def misread(statements: Statements, exchange: str, filing: Filing) -> Iterator[str]:
    """Where the letter, read back as any letter is, gives other facts than counsel's."""
    letter, values = filing.letter, statements.in_words()
    days = (long_date(when.day) for when in letter.dates if when.day)
    for fact, meant, read in (
        ("exchange", exchange, ", ".join(filer.code for filer in letter.exchanges)),
        ("submission number", statements.submission, letter.submission),
        ("date", values["date"], long_date(letter.filed) if letter.filed else ""),
        ("route", statements.route, ", ".join(letter.regulations)),
        ("effective date", values["effective"], " and ".join(dict.fromkeys(days))),
    ):
        if meant and read != meant:
            yield f"Read back, the letter gives {read or 'nothing'} as its {fact}, not {meant}."
