"""What a rule said on a day, from filings alone."""

from datetime import date

import pytest

from ruletrail import NotFoundError, UsageError, draft, exhibit

GAP = "[Text not shown in any source]"
FEES = """
    # {++Rule 4.01 Fees++}

    {++(a) Each Member shall pay $0.25 a side.++}

    {++(b) Fees fall due on the tenth day of the month.++}

    {++(c) The Board may waive a fee for good cause.++}
    """
A, B, C = (
    "(a) Each Member shall pay $0.25 a side.",
    "(b) Fees fall due on the tenth day of the month.",
    "(c) The Board may waive a fee for good cause.",
)
RAISE = "# Rule 4.01 Fees\n\n(a) Each Member shall pay $0.{--2--}{++7++}5 a side.\n\n(b) - (c) No changes."
RAISED = "(a) Each Member shall pay $0.75 a side."


@pytest.fixture
def fees(shelf):
    shelf.file("24-1", "2024-01-02", FEES, effective="2024-02-01")
    return shelf


def test_a_rule_is_not_in_force_before_its_adoption(fees):
    before, after = fees.library.show("4.01", "2024-01-31"), fees.library.show("4.01", "2024-02-01")
    assert (before.status, before.text, before.end) == ("not_in_force", "", date(2024, 2, 1))
    assert (after.status, after.start, after.filing, after.complete, after.caveats) == (
        "in_force",
        date(2024, 2, 1),
        "24-1",
        True,
        (),
    )


def test_a_filing_that_shows_part_of_a_rule_keeps_the_rest(fees):
    fees.file("24-2", "2024-03-01", RAISE, effective="2024-04-01")
    assert fees.lines("4.01", "2024-03-31") == [A, B, C]
    assert fees.lines("4.01", "2024-04-01") == [RAISED, B, C]
    assert fees.lines("4.01(b)") == [B]


def test_an_excerpt_with_no_omission_mark_keeps_the_rest(fees):
    fees.file(
        "24-2",
        "2024-03-01",
        "# Rule 4.01 Fees\n\n(b) Fees fall due on the {--tenth--}{++fifth++} day of the month.",
    )
    assert fees.lines("4.01") == [A, B.replace("tenth", "fifth"), C]
    assert fees.findings("unmarked-change") == []


def test_old_text_answers_for_the_time_before_with_gaps_and_a_caveat(shelf):
    shelf.file("24-2", "2024-03-01", RAISE, effective="2024-04-01")
    old = shelf.library.show("4.01", "2020-01-01")
    assert shelf.lines("4.01", "2020-01-01") == [A, "[(b) to (c) not shown in any source]"]
    assert (old.start, old.complete) == (None, False)
    assert "No source shows when it took effect" in old.caveats[0]
    assert shelf.library.show("4.01(a)").complete
    assert shelf.lines("4.01(b)") == [GAP]


def test_a_later_filings_old_text_fills_an_earlier_gap(shelf):
    shelf.file("24-2", "2024-03-01", RAISE, effective="2024-04-01")
    edit = B.replace("tenth", "{--tenth--}{++fifth++}")
    later = f"# Rule 4.01 Fees\n\n(a) No changes.\n\n{edit}\n\n(c) No changes."
    shelf.file("24-3", "2024-05-01", later, effective="2024-06-03")
    assert shelf.lines("4.01", "2024-01-01") == [A, B, "[(c) not shown in any source]"]
    assert shelf.lines("4.01", "2024-04-01") == [RAISED, B, "[(c) not shown in any source]"]
    assert any("filing 24-3, which came later" in c for c in shelf.library.show("4.01", "2024-04-01").caveats)


@pytest.mark.parametrize(
    ("printed", "expected"),
    [
        ("* * *\n\n{++(d) Fees are in dollars.++}", [A, B, C, "(d) Fees are in dollars."]),
        ("(a) - (c) No changes.\n\n{++(d) Fees are in dollars.++}", [A, B, C, "(d) Fees are in dollars."]),
        (f"* * *\n\n{B}\n\n{{++(i) A holiday defers it.++}}\n\n* * *", [A, B, "(i) A holiday defers it.", C]),
        (f"* * *\n\n{{--{B}--}}\n\n({{--c--}}{{++b++}}){C[3:]}", [A, f"(b){C[3:]}"]),
    ],
)
def test_provisions_go_where_their_labels_say(fees, printed, expected):
    fees.file("24-2", "2024-03-01", f"# Rule 4.01 Fees\n\n{printed}")
    assert fees.lines("4.01") == expected
    assert fees.library.show("4.01").complete


