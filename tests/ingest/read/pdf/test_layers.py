import zlib

import pytest

from ruletrail.ingest.read.open_file import File
from ruletrail.ingest.read.pdf import layers
from ruletrail.ingest.read.pdf.damage import may_have_layers
from ruletrail.ingest.read.pdf.page import read_sheet
from ruletrail.ingest.read.pdf.page_findings import Doubt
from ruletrail.ingest.read.verify.differences import verify_sheet
from tests.helpers.pdfs import read, text
from tests.helpers.raw_pdfs import bar, line, pdf, stream

KEPT = line("Do not trade.")
STRIKE, WORDS = bar(3, 6, 97.5), line("No fee is due.", top=130)


def layered(content, config="/OFF [4 0 R]", membership="/OCGs [4 0 R]", form="", page=""):
    """A page with two layers of one name, /A and /B; /M combines them, and the form /X is in /A."""
    layer = "<< /Type /OCG /Name (Draft) >>"
    more = [
        layer,
        layer,
        f"<< /Type /OCMD {membership} >>",
        stream(form, "/Subtype /Form /BBox [0 0 612 792] /OC 4 0 R"),
        stream(form, "/Subtype /Form /BBox [0 0 612 792]"),
    ]
    resources = "/Properties << /A 4 0 R /B 5 0 R /M 6 0 R >> /XObject << /X 7 0 R /Y 8 0 R >>"
    catalog = f"/OCProperties << /OCGs [4 0 R 5 0 R] /D << {config} >> >>"
    return pdf(KEPT + content, resources=resources, more=more, catalog=catalog, page=page)


def within(layer, content):
    return f"/OC /{layer} BDC {content} EMC "


def strike_out(layer):
    return f"/Annots [<< /Subtype /StrikeOut /OC {layer} /Rect [90 689 108 701] /QuadPoints [{QUAD}] >>]"


QUAD = "90 701 108 701 90 689 108 689"
OFF = {
    "a strike": layered(within("A", STRIKE)),
    "words": layered(within("A", WORDS)),
    "the same words, painted first": layered(within("A", KEPT + WORDS)),
    "inside other tags": layered(within("B", within("A", f"/P BMC {WORDS} EMC {STRIKE}"))),
    "off unless listed": layered(within("A", WORDS), config="/BaseState /OFF /ON [5 0 R]"),
    "one of two that must be on": layered(within("M", WORDS), membership="/OCGs [4 0 R 5 0 R] /P /AllOn"),
    "by an expression": layered(within("M", WORDS), membership="/VE [/Not 5 0 R]"),
    "a whole form": layered("/X Do", form=WORDS + STRIKE),
    "part of a form": layered("/Y Do", form=within("A", WORDS) + "72 100 50 1 re f"),
}
ON = {
    "a layer of the same name": layered(within("B", STRIKE)),
    "one of two that may be on": layered(within("M", STRIKE), membership="/OCGs [4 0 R 5 0 R]"),
    "a whole form": layered("/X Do", form=STRIKE, config=""),
}


def differences(data):
    file = File("a.pdf", data)
    return verify_sheet(file, read_sheet(file.pdf, 0))


@pytest.mark.parametrize("what", OFF)
def test_what_is_in_a_layer_that_is_off_is_left_out_by_both_readings(what):
    assert text(OFF[what]) == ["Do not trade."]
    assert differences(OFF[what]) == ()


@pytest.mark.parametrize("what", ON)
def test_what_is_in_a_layer_that_is_on_is_read(what):
    assert text(ON[what]) == ["Do {--not--} trade."]
    assert read(ON[what]).findings == differences(ON[what]) == ()


def test_a_note_quotes_what_was_left_out():
    (note,) = read(OFF["words"]).findings
    assert (note.message, note.evidence[0].text) == (Doubt.SWITCHED_OFF.value, "No fee is due.")


@pytest.mark.parametrize(("what", "words"), [("a strike", "not"), ("words", "No fee is due.")])
def test_verifying_catches_a_first_reading_that_ignores_layers(monkeypatch, what, words):
    monkeypatch.setattr(layers, "find_switched_off", lambda page: set())
    (difference,) = differences(OFF[what])
    assert f"“{words}”" in difference.message


def test_an_annotation_in_a_layer_is_to_be_checked_and_verifying_checks_it():
    off, on = (layered("", page=strike_out(layer)) for layer in ("4 0 R", "5 0 R"))
    assert [finding.message for finding in read(off).findings] == [Doubt.LAYERED.value]
    assert (len(differences(off)), len(differences(on))) == (1, 0)


def test_layers_are_looked_for_unless_the_file_surely_has_none():
    def packed(content):
        return pdf(KEPT, more=[stream(content, "/Type /ObjStm")])

    assert may_have_layers(packed(zlib.compress(b"<< /OCProperties << >> >>")))
    assert may_have_layers(packed(b"encrypted"))
    assert not may_have_layers(packed("<< /Pages 2 0 R >>"))
