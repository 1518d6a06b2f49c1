"""Drafting from real filings and a real rulebook."""

import re

import ruletrail
from ruletrail.drafting.exhibit.proof import read_back
from ruletrail.model.text.blocks import Mark
from ruletrail.model.text.views import accept, reject
from tests.helpers.draft_book import changes


def changed(filing):
    """Each marked paragraph and row: its rule, both its texts, and the words that come and go."""
    return [
        (
            a.rule,
            [view.text for view in (*reject([b]), *accept([b]))],
            words(b, Mark.DELETED),
            words(b, Mark.INSERTED),
        )
        for a in filing.changes
        for b in a.blocks
        if b.marked
    ]


def words(block, mark):
    return re.findall(r"\w+", " ".join(span.text for span in block.all_spans if span.mark is mark))


def test_the_cboe_exhibit_carries_the_changes_of_the_real_one(corpus, tmp_path):
    library = ruletrail.Library(tmp_path / "rules.db")
    library.ingest(corpus / "typeset" / "cfe-2021-006.pdf")
    real = library.filing("CFE-2021-006")
    rules = [amendment.rule for amendment in real.changes]
    before, after = (
        ruletrail.draft(library, *rules, as_of=day, format="markdown").partition(b"\n# Rule")
        for day in ("2021-03-09", "2021-03-10")
    )
    draft = "draft.md", b"".join([before[0], *after[1:]])
    ours = read_back(ruletrail.exhibit(library, draft, style="cboe").data, "exhibit.pdf")
    assert len(rules) == 6
    assert changed(ours) == changed(real)


def test_an_untouched_draft_of_a_whole_rulebook_changes_nothing(corpus, tmp_path):
    library = ruletrail.Library(tmp_path / "rules.db")
    library.ingest(corpus / "real" / "cfe-rulebook-2022-10-02.pdf", rulebook=True)
    rules = [version.rule for version in library.rules() if version.status == "in_force"]
    assert len(rules) > 250
    assert changes(library, ("draft.docx", ruletrail.draft(library, *rules))) == []