def test_a_definition_between_stars_goes_in_alphabetical_order(shelf):
    terms = [
        f"“{term}” means what the Board says it means." for term in ("Account", "Board", "Member", "Order")
    ]
    shelf.file(
        "24-1", "2024-01-02", "# {++Rule 1.01 Terms++}\n\n" + "\n\n".join(f"{{++{t}++}}" for t in terms)
    )
    shelf.file("24-2", "2024-03-01", "# Rule 1.01 Terms\n\n* * *\n\n{++“Lot” means one Contract.++}\n\n* * *")
    assert shelf.lines("1.01") == [*terms[:2], "“Lot” means one Contract.", *terms[2:]]


def test_text_whose_place_nothing_shows_is_a_finding(fees):
    fees.file("24-2", "2024-03-01", "# Rule 4.01 Fees\n\n* * *\n\n{++Payment is by wire.++}\n\n* * *")
    [finding] = fees.findings("unplaced-text")
    assert "“Payment is by wire.”" in finding.message
    assert finding.message in fees.library.show("4.01").caveats


WHOLE = f"# Rule 4.01 Fees\n\n{A}\n\n{B}\n\n{C}"


def test_a_later_filing_can_take_effect_before_an_earlier_one(fees):
    fees.file("24-2", "2024-03-01", WHOLE.replace("$0.25", "{--$0.25--}{++$0.75++}"), effective="2024-09-02")
    quick = WHOLE.replace("tenth", "{--tenth--}{++fifth++}").replace(
        "Each Member", "Each {++Clearing++} Member"
    )
    fees.file("24-3", "2024-04-01", quick, effective="2024-05-01")
    fifth = B.replace("tenth", "fifth")
    assert fees.lines("4.01", "2024-06-01") == ["(a) Each Clearing Member shall pay $0.25 a side.", fifth, C]
    assert fees.lines("4.01", "2024-09-02") == ["(a) Each Clearing Member shall pay $0.75 a side.", fifth, C]
    assert fees.findings("unmarked-change") == fees.findings("conflict") == []


def test_a_filing_drafted_on_a_pending_one_does_not_bring_it_in_early(fees):
    fees.file("24-2", "2024-03-01", RAISE, effective="2024-09-02")
    built_on = WHOLE.replace("$0.25", "$0.75").replace("tenth", "{--tenth--}{++fifth++}")
    fees.file("24-3", "2024-04-01", built_on, effective="2024-05-01")
    assert fees.lines("4.01", "2024-06-01")[:2] == [A, B.replace("tenth", "fifth")]
    assert fees.lines("4.01", "2024-09-02")[0] == RAISED


def test_a_pending_change_is_told_and_kept_out_of_todays_text(fees):
    fees.file("24-2", "2024-03-01", RAISE, effective="2099-01-05")
    today = fees.library.show("4.01")
    assert today.text.startswith(A)
    assert today.pending == ("Filing 24-2, filed March 1, 2024, changes Rule 4.01 from January 5, 2099.",)
    assert fees.library.show("4.01", "2024-02-15").pending == ()
    assert fees.library.filing("24-2").standing(date.today()) == "pending"


def test_known_on_ignores_what_was_filed_later(fees):
    fees.file("24-2", "2024-03-01", RAISE, effective="2024-04-01")
    assert fees.lines("4.01", "2024-05-01", known_on="2024-02-29")[0] == A
    assert fees.lines("4.01", "2024-05-01", known_on="2024-03-01")[0] == RAISED
    assert fees.library.show("4.01", known_on="2023-01-01").status == "unknown"


RENUMBER = """
    # {++Rule 4.01 Dues++}

    {++Dues are yearly.++}

    # Rule {--4.01--} {++4.02++} Fees

    (a) - (c) No changes.
    """


def test_a_renumbered_rule_keeps_its_text_and_history(fees):
    fees.file("24-2", "2024-03-01", RENUMBER, effective="2024-04-01")
    library = fees.library
    assert [library.show("4.01", day).title for day in ("2024-03-31", "2024-04-01")] == ["Fees", "Dues"]
    assert fees.lines("4.02") == [A, B, C]
    assert [(v.rule, v.filing) for v in library.history("4.02")] == [("4.01", "24-1"), ("4.02", "24-2")]
    assert (
        library.show("4.02").history_note
        == "Adopted February 1, 2024 (24-1). Renumbered from 4.01 April 1, 2024 (24-2)."
    )
    assert "belonged to another rule, “Fees”" in library.diff("4.01", "2024-03-01").caveats[0]
    early = library.show("4.02", "2024-03-01")
    assert early.status == "not_in_force"
    assert "was Rule 4.01" in early.caveats[0]
    assert [rule.rule for rule in library.rules("2024-03-01")] == ["4.01"]


