"""Builders for the tests of exhibits: a letter from an invented exchange, and amendments as short text."""

from dataclasses import replace

from ruletrail.ingest.parse.filing import read_filing
from ruletrail.model.text.blocks import Kind
from tests.helpers.blocks import document, marked

LETTER = """
March 2, 2026

Secretary, Commodity Futures Trading Commission

Re: Submission No. 26-14

Dear Secretary:

Pursuant to Commission Regulation 40.6(a), Harbor Grain Exchange, LLC ("HGX" or "Exchange") hereby {says}

The Exchange certifies that this submission complies with the Act.

Sincerely,

General Counsel

"""


def filing(exhibit, says=None, assignments=(), marks_lost=False):
    """The reading of an exhibit in CriticMarkup, behind a letter that `says` something if that is given."""
    letter = document(LETTER.format(says=says)).blocks if says else ()
    source = document(exhibit)
    return read_filing(replace(source, blocks=letter + source.blocks, marks_lost=marks_lost), assignments)


def actions(found):
    """Such as ["amend 402", "amend 404 from 403"]."""
    return [f"{a.action} {a.rule}" + (f" from {a.old_rule}" if a.old_rule else "") for a in found.amendments]


def text(amendment):
    """Its blocks in CriticMarkup, and each gap as the labels that it covers between angle brackets."""
    return [
        f"<{''.join(block.covers)}>" if block.kind is Kind.GAP else line
        for block, line in zip(amendment.blocks, marked(amendment.blocks), strict=True)
    ]
