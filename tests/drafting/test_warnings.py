"""Each warning, with a near miss."""

import pytest

import ruletrail
from ruletrail.drafting.api import preview
from tests.helpers.draft_book import EFFECTIVE, changes, edited, file, letter, printed

LATER = {"submission": "25-09", "date": "2025-03-10", "effective": "2025-04-14"}
EXCERPT = """
Additions are underlined and deletions are struck through.

## Rule 701. Margins

(a) - (b) No changes.

(c) Margin is due by {--noon--}{++10:00 a.m.++} each day.
"""


def test_a_draft_from_an_outdated_version(own, tmp_path):
    draft = edited(own, "504", "No fee", "Half the fee", as_of="2025-02-03")
    assert preview(own, draft).warnings == ()
    file(own, edited(own, "504", "$0.50", "$0.75"), tmp_path)
    assert preview(own, draft).warnings == (
        "The draft of Rule 504 is outdated: the rule has since been changed, by filing 25-07 "
        "(March 24, 2025). The marks are against the earlier text. Make a new draft before filing.",
    )
    assert len(changes(own, draft)) == 1
    assert changes(own, draft, as_of=EFFECTIVE)[0].endswith("{--$0.75--}{++$0.50++} per contract.")


def test_a_filing_ingested_late_does_not_become_counsels_change(own, tmp_path):
    draft = edited(own, "504", "No fee", "Half the fee")
    file(own, edited(own, "504", "$0.50", "$0.75"), tmp_path)
    assert "is outdated" in preview(own, draft).warnings[0]
    assert len(changes(own, draft)) == 1


def test_a_pending_filing_on_the_same_provision(own, tmp_path):
    file(own, edited(own, "501", "severe weather", "ice"), tmp_path)

    def warnings(old, new):
        draft = edited(own, "501", old, new, as_of="2025-03-10")
        return ruletrail.exhibit(own, draft, letter=letter(**LATER), format="docx").warnings

    assert warnings("of delivery", "of loading") == (
        "Filing 25-07 is pending and also changes Rule 501(b)(ii). It takes effect on March 24, 2025, "
        "and the exhibit does not show its changes.",
    )
    assert warnings("3:15", "3:00") == ()

    ahead = edited(own, "501", "of delivery", "of loading", as_of=EFFECTIVE)
    (warning,) = ruletrail.exhibit(own, ahead, letter=letter(**LATER), format="docx").warnings
    assert "builds on filing 25-07, which is pending" in warning


@pytest.fixture
def partial(own, tmp_path):
    (tmp_path / "excerpt.md").write_text(EXCERPT)
    own.ingest(tmp_path / "excerpt.md", exchange="HGX", effective="2025-02-03")
    return own


@pytest.mark.parametrize("whole", [False, True])
def test_a_gap_stays_a_gap(partial, tmp_path, whole):
    draft = edited(partial, "701", "each day", "each Business Day")
    assert printed(partial, draft, style="cboe", show_unchanged=whole)[-2] == "(a) - (b) No changes."
    (warning,) = file(partial, draft, tmp_path, show_unchanged=whole).warnings
    assert warning.startswith(
        "The library's text of Rule 701 has a gap: [(a) to (b) not shown in any source]."
    )
    assert partial.show("701").text == (
        "[(a) to (b) not shown in any source]\n\n(c) Margin is due by 10:00 a.m. each Business Day."
    )


def test_deleting_a_gap_notice_deletes_nothing(partial):
    draft = edited(partial, "701", "*[(a) to (b) not shown in any source]*", "", "is due", "falls due")
    assert changes(partial, draft) == ["(c) Margin {--is--}{++falls++} due by 10:00 a.m. each day."]
    assert "lacks the notice [(a) to (b) not shown in any source]" in preview(partial, draft).warnings[0]


@pytest.mark.parametrize(
    ("rule", "edit", "stale"),
    [
        ("503", ("Rule 503.", "Rule 513."), "Rule 503, which the draft renumbers as 513"),
        ("501", ("(ii) severe", "(ii) fog;\n\n(iii) severe", "(iii) a hol", "(iv) a hol"),
         "Rule 501(b)(ii), which the draft reletters as (b)(iii)"),
    ],
)  # fmt: skip
def test_references_left_stale(library, rule, edit, stale):
    assert preview(library, edited(library, rule, *edit)).warnings == (
        f"Stale reference: Rule 504 still cites {stale}.",
    )


def test_a_corrected_reference_is_not_stale(library):
    draft = edited(library, "503, 504", "# Rule 503.", "# Rule 513.", "under Rule 503.", "under Rule 513.")
    assert preview(library, draft).warnings == ()
