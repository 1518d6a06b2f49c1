"""Relettering and conforming amendments: what is offered, and what accepting it gives."""

import pytest

import ruletrail
from ruletrail.drafting.amendments.cross_references import cross_references
from ruletrail.drafting.api import conform, preview
from ruletrail.drafting.draft.write import write_draft
from tests.helpers.draft_book import changes, copy_of, edited, printed

RULES = """
## Rule 601. Delivery

(a) The seller gives notice by noon.

(b) A notice states:

(i) the warehouse;

(ii) the grade; and

(iii) the weight, measured as clause (i) requires of that warehouse.

A notice lapses in these cases:

(i) the warehouse closes; or

(ii) the buyer defaults.

(c) (i) The fee for a late notice is $10 a day.

(ii) The fee in subparagraph (i) above is waived once a year.

(d) The fee for a late payment is $10 a day.

(e) Paragraphs (c) and (d) of this Rule do not limit Section 4(d) of the Act or NYSE Rule 601(d).

(f) A party may (i) appeal or (ii) pay, and an appeal under clause (i) stays paragraph (d).

## Rule 602. Fines

| Breach | Fine |
| --- | --- |
| Rule 601(b)(iii) | $100 |
| Rules 601(a), 601(c)(ii) and 601(d) | $200 |

## Rule 603. Reserved Letters

(a) One.

(b) Two.

(d) Four.

(e) Five.
"""
NEW_B = ("(b) A notice states", "(b) The buyer may waive notice.\n\n(b) A notice states")


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return library_of(RULES, tmp_path_factory.mktemp("plover"))


def library_of(rules, folder):
    (folder / "rulebook.md").write_text(f"# Plover Metals Exchange, Inc. Rulebook\n\n{rules}")
    library = ruletrail.Library(folder / "rules.db")
    library.ingest(folder / "rulebook.md", rulebook=True, exchange="PMX", as_of="2025-01-02")
    return library


def offered(book, rules, *edits):
    return list(map(str, conform(book, edited(book, rules, *edits)).proposals))


@pytest.mark.parametrize(
    ("text", "cited"),
    [
        ("under Rule 414(b)(i), (ii) or (c)", ["414(b)(i)", "414(b)(ii)", "414(c)"]),
        ("paragraphs (p)(ii) - (p)(vi) above", ["(p)(ii)", "(p)(vi)"]),
        ("clauses (i) and (ii) of paragraph (b) below", ["(b)(i)", "(b)(ii)"]),
        ("the same as (a) above", ["(a)"]),
        ("paragraph (c) of the Agreement, and Section 4(c) of the Act", []),
        ("NYSE Rule 80B(a) and (b)", []),
    ],
)
def test_what_is_a_cross_reference(text, cited):
    assert [found.text for found in cross_references(text, "PMX")] == cited


def test_an_insertion_reletters_its_list_and_conforms_every_rule_that_cites_it(book):
    accepted = conform(book, edited(book, "601", *NEW_B)).draft
    assert changes(book, accepted) == [
        "{++(b) The buyer may waive notice.++}",
        "{--(b)--}{++(c)++} A notice states:",
        "{--(c)--}{++(d)++} (i) The fee for a late notice is $10 a day.",
        "{--(d)--}{++(e)++} The fee for a late payment is $10 a day.",
        "{--(e)--}{++(f)++} Paragraphs {--(c)--}{++(d)++} and {--(d)--}{++(e)++} of this Rule do not limit "
        "Section 4(d) of the Act or NYSE Rule 601(d).",
        "{--(f)--}{++(g)++} A party may (i) appeal or (ii) pay, and an appeal under clause (i) stays "
        "paragraph {--(d)--}{++(e)++}.",
        "Rule 601{--(b)--}{++(c)++}(iii)\t$100",
        "Rules 601(a), 601{--(c)--}{++(d)++}(ii) and 601{--(d)--}{++(e)++}\t$200",
    ]
    after = preview(book, accepted)
    assert (after.proposals, after.doubts, after.warnings) == ((), (), ())


