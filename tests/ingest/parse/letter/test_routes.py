import pytest

from tests.helpers.letters import dates, letter

STANDARDS = "It sets standards for responding to an emergency."
FLOOD = "It is an emergency rule, adopted in response to a flood."


@pytest.mark.parametrize(
    ("filed", "cited", "says", "effective"),
    [
        ("March 2, 2026", "40.6(a)(6)(ii)", "", "2026-03-16"),
        ("March 2, 2026", "40.6(a)(6)(i)", "", "2026-03-02"),
        ("March 2, 2020", "40.6(a)(6)(i)", "", "2020-03-16"),
        ("March 2, 2020", "40.6(a)(6)(ii)", "", "2020-03-02"),
        ("March 2, 2026", "40.6(a)(6)", STANDARDS, "2026-03-16"),
        ("March 2, 2026", "40.6(a)(6)(ii)", FLOOD, "2026-03-02"),  # the paragraph's old number
        ("March 2, 2026", "40.4(b)(2)", "", "2026-03-02"),
        ("March 2, 2026", "40.4(b)(2) and 40.6(a)", "", "2026-03-16"),
        ("March 2, 2026", "40.4(b)(5)", "", "2026-03-16"),
        ("March 2, 2026", "40.4 and 40.5", "", "2026-04-16"),
        ("March 2, 2026", "40.4(b)(5) and 40.5", "", "2026-04-30"),
        ("March 2, 2026", "40.4(b)(5)", "Approval is sought under Regulation 40.5(a).", "2026-04-30"),
        ("March 2, 2026", "40.5", "The change is non-material under Regulation 40.4(b)(5).", "2026-04-30"),
    ],
)
def test_the_route_gives_the_wait(filed, cited, says, effective):
    found = letter(says, head=filed, opening=f"LFX submits this amendment under Regulation {cited}.")
    assert dates(found) == [f"{effective} computed"]
