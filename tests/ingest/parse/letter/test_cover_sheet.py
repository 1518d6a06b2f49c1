from datetime import date

import pytest

from tests.helpers.letters import dates, doubts, letter

FIELDS = {
    "Submission Number": "2603-0209-1500-01",
    "Submission Date": "3/2/2026 9:15:00 AM ET",
    "Submission Type": "40.6(a) Rule Certification",
    "Rule Numbers": "101, 102",
    "Date of Intended Implementation": "4/1/2026",
}


def covered(body="", *, between="\n", subject="Fees"):
    sheet = "\n\n".join(f"{label}{between}{value}" for label, value in FIELDS.items())
    head = f"{sheet}\n\nMarch 2, 2026\n\nRe: {subject}"
    return letter(body, head=head, opening="Larkspur Futures Exchange, LLC (“LFX”) is raising its fee.")


@pytest.mark.parametrize("between", ["\n", "\t", ": ", "\n\n"])
def test_it_gives_what_the_letter_leaves_out(between):
    found = covered(between=between)
    assert (found.submission, found.filed) == ("2603-0209-1500-01", date(2026, 3, 2))
    assert (found.regulations, found.named_rules) == (("40.6(a)",), ("101", "102"))
    assert dates(found) == ["2026-04-01 stated"]


def test_the_filers_own_number_comes_first():
    assert covered(subject="Fees (LFX-2026-R-04)").submission == "LFX-2026-R-04"


def test_a_date_that_differs_from_the_letters_is_reported():
    found = covered("The change takes effect on April 6, 2026.")
    assert dates(found) == ["2026-04-06 stated"]
    assert doubts(found) == ["The cover sheet gives April 1, 2026 as the date of intended implementation."]
    assert doubts(covered("It takes effect on March 31, 2026 for trade date April 1, 2026.")) == []
