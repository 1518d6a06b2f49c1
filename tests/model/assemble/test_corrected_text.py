from ruletrail.model.assemble.corrected_text import mend
from ruletrail.model.text.blocks import Block, Mark, Span, Style


def test_a_mended_paragraph_keeps_its_emphasis_and_places():
    read = Block(spans=(Span("Fees. ", style=Style.ITALIC, page=1), Span("Pay $0.25 a side.", page=2)))
    [block] = mend([read], "Fees. Pay $0.25 a side.", "Fees. Pay $0.{--2--}{++7++}5 a side.")
    assert [(span.text, span.mark, span.style, span.page) for span in block.spans] == [
        ("Fees. ", Mark.KEPT, Style.ITALIC, 1),
        ("Pay $0.", Mark.KEPT, Style.PLAIN, 2),
        ("2", Mark.DELETED, Style.PLAIN, 2),
        ("7", Mark.INSERTED, Style.PLAIN, 2),
        ("5 a side.", Mark.KEPT, Style.PLAIN, 2),
    ]
