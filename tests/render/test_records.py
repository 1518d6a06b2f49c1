import csv
import io
import json
import re
from dataclasses import replace
from datetime import date

import pytest

from ruletrail.model.answers import FilingList, History, RuleList
from ruletrail.model.text.blocks import Block, Mark, Span, Style
from ruletrail.render.output import render
from tests.conftest import ROOT
from tests.helpers.answers import ANSWERS, CHANGE, COMPARISON, FEES, FILING, REVIEW, version
from tests.helpers.blocks import document


def record(answer):
    return json.loads(render(answer, "json"))


def sheet(answer):
    return list(csv.DictReader(io.StringIO(render(answer, "csv").decode("utf-8-sig"))))


def test_a_rule():
    rule = record(replace(FEES, end=date(2026, 6, 1)))
    keys = ("exchange", "rule", "title", "status", "from", "to", "filing", "page", "complete")
    expected = ["LAKE", "401", "Fees", "in_force", "2026-03-02", "2026-06-01", "26-04", 3, False]
    assert [rule[key] for key in keys] == expected
    assert rule["caveats"] == ["Filing 26-02 is not in the library."]
    assert rule["text"].endswith(
        "[(b) to (c) not shown in any source]\n\nProduct\tFee\nWheat\t$0.75\nBarley\t¥90"
    )


def test_lists_are_bare_and_rules_have_no_text():
    assert record(History((FEES,))) == [record(FEES)]
    assert "text" not in record(RuleList((FEES,), date(2026, 4, 1)))[0]
    assert record(History(())) == []


def test_a_joint_filing_is_listed_under_each_exchange():
    lake, pond = record(FilingList((FILING,), date(2026, 2, 20)))
    assert pond == lake | {"exchange": "POND"}
    assert (lake["exchange"], lake["submission"], lake["regulations"]) == ("LAKE", "26-04", ["40.6(a)"])
    assert (lake["effective"], lake["effective_basis"], lake["status"]) == (
        "2026-03-02",
        "computed",
        "pending",
    )
    assert (lake["rules"], lake["documents"]) == (["401"], ["Fee Schedule"])
    assert lake["renumberings"] == [{"old": "400", "new": "401"}]
    assert [(day["date"], day["later"]) for day in lake["dates"]] == [("2026-03-02", "2026-03-03")]


def test_a_review():
    review = record(REVIEW)
    (change,), (finding,) = review["changes"], review["findings"]
    assert (change["filing"], change["figures"]) == ("26-04", [{"old": "$0.25", "new": "$0.75"}])
    keys = ("id", "kind", "severity", "filing", "rule", "page")
    assert [finding[key] for key in keys] == ["a1b2c3", "unmarked-change", "error", "26-04", "401", 3]
    assert finding["evidence"][0] == {"label": "Library", "text": "The fee is due weekly."}


def test_a_redline_holds_both_texts():
    (redline,) = record(COMPARISON)["redlines"]
    assert redline["marked"] == "(a) Each Member pays {--$0.25--}{++$0.75++} for each contract."
    assert redline["old_text"] == "(a) Each Member pays $0.25 for each contract."
    assert redline["new_text"] == "(a) Each Member pays $0.75 for each contract."


def test_a_span_has_its_page_and_box():
    span = Span("7", Mark.INSERTED, Style.BOLD, 2, (72.04, 90.0, 78.0, 101.0))
    (block,) = record(replace(document(""), blocks=(Block(spans=(span,)),)))["blocks"]
    assert block["spans"] == [
        {"text": "7", "mark": "inserted", "style": ["bold"], "page": 2, "box": [72.0, 90.0, 78.0, 101.0]}
    ]


def test_json_keeps_control_characters_but_never_prints_them():
    title = "a\x1b\x9b\u202e\ud800"
    data = render(version(title=title), "json")
    assert data.isascii()
    assert json.loads(data)["title"] == title


def test_a_review_as_a_spreadsheet():
    change, finding = sheet(REVIEW)
    assert (change["type"], change["figures"], change["also"]) == ("change", "$0.25 → $0.75", "403(a)")
    assert (finding["type"], finding["kind"], finding["page"]) == ("finding", "unmarked-change", "3")


@pytest.mark.parametrize("formula", ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\n=1"])
def test_a_spreadsheet_runs_no_formula(formula):
    (row,) = sheet(replace(COMPARISON, changes=(replace(CHANGE, new=formula),)))
    assert row["new"] == f"'{formula}"


def keys(value):
    if isinstance(value, dict):
        return set(value) | keys(list(value.values()))
    return {key for item in value for key in keys(item)} if isinstance(value, list) else set()


def test_the_manual_names_every_key():
    manual = set(re.findall(r"`(\w+)`", (ROOT / "docs/reference/json.md").read_text(encoding="utf-8")))
    assert keys([record(answer) for answer in ANSWERS]) <= manual
