"""Random edits, filed and ingested, give exactly the edited rules."""

from random import Random

import pytest

from ruletrail.model.findings import FindingKind
from tests.helpers import draft_edits as edits
from tests.helpers.draft_book import EFFECTIVE, STYLES, file

SEEDS = 8  # for each style and format
_HARMLESS = (FindingKind.STALE_REFERENCE, FindingKind.WRONG_PRODUCT)  # random edits do cause these


def texts(library, day):
    return {v.rule: (v.title, v.text) for v in library.rules(day) if v.rule.isdigit()}


def expected(book):
    return {str(rule.number): (rule.title, rule.text) for rule in book}


@pytest.mark.parametrize("seed", range(SEEDS))
@pytest.mark.parametrize("format", ["pdf", "docx"])
@pytest.mark.parametrize("style", STYLES)
def test_the_filing_gives_the_edited_rules(own, tmp_path, style, format, seed):
    random, book = Random(f"{style} {format} {seed}"), edits.rules()
    for _ in range(random.randint(3, 12)):
        edits.edit(random, book)
    draft = (edits.in_markdown, edits.retyped_in_word)[seed % 2](own, book)

    file(own, draft, tmp_path, style=style, format=format, show_unchanged=seed % 3 == 2)

    assert texts(own, EFFECTIVE) == expected(book)
    assert texts(own, "2025-03-23") == expected(edits.rules())
    assert [f.message for f in own.review("25-07").findings if f.kind not in _HARMLESS] == []
