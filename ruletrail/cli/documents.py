"""`read` and `compare`: the commands that need no library."""

from pathlib import Path

import click

from ruletrail.cli import common
from ruletrail.cli.common import PATH, emit, output_options, progress_bar, tell
from ruletrail.model.errors import UsageError


@click.command()
@click.argument("file", type=PATH)
@click.option(
    "--view",
    type=click.Choice(["marked", "before", "after"]),
    default="marked",
    help="With the marks (default), or the old or the new text.",
)
@click.option("--outline", is_flag=True, help="Show how the file divides into rules, and what is set aside.")
@common.convention_option
@common.verify_option
@click.option("--overlay", type=PATH, metavar="OUT.pdf", help="Also draw what was read on a copy of the PDF.")
@common.marks_option
@output_options()
def read(
    file: Path,
    view: str,
    outline: bool,
    convention: str | None,
    verify: bool,
    overlay: Path | None,
    marks: str,
    format: str | None,
    output: Path | None,
) -> None:
    """Print a file as Markdown, with {++new++} and {--old--} text marked."""
    from ruletrail.ingest.read.workers.pool import start_workers

    start_workers()
    from ruletrail.api import in_view
    from ruletrail.ingest import reader
    from ruletrail.ingest.read.verify.summary import verdict

    if overlay and overlay.suffix.lower() != ".pdf":
        raise UsageError(f"An overlay is a PDF: end the name {overlay} with .pdf.")
    data = reader.load(file)
    with progress_bar() as progress:
        document = reader.read_bytes(data, file.name, convention=convention, verify=verify, progress=progress)
    if overlay:
        from ruletrail.ingest.read.pdf.pictures import overlay as drawing

        common.write_output(overlay, drawing.overlay(data, document), [file])
    inputs, findings = [file, *filter(None, [overlay])], document.findings
    if outline:
        from ruletrail.ingest.parse.file_outline import outline_of

        divided, findings = outline_of(document)
        emit(divided, format, output, marks="underline", inputs=inputs)
    else:
        emit(in_view(document, view), format, output, marks=marks, inputs=inputs)
    if document.convention_basis == "inferred" and any(block.marked for block in document.blocks):
        tell(f"note: {document.name} has no legend. Its marks were read as {document.convention}.")
    if document.medium == "scan":
        tell(f"note: {document.name} is a scan, read by OCR. Check its numbers against the pages.")
    common.tell_findings(document.name, findings)
    if verify:
        tell(verdict(document))


@click.command()
@click.argument("old", type=PATH)
@click.argument("new", type=PATH)
@common.marks_option
@output_options("csv")
def compare(old: Path, new: Path, marks: str, format: str | None, output: Path | None) -> None:
    """Redline any two documents, whatever their layout."""
    from ruletrail import api

    with progress_bar() as progress:
        comparison = api.compare(old, new, progress=progress)
    emit(comparison, format, output, marks=marks, inputs=[old, new])
