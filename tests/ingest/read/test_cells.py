import pytest

from ruletrail.ingest.read.cells import rows_from_tabs
from ruletrail.model.text.blocks import Block, Span, Style


def item(old, new, text):
    spans = (Span(old), Span(new, style=Style.UNDERLINE), Span(f"\t{text}"))
    return Block(spans=tuple(span for span in spans if span.text))


@pytest.mark.parametrize("labels", [("[(a)]", "(b)"), ("[(iii)] ", "(iv)"), ("a.", "b."), ("[(a)", "")])
def test_relettered_items_are_no_table(labels):
    items = [item(*labels, "Pay now."), item(*labels, "Sign.")]
    assert rows_from_tabs(items) == items


def test_marked_figures_before_a_tab_are_still_cells():
    rows = rows_from_tabs([item("[15]", "10", "Gold"), item("[25]", "20", "Tin")])
    assert [[cell.text for cell in row.cells] for row in rows] == [["[15]10", "Gold"], ["[25]20", "Tin"]]