@pytest.mark.parametrize("format", ["docx", "markdown"])
def test_the_conformed_draft_is_a_draft_like_any_other(book, format):
    accepted = conform(book, edited(book, "601", *NEW_B)).draft
    assert changes(book, ("final", write_draft(accepted, format))) == changes(book, accepted)


def test_a_second_insertion_moves_what_was_conformed_again(book):
    text = write_draft(conform(book, edited(book, "601", *NEW_B)).draft, "markdown")
    again = conform(
        book, ("d.md", text.replace(b"(a) The seller", b"(a) Ore is sold by weight.\n\n(a) The seller"))
    )
    assert changes(book, again.draft)[-2] == "Rule 601{--(b)--}{++(d)++}(iii)\t$100"


def test_a_deletion_closes_up_and_leaves_citations_of_it_to_counsel(book):
    offer = conform(book, edited(book, "601", "(d) The fee for a late payment is $10 a day.\n\n", ""))
    assert list(map(str, offer.proposals)) == ["Rule 601: (e) and (f) become (d) and (e)."]
    assert [doubt.partition(", which")[0] for doubt in offer.doubts] == [
        "Rule 601(d) cites paragraph (d)", "Rule 601(e) cites paragraph (d)", "Rule 602 cites Rule 601(d)",
    ]  # fmt: skip


def test_each_list_of_a_provision_is_relettered_alone(book):
    assert offered(book, "601", "(ii) the grade; and", "(ii) the port;\n\n(ii) the grade; and") == [
        "Rule 601(b): (ii) and (iii) become (iii) and (iv).",
        "Rule 602: Rule 601(b)(iii) becomes Rule 601(b)(iv).",
    ]
    assert offered(book, "601", "(ii) the buyer", "(ii) war breaks out; or\n\n(ii) the buyer") == [
        "Rule 601(b): (ii) becomes (iii)."
    ]


def test_a_bare_label_means_the_nearest_provision(book):
    assert offered(book, "601", "(c) (i) The fee for", "(c) (i) Fees are due monthly.\n\n(i) The fee for")[
        :2
    ] == [
        "Rule 601(c): (i) and (ii) become (ii) and (iii).",
        "Rule 601(c)(iii): paragraph (i) becomes paragraph (ii).",
    ]


def test_above_is_not_the_paragraph_that_says_it(tmp_path):
    lettered = "".join(f"({letter}) Term {letter} applies.\n\n" for letter in "abcdefghi")
    rule = f"## Rule 601. Terms\n\n{lettered}(j) Also:\n\n"
    rule += "(i) paragraph (i) above is waived; and\n\n(ii) no more."
    library = library_of(rule, tmp_path)
    assert offered(library, "601", "(b) Term", "(b) New.\n\n(b) Term")[1:] == [
        "Rule 601(k)(i): paragraph (i) becomes paragraph (j)."
    ]


def test_a_label_that_may_be_run_in_is_queried_and_a_former_number_is_left(tmp_path):
    rule = (
        "## Rule 601. Terms\n\n(a) One.\n\n(b) Two.\n\n"
        "(c) A party may (a) pay or (b) appeal under clause (b).\n\n"
        "(d) This replaces former Rule 601(b), and any previous notice under Rule 601(b)."
    )
    library = library_of(rule, tmp_path)
    offer = conform(library, edited(library, "601", "(b) Two", "(b) New.\n\n(b) Two"))
    assert changes(library, offer.draft)[-1].endswith(
        "former Rule 601(b), and any previous notice under Rule 601{--(b)--}{++(c)++}."
    )
    assert [doubt.partition(", which")[0] for doubt in offer.doubts] == ["Rule 601(d) cites paragraph (b)"]


def test_a_letter_that_the_rule_skips_stays_skipped_until_it_is_needed(book):
    assert offered(book, "603", "(e) Five.", "(e) Five.\n\n(f) Six.") == []
    assert offered(book, "603", "(b) Two.", "(b) Half.\n\n(b) Two.") == ["Rule 603: (b) becomes (c)."]


