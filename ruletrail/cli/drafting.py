"""`draft`, `conform`, `letter` and `exhibit`: edit clean text, get the filing."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from datetime import date
from functools import partial
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ruletrail.cli import common
from ruletrail.cli.common import DAY, PATH, open_library, say, tell, write_output
from ruletrail.library.store.output_files import refuse_inputs, write_whole
from ruletrail.model.errors import RuletrailError, UsageError
from ruletrail.model.text.blocks import Block
from ruletrail.model.text.phrasing import about
from ruletrail.render.output import format_for

if TYPE_CHECKING:
    from ruletrail.library.library import Library

_as_of = click.option(
    "--as-of", type=DAY, help="Mark against the text of this day, not the one that was drafted."
)
_exchange = click.option(
    "--exchange", metavar="CODE", help="Needed only for a file that `draft` did not write."
)
_template = click.option(
    "--template", type=PATH, metavar="FILE", help="Your own Jinja template for the letter."
)
_style = click.option(
    "--style",
    metavar="NAME|FILE",
    help="ice, cboe, cme, brackets, or a TOML file. Default: the exchange's last, else ice.",
)


@click.command()
@click.argument("rules", metavar="RULE...", nargs=-1, required=True)
@click.option("-o", "--output", type=PATH, metavar="FILE", required=True, help="A .docx or .md file.")
@common.as_of_option
@common.exchange_option
def draft(rules: tuple[str, ...], output: Path, as_of: date | None, exchange: str | None) -> None:
    """Write rules as a Word or Markdown file to edit, for `exhibit`."""
    from ruletrail.drafting.draft.write import currency_of, new_draft, versions_to_draft, write_draft

    format = _draft_format(output)
    day = as_of or date.today()
    library = open_library()
    versions = versions_to_draft(library, rules, day, exchange)
    text = new_draft(versions, day)
    currency = currency_of(library, text)
    _write_keeping_earlier(output, write_draft(text, format, currency))
    tell(f"note: {currency}")
    for version in versions:
        for remark in version.caveats + version.pending:
            tell(f"note: {about(version.citation, remark)}")


def _draft_format(output: Path) -> str:
    if output.suffix.lower() not in (".docx", ".md"):
        raise UsageError(f"A draft is Word or Markdown: end the name {output} with .docx or .md.")
    return format_for(output)


def _write_keeping_earlier(output: Path, data: bytes, inputs: Sequence[Path] = ()) -> None:
    """A file that is there already may hold counsel's own words."""
    refuse_inputs(output, [common.library_path(), *inputs])
    if output.is_file() and (earlier := output.read_bytes()) != data:
        names = (output.with_stem(f"{output.stem}.{number}") for number in count(1))
        kept = next(name for name in names if not name.exists())
        write_whole(kept, earlier)
        tell(f"The file that was {output} is kept as {kept}")
    write_output(output, data)


@click.command()
@click.argument("file", metavar="DRAFT", type=PATH)
@click.option("-o", "--output", type=PATH, metavar="FILE", help="Accept them, into this .docx or .md draft.")
@click.option(
    "--except", "declined", type=int, multiple=True, metavar="N", help="Leave out the one with this number."
)
@_as_of
@_exchange
def conform(
    file: Path, output: Path | None, declined: tuple[int, ...], as_of: date | None, exchange: str | None
) -> None:
    """Offer to reletter a draft, and to conform the rules that cite what moved."""
    from ruletrail.drafting import api
    from ruletrail.drafting.draft.read import read_draft
    from ruletrail.drafting.draft.write import currency_of, write_draft
    from ruletrail.render.markdown import to_markdown

    format = _draft_format(output) if output else ""
    library = open_library()
    conformed = partial(api.conform, library, read_draft(file), as_of=as_of, exchange=exchange)
    offer = conformed()
    numbers = {proposal.key: number for number, proposal in enumerate(offer.proposals, 1)}
    if unknown := set(declined) - set(numbers.values()):
        raise UsageError(f"There is no proposal {min(unknown)}. Without --except, they are all listed.")
    if declined:
        offer = conformed(accepts=lambda proposal: numbers.get(proposal.key) not in declined)
    for proposal in offer.proposals:
        number = numbers.setdefault(proposal.key, len(numbers) + 1)
        say(f"{number}. {proposal}{' Left out.' * (number in declined)}")
        if proposal.extract:
            say(f"   {to_markdown([Block(spans=proposal.extract)]).strip()}")
    for doubt in offer.doubts:
        tell(f"warning: {doubt}")
    if not offer.proposals:
        say("Nothing needs relettering, and no cross-reference can be conformed. No file is written.")
    elif output:
        _write_keeping_earlier(
            output, write_draft(offer.draft, format, currency_of(library, offer.draft)), [file]
        )
    else:
        tell("To accept these, give -o FILE for the new draft. --except N leaves one out.")


