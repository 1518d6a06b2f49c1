import pytest

from ruletrail.model.text.citations import find_references, split_citation


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("as in Rule 4.01(b)(ii).", [("4.01", "(b)(ii)")]),
        ("Rules 301, 302(a) and 303A apply", [("301", ""), ("302", "(a)"), ("303A", "")]),
        ("under Rule 301 and 10 other texts", [("301", "")]),
        ("see paragraph (c) of this Rule, and subparagraph (d)", [("", "(c)"), ("", "(d)")]),
        ("paragraph (c) of Rule 7.02", [("7.02", "(c)"), ("7.02", "")]),
        ("Exchange Rule 5 and QFX Rule 6", [("5", ""), ("6", "")]),
        ("NYSE Rule 80B, Commission Rule 1.31 and Rule 15 under the Securities Act", []),
        ("paragraph (b) of the Agreement", []),
    ],
)
def test_an_exchanges_own_rules_are_found(text, expected):
    assert [(found.rule, found.provision) for found in find_references(text, "QFX")] == expected


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("1202(b)(ii)", ("1202", ("(b)", "(ii)"))),
        ("Rule 23.a.003", ("23.A.003", ())),
        ("6.25. (b)", ("6.25", ("(b)",))),
        ("Block Trade", ("Block Trade", ())),
    ],
)
def test_a_typed_citation_splits_into_rule_and_path(typed, expected):
    assert split_citation(typed) == expected
