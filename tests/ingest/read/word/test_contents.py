"""What a Word file shows beside plain runs: equations, fields, pictures. All else is reported."""

import pytest

from ruletrail.ingest.read.word.reader import read_word
from ruletrail.model.text.blocks import Style
from tests.helpers.word_files import NUMBERING, docx, field, item, lines, p, read, run, views, w

PROSE = p("The fees are as follows:")


def m(name, *inside, **settings):
    """An element of an equation. Bare text is a run."""
    properties = "".join(f'<m:{key} m:val="{value}"/>' for key, value in settings.items())
    parts = "".join(part if part[:1] == "<" else f"<m:r><m:t>{part}</m:t></m:r>" for part in inside)
    return f"<m:{name}><m:{name}Pr>{properties}</m:{name}Pr>{parts}</m:{name}>"


def over(top, bottom):
    return m("f", m("num", top), m("den", bottom))


def power(base, exponent):
    return m("sSup", m("e", base), m("sup", exponent))


def form(code, settings):
    return field(code).replace('"begin">', f'"begin">{w("ffData", settings)}')


def picture(width, height, inside="<blip/>"):
    return w("r", w("drawing", f'<extent cx="{int(width * 914400)}" cy="{int(height * 914400)}"/>{inside}'))


@pytest.mark.parametrize(
    ("parts", "text"),
    [
        ([m("d", m("e", "X-Y"), begChr="|", endChr="|")], "|X-Y|"),
        (["min", m("d", m("e", "1"), m("e", "250"), sepChr=",")], "min(1, 250)"),
        (["3", over("1", "8")], "3 1/8"),
        ([over("1", "8"), "5"], "(1/8)5"),
        (["P", over("d", "360")], "P(d/360)"),
        ([over("H+L", "2n")], "(H+L)/(2n)"),
        ([over("1", over("2", "3"))], "1/(2/3)"),
        ([power("10", "-2")], "10⁻²"),
        ([power(over("1", "2"), "n")], "(1/2)ⁿ"),
        ([power(power("2", "3"), "2")], "(2³)²"),
        ([power(m("d", m("e", "1+r")), over("d", "365"))], "(1+r)^(d/365)"),
        ([m("sSub", m("e", "P"), m("sub", "close"))], "P_close"),
        ([m("rad", m("deg"), m("e", "x+1"), degHide="1")], "√(x+1)"),
        ([m("rad", m("deg", "5"), m("e", "32"))], "32^(1/5)"),
        ([m("nary", m("sub", "i=1"), m("sup", "n"), m("e", "p+1"), chr="∑")], "∑ᵢ₌₁ⁿ (p+1)"),
        ([m("func", m("fName", "ln"), m("e", "2"))], "ln 2"),
        (
            [m("d", m("e", m("eqArr", m("e", "1 if a"), m("e", "2 if b"))), begChr="{", endChr="")],
            "{1 if a; 2 if b}",
        ),
        ([m("m", m("mr", m("e", "1"), m("e", "2")), m("mr", m("e", "3"), m("e", "4")))], "1, 2; 3, 4"),
        ([m("bar", m("e", "x"), pos="top")], "x\u0305"),
    ],
)
def test_an_equation_means_the_same_on_one_line(parts, text):
    document = read(p(m("oMath", *parts)))
    assert (document.blocks[0].text, document.findings) == (text, ())


def test_a_fraction_stays_apart_from_the_figure_typed_before_it():
    assert lines(p("2", m("oMath", over("1", "4")), " and 3", field(r"EQ \f(1,2)"))) == ["2 1/4 and 3 1/2"]


def test_tracked_changes_in_an_equation():
    old, new = (w(change, f"<m:r><m:t>{n}</m:t></m:r>") for change, n in (("del", 4), ("ins", 8)))
    bars = m("d", m("e", "x"), begChr="|", endChr="|").replace(
        "</m:dPr>", "<m:ctrlPr><w:ins/></m:ctrlPr></m:dPr>"
    )
    assert views(p(m("oMath", over("1", old + new), "+", bars))) == (["1/4+x"], ["1/8+|x|"])