@click.command()
@click.argument("file", metavar="DRAFT", type=PATH)
@click.option("-o", "--output", type=PATH, metavar="FILE", required=True, help="A .docx file.")
@click.option("--route", metavar="ROUTE", help="40.6(a) for a rule (default), or 40.2 for a product.")
@click.option("--submission", metavar="NUMBER", help="Your number for the filing.")
@click.option("--date", "filed", type=DAY, help="The day of filing. Default: today.")
@click.option("--effective", type=DAY, help="Default: the earliest that is safe at any hour of filing.")
@click.option("--facts", type=PATH, metavar="FILE", help="Start from this TOML file's facts and statements.")
@_style
@_template
@_as_of
@_exchange
def letter(
    file: Path,
    output: Path,
    route: str | None,
    submission: str | None,
    filed: date | None,
    effective: date | None,
    facts: Path | None,
    style: str | None,
    template: Path | None,
    as_of: date | None,
    exchange: str | None,
) -> None:
    """Write a draft's cover letter as a Word file to fill in, for `exhibit --letter`."""
    from ruletrail.drafting import api
    from ruletrail.drafting.letter.statements import given_in, statements_from

    if output.suffix.lower() != ".docx":
        raise UsageError(f"The letter to fill in is a Word file: end the name {output} with .docx.")
    name, given = given_in(facts) if facts else ("the options", {})
    options = {"route": route, "submission": submission, "date": filed, "effective": effective}
    statements = statements_from(name, given | {key: value for key, value in options.items() if value})
    data = api.cover_letter(
        open_library(), file, statements, style=style, template=template, as_of=as_of, exchange=exchange
    )
    _write_keeping_earlier(output, data, [path for path in (file, facts, template) if path])
    tell(f"Fill in what is highlighted. Then: ruletrail exhibit {file} --letter {output} -o filing.docx")


@click.command()
@click.argument("file", metavar="DRAFT", type=PATH, required=False)
@click.option("-o", "--output", type=PATH, metavar="FILE", help="A .pdf or .docx file.")
@_style
@click.option(
    "--letter", type=PATH, metavar="FILE", help="Add the cover letter: your Word or PDF file, or a TOML file."
)
@_template
@click.option("--show-unchanged", is_flag=True, help="Print each changed rule whole.")
@_as_of
@_exchange
@click.option(
    "--starter",
    metavar="NAME",
    help="Instead, print a file to copy and change: letter, template, or a style.",
)
def exhibit(
    file: Path | None,
    output: Path | None,
    style: str | None,
    letter: Path | None,
    template: Path | None,
    show_unchanged: bool,
    as_of: date | None,
    exchange: str | None,
    starter: str | None,
) -> None:
    """Mark an edited draft against the library's text, and set the exhibit to file."""
    from ruletrail.drafting import api

    if starter and not file:
        data = api.starter(starter)
        if output and output.is_file():
            raise UsageError(f"{output} already exists, and may contain your own text. Choose another name.")
        return write_output(output, data) if output else click.echo(data, nl=False)
    if starter or not file or not output:
        raise UsageError("Give a draft and -o FILE; or --starter NAME with no draft.")
    library = open_library()
    made = api.exhibit(
        library,
        file,
        style=style,
        format=format_for(output),
        letter=letter,
        template=template,
        show_unchanged=show_unchanged,
        as_of=as_of,
        exchange=exchange,
    )
    _state_repeals(made.repeals)
    write_output(output, made.data, filter(None, [file, Path(style) if style else None, letter, template]))
    for note in made.notes:
        tell(f"note: {note}")
    for warning in made.warnings + made.doubts:
        tell(f"warning: {warning}")
    for proposal in made.proposals:
        tell(f"offer: {proposal}")
    if made.proposals:
        tell(
            f"Those proposed changes are not in the exhibit. To see and accept them: ruletrail conform {file}"
        )
    if style:
        _remember_style(library, made.exchange, style)
    return None


def _state_repeals(repeals: Sequence[str]) -> None:
    """Deleting a rule from a draft is an easy slip. At a terminal, counsel must agree."""
    if not repeals:
        return
    rule = "=" * 72
    tell("\n".join([rule, *(f"REPEAL: {repeal}" for repeal in repeals), rule]))
    if sys.stdin and sys.stdin.isatty() and sys.stderr.isatty():
        click.confirm("Write the filing anyway?", abort=True, err=True)


def _remember_style(library: Library, exchange: str, style: str) -> None:
    from ruletrail.drafting.exhibit.house_style import style_names
    from ruletrail.drafting.inputs import opened
    from ruletrail.drafting.saved_work import SavedWork

    work = SavedWork(library)
    try:
        chosen = style.lower() if style.lower() in style_names() else opened(style)
        if work.style(exchange) != chosen:
            work.remember_style(exchange, chosen)
            tell(f"The style {style} is remembered for {exchange}, and used when you give no --style.")
    except RuletrailError as error:
        tell(f"note: The style is not remembered. {error}")
