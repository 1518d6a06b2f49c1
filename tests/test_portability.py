"""The source avoids what works on Linux and fails on Windows."""

import ast
import re

import pytest

from tests.conftest import ROOT

UNPADDED_DATE = re.compile(r"%-[dmHIjMSy]\b")
UNIX_ONLY = re.compile(
    r"fcntl|pwd|grp|termios|os\.(fork|gete?[ug]id|uname|chown)|signal\.(alarm|SIGALRM|SIGHUP)"
)
HAVE_THEIR_OWN_OPEN = {"self", "os", "pdfplumber", "webbrowser", "Image", "self._zip"}


def uses_the_code_page(call):
    """Whether it opens a text file without naming an encoding."""
    owner, _, name = ast.unparse(call.func).rpartition(".")
    if any(keyword.arg == "encoding" for keyword in call.keywords):
        return False
    if name == "open" and owner not in HAVE_THEIR_OWN_OPEN:
        modes = [word.value for word in call.args if isinstance(word, ast.Constant)]
        return not any(re.fullmatch(r"[rwxa]\+?b", str(mode)) for mode in modes)
    return bool(owner) and name in ("read_text", "write_text")


def faults(source):
    found = UNPADDED_DATE.findall(source)
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call) and uses_the_code_page(node):
            found.append(ast.unparse(node))
        elif isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            found += filter(UNIX_ONLY.fullmatch, [f"{node.value.id}.{node.attr}", node.value.id])
    return found


@pytest.mark.parametrize(
    "source", ["path.read_text()", "open(name, 'w')", "f'{day:%-d}'", "os.geteuid()", "fcntl.flock(file)"]
)
def test_each_kind_is_found(source):
    assert faults(source)


def test_the_source_and_templates_have_none():
    found = {}
    for path in (ROOT / "ruletrail").rglob("*"):
        if path.suffix in (".py", ".html", ".j2"):
            check = faults if path.suffix == ".py" else UNPADDED_DATE.findall
            found[path] = check(path.read_text(encoding="utf-8"))
    assert {path: lines for path, lines in found.items() if lines} == {}
