"""Omissions, marked and implied."""

import pytest

from tests.helpers.exhibits import actions, filing, text

EDIT = "Orders close at {--3--}{++4++} p.m."


def rule(*paragraphs):
    return filing("\n\n".join(["# 402. Closing", *paragraphs])).amendments[0]


@pytest.mark.parametrize(
    ("omission", "gap"),
    [
        ("* * *", "<>"),
        ("***", "<>"),
        ("* * * * *", "<>"),
        (". . .", "<>"),
        ("…", "<>"),
        ("{++* * *++}", "<>"),
        ("[Unchanged]", "<>"),
        ("[Intervening text omitted]", "<>"),
        ("(a) - (c) No changes.", "<(a)(b)(c)>"),
        ("(a)–(c) No change.", "<(a)(b)(c)>"),
        ("(a) through (c) [Unchanged]", "<(a)(b)(c)>"),
        ("[(a) - (c) No changes.]", "<(a)(b)(c)>"),
        ("(a), (b) and (c) * * *", "<(a)(b)(c)>"),
        ("Paragraphs (a) to (c) are unchanged.", "<(a)(b)(c)>"),
        ("(a) - (c)\n\nNo changes.", "<(a)(b)(c)>"),
        ("(a) - (c)\tNo changes.", "<(a)(b)(c)>"),
    ],
)
def test_forms_of_omission(omission, gap):
    assert text(rule(omission, f"(d) {EDIT}")) == [gap, f"(d) {EDIT}"]


@pytest.mark.parametrize(
    "ending",
    [
        "Remainder of Rule Unchanged",
        "[Remainder of Rule 402 is unchanged.]",
        "[REST OF RULE OMITTED]",
        "All other provisions remain unchanged.",
    ],
)
def test_the_remainder_of_a_rule(ending):
    amendment = rule(EDIT, ending)
    assert (text(amendment), amendment.blocks[1].text) == ([EDIT, "<>"], ending)


@pytest.mark.parametrize(
    "line",
    [
        "(b) Fees shall remain unchanged.",
        "(b) Intentionally omitted.",
        "(b) Members may make no changes.",
        "Fee\tNo change",
        "*** Members only.",
    ],
)
def test_text_that_only_looks_like_an_omission(line):
    assert text(rule(f"(a) {EDIT}", line)) == [f"(a) {EDIT}", line]


def test_a_provision_named_by_its_title_and_left_out():
    assert text(rule("(a) Scope. No changes.", f"(b) {EDIT}")) == ["<(a)>", f"(b) {EDIT}"]


def test_a_range_within_a_provision():
    amendment = rule("(a) No changes.", "(b)(1) - (2) No changes.", f"(3) {EDIT}")
    assert [(block.path, block.covers) for block in amendment.blocks] == [
        ((), ("(a)",)), (("(b)",), ("(1)", "(2)")), (("(b)", "(3)"), ()),
    ]  # fmt: skip


def test_a_relettered_range_keeps_its_marks():
    amendment = rule("{++(a) Orders open.++}", "({--a--}{++b++}) - ({--c--}{++d++}) No changes.")
    assert (text(amendment)[1], amendment.blocks[1].marked) == ("<(b)(c)(d)>", True)


def test_labels_skipped_in_silence():
    assert text(rule(f"(c) {EDIT}")) == ["<(a)(b)>", f"(c) {EDIT}", "<>"]
    assert text(rule("(a) One.", f"(d) {EDIT}")) == ["(a) One.", "<(b)(c)>", f"(d) {EDIT}"]
    assert text(rule("(a) One.", "{++(b) Two.++}", "({--c--}{++d++}) Four."))[2] == "<(c)>"


def test_relettering_skips_nothing():
    paragraphs = [
        "(a) One.",
        "{--(b) Two.--}",
        "{--(c) Three.--}",
        "({--d--}{++b++}) Four.",
        "{++(c) Five.++}",
    ]
    assert text(rule(*paragraphs)) == paragraphs
    assert text(rule("(a) One.", "{--(b) Two.--}", "(c) Three.")) == [
        "(a) One.",
        "{--(b) Two.--}",
        "(c) Three.",
    ]


