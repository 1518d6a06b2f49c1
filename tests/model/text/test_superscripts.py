"""Figures never fuse: a power, a subscript, a note's mark and a fraction stay apart from their neighbours."""

import pytest

from ruletrail.model.compare.redline import redline
from ruletrail.model.text.blocks import Block, Span, Style
from ruletrail.model.text.typography import wording
from tests.helpers.blocks import blocks, marked

UP, DOWN = Style.SUPERSCRIPT, Style.SUBSCRIPT


@pytest.mark.parametrize(
    ("base", "script", "style", "text"),
    [
        ("10", "3", UP, "10³"),
        ("10", "-4", UP | Style.BOLD, "10⁻⁴"),
        ("$500", "1,2", UP, "$500¹,²"),
        ("2", "n+1", UP, "2ⁿ⁺¹"),
        ("P", "t-1", DOWN, "Pₜ₋₁"),
        ("P", "b2", DOWN, "Pb₂"),
        ("21", "st", UP, "21st"),
        ("Index", "SM", UP, "IndexSM"),
        ("5", "note 2", UP, "5note ²"),
    ],
)
def test_plain_text_keeps_what_is_raised_or_lowered(base, script, style, text):
    assert Block(spans=(Span(base), Span(script, style=style))).text == text


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("10³", "103"),
        ("10³", "10₃"),
        ("2ⁿ", "2n"),
        ("2½", "21/2"),
        ("5①", "51"),
        ("1\n2", "12"),
        ("- 5", "• 5"),
    ],
)
def test_these_differ(one, other):
    assert wording(one) != wording(other)
    assert redline(blocks(f"{one} is the tick."), blocks(f"{other} is the tick."))[0].marked


@pytest.mark.parametrize(
    ("one", "other"),
    [("2½", "2 1/2"), ("2¹⁄₄", "2 ¼"), ("1⁄8", "1/8"), ("21ˢᵗ", "21st"), ("▪", "•"), ("-", "●"), ("o", "–")],
)
def test_these_do_not(one, other):
    found = redline(blocks(f"{one} Oats are sold by the sack."), blocks(f"{other} Oats are sold by the ton."))
    assert marked(found) == [f"{other} Oats are sold by the {{--sack--}}{{++ton++}}."]


def test_a_power_is_the_same_however_it_was_typed():
    styled = Block(spans=(Span("10"), Span("3", style=UP), Span(" tons a lot")))
    assert marked(redline([styled], blocks("10³ tons a lot"))) == ["10³ tons a lot"]
    assert marked(redline([styled], blocks("103 tons a lot"), exact=True)) == [
        "{--10³--}{++103++} tons a lot"
    ]


def test_a_figure_changes_whole_with_its_power():
    found = redline(blocks("The tick is 10⁻⁴ points."), blocks("The tick is 10⁺⁴ points."))
    assert marked(found) == ["The tick is {--10⁻⁴--}{++10⁺⁴++} points."]