@pytest.mark.parametrize(
    ("content", "text"),
    [
        (form("FORMCHECKBOX", w("checkBox", w('default w:val="0"'), w("checked"))), "☒"),
        (form("FORMCHECKBOX", w("checkBox", w('default w:val="1"'), w('checked w:val="0"'))), "☐"),
        (form("FORMDROPDOWN", w("ddList", w('listEntry w:val="oats"'), w('listEntry w:val="rye"'))), "oats"),
        (w('fldSimple w:instr="SYMBOL 179 \\f Symbol"'), "≥"),
        (field("MACROBUTTON NoMacro Your name"), "Your name"),
        (field('XE "Fees"'), ""),
        (w("r", '<mc:symEx mc:char="1F4C8"/>'), "📈"),
    ],
)
def test_fields_that_store_no_result(content, text):
    document = read(p("(", content, ")"))
    assert (document.blocks[0].text, document.findings) == (f"({text})", ())


def test_a_prompt_that_was_never_filled_in_is_read_and_reported():
    document = read(p("Pay ", w("sdt", w("sdtPr", w("showingPlcHdr")), w("sdtContent", run("an amount")))))
    assert (document.blocks[0].text, document.findings[0].kind) == ("Pay an amount", "drafting-note")


@pytest.mark.parametrize(
    ("position", "size", "text"), [(8, 14, "10²"), (-4, 14, "10₂"), (8, 20, "10²"), (1, 20, "102")]
)
def test_a_digit_raised_by_its_position(position, size, text):
    assert lines(p("10", run("2", f'<w:position w:val="{position}"/><w:sz w:val="{size}"/>'))) == [text]


def test_a_whole_line_that_is_raised_holds_no_power():
    raised = '<w:position w:val="8"/>'
    assert lines(p(run("Pay 10", raised), run("2", raised))) == ["Pay 102"]


def test_highlight():
    looks = ('<w:highlight w:val="yellow"/>', '<w:shd w:fill="FFFF00"/>', '<w:shd w:fill="FFFFFF"/>')
    (block,) = read_word(docx(p(*(run("a", look) for look in looks))), "filing.docx").blocks
    assert [span.style for span in block.spans] == [Style.HIGHLIGHT, Style.HIGHLIGHT, Style.PLAIN]


def test_a_number_that_was_added_as_a_tracked_change():
    numbered = p("B.", settings=w("numPr", w('numId w:val="1"'), w("ins")))
    assert views(item("A."), numbered, item("C."), numbering=NUMBERING) == (
        ["(a) A.", "B.", "(b) C."],
        ["(a) A.", "(b) B.", "(c) C."],
    )


@pytest.mark.parametrize(("old", "new", "severity"), [("net", "gross", "warning"), ("2024", "2025", "note")])
def test_a_change_in_a_footer_is_reported(old, new, severity):
    (finding,) = read(PROSE, footer=p("Fees ", w("del", run(old)), w("ins", run(new)))).findings
    assert (finding.severity, finding.evidence[0].text) == (severity, f"Fees {{--{old}--}}{{++{new}++}}")


@pytest.mark.parametrize(
    "content",
    [
        w("somethingNew"),
        p(w("somethingNew")),
        p(w("r", w("somethingNew"))),
        p(m("oMath", m("somethingNew", m("e", "1")))),
        p(w('fldSimple w:instr="AUTONUM"')),
        p(field("SOMETHINGNEW")),
        p("\ue123"),
        p(w("r", w('footnoteReference w:id="9"'))),
        p(picture(1, 0.3)),
        p(picture(1, 1, "<shape/>")),
        p(w("r", w("pict", '<shape style="width:400pt;height:3in"><imagedata/></shape>'))),
    ],
)
def test_what_has_no_reader_is_reported(content):
    assert [finding.kind for finding in read(PROSE, content).findings] == ["unreadable"]


def test_a_logo_a_rule_and_a_signature_are_not():
    assert not read(p(picture(2, 1)), PROSE, p(picture(6, 0.01)), p("Sincerely,"), p(picture(2, 1))).findings
    assert read(p(picture(6, 8)), PROSE).findings
