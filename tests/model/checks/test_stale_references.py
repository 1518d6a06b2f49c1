"""Citations that a filing leaves behind."""

import pytest

LETTERS = "".join(f"({letter}) Text.\n\n" for letter in "abcdefgh")


@pytest.mark.parametrize(("items", "count"), [("(i) cash; or\n\n(ii) bills", 0), ("bills", 1)])
def test_a_bare_label_means_the_nearest_provision(shelf, items, count):
    rule = (
        f"## Rule 5. Dues\n\n{LETTERS}(i) Dues are yearly.\n\n(j) Pay in:\n\n{items} under clause (i) above."
    )
    shelf.file("24-2", "2024-03-01", rule.replace("(i) Dues are yearly.", "{--(i) Dues are yearly.--}"))
    assert len(shelf.findings("stale-reference")) == count
