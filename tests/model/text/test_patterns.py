"""Every table of patterns in the package finds its own examples."""

from importlib import import_module

from ruletrail.model.text.patterns import Patterns, Row
from tests.conftest import ROOT

PERIOD = Patterns(
    Row(r"(?P<count>\d+) days", "for 30 days"),
    Row(r"(?P<count>\d+)-day", "a 30-day pilot"),
    Row(r"days of grace", "three days of grace"),
)


def tables():
    """By name, each table that stands at the top of a module, alone or in a tuple, list or dictionary."""
    for path in sorted((ROOT / "ruletrail").rglob("*.py")):
        if "Patterns(" in path.read_text(encoding="utf-8"):
            module = import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
            for name, value in vars(module).items():
                if not name.startswith("__"):
                    yield from ((f"{module.__name__}.{name}", table) for table in _within(value))


def _within(value):
    if isinstance(value, Patterns):
        yield value
    elif isinstance(value, tuple | list | dict):
        for item in value.items() if isinstance(value, dict) else value:
            yield from _within(item)


def missed(table):
    return [
        row.example
        for row, found in zip(table.rows, table.compiled, strict=True)
        if not found.search(row.example)
    ]


def test_every_row_finds_its_example():
    assert {name: missed(table) for name, table in tables() if missed(table)} == {}


def test_a_row_that_misses_its_example_is_noticed():
    assert missed(Patterns(*PERIOD.rows, Row("weeks", "a fortnight"))) == ["a fortnight"]


def test_a_table_reads_like_one_pattern():
    text = "A 10-Day wait, then 5 days of grace"
    assert PERIOD.search(text)["count"] == "10"
    assert [match[0] for match in PERIOD.finditer(text)] == ["10-Day", "5 days"]
    assert PERIOD.match(text) is None
    assert PERIOD.fullmatch(text, 2, 8)["count"] == "10"