def test_a_filing_made_before_a_renumbering_follows_its_rule(fees):
    fees.file("24-2", "2024-03-01", RAISE, effective="2024-09-02")
    fees.file("24-3", "2024-03-05", RENUMBER, effective="2024-04-01")
    assert fees.lines("4.02") == [RAISED, B, C]
    assert fees.lines("4.01") == ["Dues are yearly."]


def test_two_rules_can_swap_numbers(fees):
    fees.file("24-2", "2024-03-01", "# {++Rule 4.02 Dues++}\n\n{++Dues are yearly.++}")
    swap = "# Rule {--4.02--} {++4.01++} Dues\n\nDues are yearly.\n\n"
    swap += "# Rule {--4.01--} {++4.02++} Fees\n\n(a) - (c) No changes."
    fees.file("24-3", "2024-05-01", swap)
    assert (fees.lines("4.01"), fees.lines("4.02")) == (["Dues are yearly."], [A, B, C])


def test_a_repealed_rule_is_an_answer(fees):
    struck = "\n\n".join(f"{{--{line}--}}" for line in (A, B, C))
    fees.file("24-2", "2024-03-01", f"# {{--Rule 4.01 Fees--}}\n\n{struck}", effective="2024-04-01")
    assert [version.status for version in fees.library.history("4.01")] == ["in_force", "not_in_force"]
    assert fees.library.rules() == []


def test_blame_gives_each_passage_its_filing(fees):
    fees.file("24-2", "2024-03-01", RAISE, effective="2024-04-01")
    passages = fees.library.blame("4.01").passages
    assert [(p.text, p.filing) for p in passages[:4]] == [
        ("(a) Each Member shall pay ", "24-1"),
        ("$0.75", "24-2"),
        (" a side.", "24-1"),
        (B, "24-1"),
    ]
    assert passages[1].effective == date(2024, 4, 1)


def test_exchanges_share_a_library(fees):
    fees.file(
        "24-9",
        "2024-01-02",
        FEES.replace("$0.25", "$9"),
        exchange=("TMX", "Tamarack Mercantile Exchange, Inc."),
    )
    with pytest.raises(UsageError, match="QFX and TMX"):
        fees.library.show("4.01")
    assert [fees.lines("4.01", exchange=code)[0][-13:] for code in ("qfx", "TMX")] == [
        "$0.25 a side.",
        "ay $9 a side.",
    ]


def test_a_mistyped_rule_gets_the_nearest_numbers(fees):
    with pytest.raises(NotFoundError, match=r"no rule 4\.10\. The nearest: 4\.01"):
        fees.library.show("4.10")
    with pytest.raises(NotFoundError, match=r"no provision \(z\)\. It has: \(a\), \(b\), \(c\)"):
        fees.library.show("4.01(z)")


def test_search_finds_text_of_a_day_or_of_any_version(fees):
    fees.file("24-2", "2024-03-01", RAISE, effective="2024-04-01")
    search = fees.library.search
    assert [(hit.version.filing, hit.provision) for hit in search("$0.25")] == [("24-1", "(a)")]
    assert search("$0.25", "2024-05-01") == []
    assert [span.text for span in search('"good cause" waived')[0].passage if span.style] == [
        "waive",
        "good cause",
    ]


@pytest.mark.parametrize("query", ['fee" OR "x', "NEAR(fee", "text:fee AND", "fee'; DROP TABLE versions; --"])
def test_a_query_is_words_and_never_syntax(fees, query):
    assert fees.library.search(query) == []


def test_diff_shows_one_rule_a_chapter_or_a_filing(fees):
    fees.file("24-2", "2024-03-01", RAISE, effective="2024-04-01")
    diff = fees.library.diff
    for found in (diff("4.01", "2024-02-01"), diff(None, "2024-02-01", chapter="4"), diff(filing="24-2")):
        assert [(change.rule, change.provision, change.old, change.new) for change in found.changes] == [
            ("4.01", "(a)", "$0.25", "$0.75")
        ]
    assert diff(None, "2024-05-01", "2024-06-01").redlines == ()
    assert diff("4.01", "2024-01-01", "2024-02-01").changes[0].kind == "added"


SHIFT = """
    # Rule 4.01 Fees

    (a) No changes.

    {++(b) Fees are in dollars.++}

    {--(b) - (c)--}{++(c) - (d)++} No changes.
    """


