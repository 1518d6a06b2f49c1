"""Letters of an invented exchange, filed on Monday, March 2, 2026. Ten business days end on March 16."""

from textwrap import dedent

from ruletrail.ingest.parse.letter.reader import read_letter
from tests.helpers.blocks import document

HEAD = "March 2, 2026\n\nRe: Rule Certification, Submission No. 26-09"
OPENING = (
    "Pursuant to Commission Regulation 40.6(a), Larkspur Futures Exchange, LLC (“LFX” or the “Exchange”) "
    "hereby certifies this submission."
)


def letter(body="", *, head=HEAD, opening=OPENING):
    parts = [dedent(head), "Dear Secretary:", opening, dedent(body), "Sincerely,", "General Counsel"]
    return read_letter(document("\n\n".join(parts)))[0]


def dates(found):
    """Each date in a line: "2026-03-16 stated 101 ch5 trade 2026-03-17 ends 2026-04-01"."""
    return [
        " ".join(
            [
                str(when.day),
                when.basis,
                *when.rules,
                *map(str, when.provisions),
                *(f"ch{chapter}" for chapter in when.chapters),
                *([f"trade {when.trade_date}"] if when.trade_date else []),
                *([f"ends {when.ends}"] if when.ends else []),
            ]
        )
        for when in found.dates
    ]


def doubts(found):
    """The sentences that were reported instead of being read."""
    return list(dict.fromkeys(doubt.sentence for when in found.dates for doubt in when.doubts))
