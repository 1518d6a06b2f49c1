"""Tiny filings and rulebooks of an invented exchange, as Markdown files."""

from textwrap import dedent

from ruletrail import Library
from ruletrail.model.text.dates import long_date, parse_date

EXCHANGE = "Quillon Futures Exchange, LLC"


def filing(number, filed, exhibit, *, effective=None, says=None, exchange=("QFX", EXCHANGE), route="40.6(a)"):
    """The text of a letter and its exhibit. `says` is what the letter tells of its amendments."""
    code, name = exchange
    when = f"The amendments will become effective on {long_date(parse_date(effective))}." if effective else ""
    letter = f"""
        {long_date(parse_date(filed))}

        Secretary, Commodity Futures Trading Commission

        Re: Rule certification, Submission No. {number}

        Dear Secretary:

        Pursuant to Commission Regulation {route},
        {name} ("{code}" or the "Exchange") hereby certifies
        {says or "the amendments in Exhibit A"}. {when}

        The Exchange certifies that this submission complies with the Act and its core principles, and that
        it is posted on the Exchange's website. There were no opposing views.

        Sincerely,

        General Counsel
        """
    return dedent(letter).lstrip() + (f"\n# EXHIBIT A\n\n{dedent(exhibit).strip()}\n" if exhibit else "")


def rulebook(as_of, text):
    cover = f"# {EXCHANGE}\n\n# Rulebook\n\nRevised as of {long_date(parse_date(as_of))}"
    return f"{cover}\n\n{dedent(text).strip()}\n"


class Shelf:
    """A library in a folder, with the files that were put into it."""

    def __init__(self, folder):
        self.folder, self.library = folder, Library(folder / "library.db")

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def file(self, number, filed, exhibit, **letter):
        return self.library.ingest(self.write(f"{number}.md", filing(number, filed, exhibit, **letter)))[0]

    def publish(self, as_of, text):
        return self.library.ingest(self.write(f"book-{as_of}.md", rulebook(as_of, text)), rulebook=True)[0]

    def lines(self, rule, day=None, **options):
        return self.library.show(rule, day, **options).text.replace("\n\n", "\n").splitlines()

    def findings(self, kind, filing=None):
        return [finding for finding in self.library.review(filing).findings if finding.kind == kind]