def test_provisions_are_relettered_without_being_printed(fees):
    fees.file("24-2", "2024-03-01", SHIFT, effective="2024-04-01", says="amendments to Rule 4.01")
    assert fees.lines("4.01") == [A, "(b) Fees are in dollars.", f"(c){B[3:]}", f"(d){C[3:]}"]
    assert fees.library.review("24-2").findings == ()


def test_unknown_provisions_are_relettered_too(shelf):
    shelf.file("24-2", "2024-03-01", SHIFT, effective="2024-04-01")
    assert shelf.lines("4.01", "2024-03-01") == ["[(a) to (c) not shown in any source]"]
    assert shelf.lines("4.01")[1:] == ["(b) Fees are in dollars.", "[(c) to (d) not shown in any source]"]


def test_one_filing_repeals_a_rule_and_adopts_another_under_its_number(fees):
    struck = "\n\n".join(f"{{--{line}--}}" for line in (A, B, C))
    new = "# {++Rule 4.01 Dues++}\n\n{++Dues are yearly.++}"
    fees.file("24-2", "2024-03-01", f"# {{--Rule 4.01 Fees--}}\n\n{struck}\n\n{new}")
    assert (fees.library.show("4.01").title, fees.lines("4.01")) == ("Dues", ["Dues are yearly."])
    assert fees.findings("conflict") == []


def test_a_very_common_word_gives_the_same_rules_unranked(fees, monkeypatch):
    fees.file("24-2", "2024-03-01", RENUMBER.replace("Dues are", "Each Member's dues are"))
    ranked = fees.library.search("member")
    monkeypatch.setattr("ruletrail.library.query.search.MOST_RANKED", 1)
    assert set(fees.library.search("member")) == set(ranked)
    assert [hit.version.rule for hit in fees.library.search("member", limit=1)] == ["4.02"]


def test_a_dotted_part_is_shown_by_its_citation(shelf):
    parts = ["524.A. Orders", "1. They are firm.", "2. They expire.", "524.B. Quotes", "They bind."]
    shelf.file(
        "24-1", "2024-01-02", "# {++524. TRADING++}\n\n" + "\n\n".join(f"{{++{part}++}}" for part in parts)
    )
    assert (shelf.lines("Rule 524.B."), shelf.lines("524.A.2")) == (parts[3:], ["2. They expire."])
    assert shelf.library.show("524.A.2").citation == "Rule 524.A.2"


@pytest.mark.parametrize(
    "printed",
    [
        "# Rule 4.02 Dues\n\n(a)(3) Dues {--may--}{++shall++} be waived.",
        "Rule 4.02(a)(3)\n\nDues {--may--}{++shall++} be waived.",
        "# Rule 4.02 Dues\n\n(a) Dues.\n\n(3) Dues {--may--}{++shall++} be waived.",
    ],
)
def test_an_excerpt_may_spell_out_its_parents_or_skip_a_label_that_never_was(shelf, printed):
    text = ["(a) Dues.", "(1) Dues are yearly.", "(3) Dues may be waived."]
    shelf.publish("2024-01-01", "# Rule 4.02 Dues\n\n" + "\n\n".join(text))
    shelf.file("24-2", "2024-03-01", printed, says="amendments to Rule 4.02")
    assert shelf.lines("4.02") == [*text[:2], "(3) Dues shall be waived."]
    assert shelf.findings("unmarked-change") == []


def test_a_rule_is_shown_and_drafted_with_those_numbered_under_it(shelf):
    shelf.publish(
        "2024-01-01",
        "# 4.1 Hours\n\n4.1.1 It opens at nine.\n\n4.1.2 It closes at five.\n\n# 4.10 Fees\n\nFees are due.",
    )
    shelf.file(
        "24-2",
        "2024-03-01",
        "# 4.1 Hours\n\n* * *\n\n4.1.2 It closes at {--five--}{++six++}.",
        effective="2024-04-01",
    )
    assert shelf.lines("4.1", "2024-03-31") == ["4.1.1 It opens at nine.", "4.1.2 It closes at five."]
    now = shelf.library.show("4.1")
    assert (now.title, now.start, now.filing, now.text[-4:]) == ("Hours", date(2024, 4, 1), "24-2", "six.")
    text = draft(shelf.library, "4.1", format="markdown").replace(b"nine", b"ten")
    assert [(c.rule, c.new) for c in exhibit(shelf.library, ("d.md", text)).comparison.changes] == [
        ("4.1.1", "ten")
    ]
