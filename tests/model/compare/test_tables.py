"""In a comparison, an added column or a moved row marks only itself."""

from dataclasses import replace

from ruletrail.model.compare.furniture import furniture_caveats
from ruletrail.model.compare.redline import redline
from ruletrail.model.text.blocks import Block, Cell, Kind, Span, Style
from tests.helpers.blocks import blocks, document, marked

FEES = "Grain\tFee\nOats\t$1\nRye\t$2\nSpelt\t$4"


def compared(old, new):
    return marked(redline(blocks(old), blocks(new)))


def test_an_added_column():
    new = "Code of the lot\tGrain\tFee\nO 1 a\tOats\t$1\nR 2 b\tRye\t$3\nS 3 c\tSpelt\t$4"
    assert compared(FEES, new) == [
        "{++Code of the lot++}\tGrain\tFee",
        "{++O 1 a++}\tOats\t$1",
        "{++R 2 b++}\tRye\t{--$2--}{++$3++}",
        "{++S 3 c++}\tSpelt\t$4",
    ]


def test_a_column_goes_another_comes_and_a_row_goes():
    assert compared(FEES, "Code\tGrain\nO\tOats\nS\tSpelt") == [
        "{++Code++}\tGrain\t{--Fee--}",
        "{++O++}\tOats\t{--$1--}",
        "\t{--Rye--}\t{--$2--}",
        "{++S++}\tSpelt\t{--$4--}",
    ]


def test_a_rewritten_column_stays_one():
    assert compared("Grain\tFee\nOats\t$1", "Grain\tCharge\nOats\t$2") == [
        "Grain\t{--Fee--}{++Charge++}",
        "Oats\t{--$1--}{++$2++}",
    ]


def test_a_merged_cell_grows_over_the_added_column():
    def table(text, width):
        return (*blocks(text), Block(Kind.ROW, cells=(Cell((Span("Fees exclude tax."),), width),)))

    found = redline(table("Grain\tFee\nOats\t$1", 2), table("Grain\tCode\tFee\nOats\tO\t$1", 3))
    assert marked(found) == ["Grain\t{++Code++}\tFee", "Oats\t{++O++}\t$1", "Fees exclude tax."]


def test_a_moved_row():
    found = redline(blocks(FEES), blocks("Grain\tFee\nSpelt\t$4\nOats\t$1\nRye\t$3"))
    assert marked(found) == [
        "Grain\tFee",
        "{++Spelt++}\t{++$4++}",
        "Oats\t$1",
        "Rye\t{--$2--}{++$3++}",
        "{--Spelt--}\t{--$4--}",
    ]
    assert Style.MOVED in found[1].all_spans[0].style


def test_footers_that_differ_in_more_than_their_page_numbers_are_quoted():
    def footed(name, footer):
        return replace(document("Pay now.", name), furniture=blocks(footer))

    old = footed("old.docx", "Page 1 of 2\n\nFees are net.")
    assert furniture_caveats(old, footed("new.docx", "Page 1 of 3\n\nFees are net.")) == []
    (caveat,) = furniture_caveats(old, footed("new.docx", "Fees are gross."))
    assert "only old.docx has “Fees are net.”; only new.docx has “Fees are gross.”" in caveat
