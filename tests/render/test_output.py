import os
import subprocess
import sys

import pytest

from ruletrail.model.errors import UsageError
from ruletrail.render.output import FORMATS, format_for, render
from tests.conftest import ROOT
from tests.helpers.answers import ANSWERS, FEES, REVIEW


def python(code, seed="0"):
    environment = os.environ | {"PYTHONHASHSEED": seed}
    return subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, env=environment, capture_output=True, check=True
    ).stdout


def test_an_ending_picks_the_format():
    names = ("a.txt", "a.md", "a.json", "a.HTML", "a.docx", "a.b.pdf", "a.xml", "a.csv")
    assert tuple(map(format_for, names)) == FORMATS


def test_an_unknown_ending_is_refused():
    with pytest.raises(UsageError, match=r"a\.doc\. End it with one of \.txt"):
        format_for("a.doc")


@pytest.mark.parametrize(("answer", "name"), [(REVIEW, "akn"), (FEES, "csv"), (FEES, "rtf")])
def test_a_format_that_does_not_fit_is_refused(answer, name):
    with pytest.raises(UsageError, match=f"cannot be written as {name}. Choose from text, "):
        render(answer, name)


def test_every_answer_gives_the_same_bytes_in_another_process():
    code = """
from hashlib import sha256
from ruletrail.render.output import formats_for, render
from tests.helpers.answers import ANSWERS
for answer in ANSWERS:
    for name in formats_for(answer):
        print(sha256(render(answer, name)).hexdigest())
"""
    first, second = python(code, "1"), python(code, "2")
    assert first == second
    assert len(first.split()) == 7 * len(ANSWERS) - 1


def test_showing_a_rule_loads_nothing_heavy():
    code = """
import sys
from ruletrail.model.rules import RuleVersion, Status
from ruletrail.render.output import render
for name in ("text", "json"):
    render(RuleVersion("LAKE", "401", "Fees", Status.IN_FORCE), name)
print(*sys.modules)
"""
    heavy = {"rich", "jinja2", "lxml", "typst", "ruletrail.model.answers", "ruletrail.model.filing"}
    assert not heavy & set(python(code).decode().split())
