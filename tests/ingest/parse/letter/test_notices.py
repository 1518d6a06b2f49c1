import pytest

from tests.helpers.letters import letter


def notices(found):
    return [
        " ".join(
            [n.submission, n.status, *([str(n.effective.day), n.effective.basis] if n.effective else [])]
        )
        for n in found.notices
    ]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("LFX hereby withdraws Submission No. 26-04.", ["26-04 withdrawn"]),
        (
            "LFX is withdrawing its self-certification dated February 2, 2026 (LFX Submission #2026-4).",
            ["2026-4 withdrawn"],
        ),
        ("Submission Nos. 26-04 and 26-05 are hereby withdrawn.", ["26-04 withdrawn", "26-05 withdrawn"]),
        ("LFX withdraws LFX-2026-004.", ["LFX-2026-004 withdrawn"]),
        (
            "On February 2, 2026, LFX filed Submission No. 26-04. LFX hereby withdraws that submission.",
            ["26-04 withdrawn"],
        ),
        ("This filing supersedes and replaces Submission 26-04 in its entirety.", ["26-04 replaced"]),
        (
            "LFX postpones the effective date of Submission No. 26-04 from March 9, 2026 to April 6, 2026.",
            ["26-04 certified 2026-04-06 stated"],
        ),
        (
            "Submission No. 26-04 was to take effect on March 9, 2026. LFX is delaying the effective date. "
            "The amendments will now take effect on or about April 6, 2026.",
            ["26-04 certified 2026-04-06 approximate"],
        ),
        (
            "The amendments in Submission No. 26-04, originally scheduled to take effect on March 9, 2026, "
            "will now become effective on April 6, 2026.",
            ["26-04 certified 2026-04-06 stated"],
        ),
        (
            "LFX is postponing Submission No. 26-04 until further notice.",
            ["26-04 certified None approximate"],
        ),
        (
            "LFX certified Submission No. 26-04, to be effective March 9, 2026. "
            "The effective date has been postponed to April 6, 2026.",
            ["26-04 certified 2026-04-06 stated"],
        ),
        (
            "LFX withdraws the filing it made on February 2, 2026 as Submission No. 26-04.",
            ["26-04 withdrawn"],
        ),
        ("LFX withdraws the amendments to Rule 101 certified in Submission No. 26-04.", ["26-04 withdrawn"]),
        ("LFX withdraws the changes to Rule 101 in Submission No. 26-04. The other changes stand.", []),
        ("The amendments replace the fee table adopted in Submission No. 25-30.", []),
        ("LFX is not withdrawing Submission No. 26-04.", []),
        ("Submission No. 26-04 set a delay of five seconds. It will take effect on April 6, 2026.", []),
        ("A member may withdraw its application. This submission is posted on the website.", []),
        ("This submission delays the daily close. It will take effect on April 6, 2026.", []),
        ("LFX withdraws Submission No. 26-04 only as to Rule 101.", []),
    ],
)
def test_what_a_letter_does_to_other_filings(body, expected):
    assert notices(letter(body)) == expected


def test_a_withdrawal_does_not_take_the_number_that_it_withdraws():
    found = letter(head="March 2, 2026\n\nRe: Withdrawal of LFX Submission No. 26-04")
    assert (found.submission, notices(found)) == ("", ["26-04 withdrawn"])


def test_a_revised_number_replaces_the_first():
    assert notices(letter(head="Submission No. 26-04R")) == ["26-04 replaced"]
    assert notices(letter(head="Submission No. 26-04RR")) == ["26-04 replaced", "26-04R replaced"]
    moved = "Submission No. 26-04 will now become effective on April 6, 2026."
    assert notices(letter(moved, head="Submission No. 26-04R")) == ["26-04 replaced"]
    assert notices(letter(head="Submission No. 26-04S")) == []


@pytest.mark.parametrize(
    "body",
    [
        "The effective date of Submission No. 26-04 has been changed from March 9, 2026 to April 1, 2026.",
        "The amendments certified in Submission No. 26-04 will become effective on April 1, 2026.",
    ],
)
def test_a_later_letter_gives_the_date(body):
    [notice] = letter(body).notices
    assert (notice.submission, str(notice.effective.day)) == ("26-04", "2026-04-01")


def test_a_letter_with_amendments_of_its_own_only_recites_another_date():
    body = "It amends Rule 5. Submission No. 26-04 will become effective on April 1, 2026."
    assert letter(body).notices == ()


def test_a_temporary_amendment_is_extended():
    [notice] = letter("It extends the waiver in Submission No. 26-04 through June 30, 2026.").notices
    assert (notice.submission, notice.effective, str(notice.ends)) == ("26-04", None, "2026-06-30")


def test_a_stay_is_reported():
    [notice] = letter("The Commission has stayed Submission No. 26-04.").notices
    assert notice.status == "stayed"