def test_a_label_between_two_letters_moves_none_and_follows_its_own(book):
    assert offered(book, "603", "(b) Two.", "(a-1) Half.\n\n(b) Two.") == []
    assert offered(book, "603", "(b) Two.", "(b) Half.\n\n(b) Two.\n\n(b-1) More.") == [
        "Rule 603: (b) and (b-1) become (c) and (c-1)."
    ]


def test_what_counsel_relettered_or_renumbered_is_conformed_too(book):
    assert offered(book, "601", "# Rule 601.", "# Rule 611.")[0] == (
        "Rule 602: Rule 601(b)(iii) becomes Rule 611(b)(iii)."
    )
    by_hand = ("(iii) the weight", "(iv) the weight", "(ii) the grade", "(ii) the port;\n\n(iii) the grade")
    assert offered(book, "601", *by_hand) == ["Rule 602: Rule 601(b)(iii) becomes Rule 601(b)(iv)."]


def test_only_what_is_accepted_is_done(book):
    draft = edited(book, "601", *NEW_B)
    unlettered = conform(book, draft, accepts=lambda proposal: proposal.kind != "relettering")
    assert changes(book, unlettered.draft) == changes(book, draft)
    own_rule = conform(book, draft, accepts=lambda proposal: not proposal.place.startswith("Rule 602"))
    assert {proposal.place for proposal in preview(book, own_rule.draft).proposals} == {"Rule 602"}


def test_a_citation_that_counsel_typed_is_queried_and_left(book):
    offer = conform(book, edited(book, "601", *NEW_B, "by noon.", "by noon, subject to paragraph (d)."))
    assert "subject to paragraph (d)" in changes(book, offer.draft)[0]
    assert offer.doubts[0].startswith("Your new words in Rule 601(a) cite paragraph (d)")


def test_the_shared_checks_warn_of_labels_notes_and_citations(book):
    draft = edited(book, "601", *NEW_B, "by noon.", "by [●] under Rule 699.")
    said = " ".join(preview(book, draft).warnings)
    assert "(b)" in said and "placeholder: “[●]”" in said and "cites Rule 699" in said


@pytest.mark.parametrize(
    ("old", "new", "shown"),
    [
        ("is waived once", "is waived twice", ["(a) - (b) No changes.", "(c) (i) The fee for a la"]),
        ("buyer defaults", "buyer fails",
         ["(a) No changes.", "(b) A notice states:", "(i) - (iii) No changes.", "A notice lapses in these"]),
    ],
)  # fmt: skip
def test_omissions_can_be_followed(book, old, new, shown):
    lines = [line[:24] for line in printed(book, edited(book, "601", old, new), style="cboe")]
    start = lines.index(shown[0])
    assert lines[start : start + len(shown)] == shown


def test_a_provision_that_opens_with_two_labels_is_omitted_by_name(book, tmp_path):
    draft, own = edited(book, "601", "by noon", "by ten"), copy_of(book, tmp_path)
    (tmp_path / "exhibit.docx").write_bytes(ruletrail.exhibit(book, draft, style="cboe", format="docx").data)
    own.ingest(tmp_path / "exhibit.docx", exchange="PMX", effective="2025-03-03")
    assert own.show("601").text == book.show("601").text.replace("by noon", "by ten")
    assert printed(book, draft, style="cboe")[-1] == "(b) - (f) No changes."


def test_a_schedule_is_printed_under_its_name_and_without_the_rules_last_provision(tmp_path):
    book = library_of(
        "## Rule 601. Margin\n\n(a) Margin is due daily.\n\n(b) It is paid in:\n\n(i) cash; or\n\n"
        "(ii) bills.\n\n### Schedule A to Rule 601\n\n### Margin Levels\n\n"
        "| Position | Margin |\n| --- | --- |\n| Long | 20% |\n| Short | 30% |",
        tmp_path,
    )
    assert "Schedule" not in book.show("601(b)").text
    lines = printed(book, edited(book, "601", "20%", "15%"), style="cboe")
    start = lines.index("(a) - (b) No changes.")
    assert lines[start + 1 : start + 3] == ["Schedule A to Rule 601", "Margin Levels"]
