"""Tiny Word files, written as their XML."""

import io
import zipfile

from ruletrail.ingest.read.word.reader import read_word
from ruletrail.ingest.steps import with_marks
from ruletrail.model.text.views import accept, reject
from tests.helpers.blocks import marked

MAIN = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
NAMESPACES = f'xmlns:w="{MAIN}" xmlns:r="r" xmlns:mc="mc" xmlns:m="m"'
LEVEL = '<w:lvl w:ilvl="{}"><w:start w:val="1"/><w:numFmt w:val="{}"/><w:lvlText w:val="{}"/></w:lvl>'
NUMBERING = (
    f'<w:abstractNum w:abstractNumId="0">{LEVEL.format(0, "lowerLetter", "(%1)")}'
    f"{LEVEL.format(1, 'lowerRoman', '(%1)(%2)')}</w:abstractNum>"
    '<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num><w:num w:numId="2"><w:abstractNumId w:val="0"/>'
    '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="1"/></w:lvlOverride></w:num>'
)
PAGE = "<w:r><w:lastRenderedPageBreak/></w:r>"


def docx(body, prolog="", **parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(
            "word/document.xml", f"{prolog}<w:document {NAMESPACES}><w:body>{body}</w:body></w:document>"
        )
        links = "".join(f'<Relationship Type="x/{kind}" Target="{kind}.xml"/>' for kind in parts)
        archive.writestr("word/_rels/document.xml.rels", f"<Relationships>{links}</Relationships>")
        for kind, xml in parts.items():
            archive.writestr(f"word/{kind}.xml", f"<w:{kind} {NAMESPACES}>{xml}</w:{kind}>")
    return data.getvalue()


def w(name, *inside):
    return f"<w:{name}>{''.join(inside)}</w:{name.split()[0]}>"


def run(text, look=""):
    return w("r", w("rPr", look), w("t", text))


def p(*runs, settings="", end=""):
    return w("p", w("pPr", settings, w("rPr", end)), *(r if r[:1] == "<" else run(r) for r in runs))


def item(*runs, level=0, number=1, end=""):
    return p(*runs, settings=w("numPr", w(f'ilvl w:val="{level}"'), w(f'numId w:val="{number}"')), end=end)


def row(*cells, settings=""):
    return w("tr", w("trPr", settings), *(w("tc", cell if cell[:1] == "<" else p(cell)) for cell in cells))


def field(code, result=""):
    signs = [w("r", w(f'fldChar w:fldCharType="{kind}"')) for kind in ("begin", "separate", "end")]
    return signs[0] + w("r", w("instrText", code)) + (signs[1] + result if result else "") + signs[2]


def read(*body, **parts):
    return with_marks(read_word(docx("".join(body), **parts), "filing.docx"))


def lines(*body, **parts):
    return marked(read(*body, **parts).blocks)


def views(*body, **parts):
    found = read(*body, **parts).blocks
    return marked(reject(found)), marked(accept(found))