def test_lone_parts_are_joined_with_gaps():
    found = filing(f"# 524.A. Orders\n\n{EDIT}\n\n# 526. BLOCKS\n\n{EDIT}\n\n# 524.C. Prices\n\n{EDIT}")
    assert actions(found) == ["amend 524", "amend 526"]
    assert text(found.amendments[0]) == ["<>", "524.A. Orders", EDIT, "<>", "524.C. Prices", EDIT, "<>"]


@pytest.mark.parametrize(
    ("body", "following", "ends", "open_ended"),
    [
        (f"(a) {EDIT}", "415", "<>", False),
        (f"# Hours\n\n{EDIT}", "415", "<>", False),
        (f"(a) {EDIT}\n\n(b) - (c) No changes.", "415", "<(b)(c)>", False),
        (EDIT, "403", "<>", False),
        (EDIT, "415", EDIT, True),
    ],
)
def test_stars_between_two_rules(body, following, ends, open_ended):
    found = filing(f"* * *\n\n# 402. Closing\n\n{body}\n\n* * *\n\n# {following}. Blocks\n\n{EDIT}")
    first, second = found.amendments
    assert (text(first)[-1], first.open_ended, text(second)) == (ends, open_ended, [EDIT])


def test_stars_after_a_new_rule_are_no_part_of_it():
    found = filing("# {++402. Closing++}\n\n{++(a) Orders close.++}\n\n* * *")
    assert text(found.amendments[0]) == ["{++(a) Orders close.++}"]


@pytest.mark.parametrize("stars", ["\n* * *\t\n", "\n***\t***\n", "\n\n* * *\n\n"])
def test_stars_among_rows(stars):
    amendment = rule(f"Grain\tLimit{stars}Oats\t{{--5--}}{{++6++}}")
    assert text(amendment) == ["Grain\tLimit", "<>", "Oats\t{--5--}{++6++}"]
    assert [block.starts_table for block in amendment.blocks] == [True, False, False]


def test_stars_within_a_paragraph():
    assert text(rule(f"(a) {EDIT} * * *", "(b) Two.")) == [f"(a) {EDIT}", "<>", "(b) Two."]
    assert text(rule(f"Members * * * agree. {EDIT}")) == [f"Members * * * agree. {EDIT}"]


def test_unchanged_rules_and_chapters_yield_nothing():
    found = filing(
        f"101. through 121.\n\nNo changes.\n\n# 122. Month\n\n{EDIT}\n\nRules 123-130 No change.\n\n"
        "# 131. Week\n\nNo changes.\n\nRule 132. Year. No changes.\n\n501.-508. [RESERVED]\n\n"
        "# CHAPTERS 2 THROUGH 17\n\nNo Changes.\n\n# CHAPTERS 18 THROUGH 29\n\n[Reserved]"
    )
    assert (actions(found), text(found.amendments[0]), found.findings) == (["amend 122"], [EDIT], ())


def test_renumbering_with_and_without_the_numbers():
    found = filing("123. through 157. No changes, other than renumbering.")
    assert (actions(found), [(f.kind, f.severity) for f in found.findings]) == (
        [],
        [("unplaced-text", "note")],
    )
    found = filing("{--123--}{++124++}. through {--124--}{++125++}. No changes, other than renumbering.")
    assert (actions(found), found.findings) == (["amend 124 from 123", "amend 125 from 124"], ())


def test_parts_and_interpretations_left_out():
    parts = rule("# 402.A. – 402.B. [Unchanged]", "# 402.C. Markers", EDIT, "402.D. Other * * *")
    assert text(parts) == ["<A.B.>", "402.C. Markers", EDIT, "<D.>"]
    policies = rule("(a) No change.", ".01 – .02 [No change]", "{++.03 Clerks are exempt.++}")
    assert text(policies) == ["<(a)>", "<.01.02>", "{++.03 Clerks are exempt.++}"]


def test_a_range_that_changes_length_without_being_printed_is_a_finding():
    found = filing("# 402. Closing\n\n{++(a) Orders open.++}\n\n({--a--}{++b++}) - (e) No changes.")
    assert [(finding.kind, finding.rule) for finding in found.findings] == [("unplaced-text", "402")]
