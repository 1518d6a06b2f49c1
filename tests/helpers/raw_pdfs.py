"""PDFs written out object by object, for tests that need to spoil or oversize one."""

import zlib

from tests.helpers.blocks import marked


def line(text, top=100, left=72):
    """Courier at 10 points, so that each character is 6 points wide. `top` is the baseline's."""
    return f"BT /F 10 Tf {left} {792 - top} Td ({text}) Tj ET\n"


def bar(first, last, top):
    """A line along the characters from `first` up to `last` of a `line`."""
    return f"{72 + 6 * first} {792 - top} {6 * (last - first)} 0.5 re f\n"


REDLINE = line("The fee is $0.275 a lot.") + bar(14, 15, 97.5) + bar(15, 16, 102)
REDLINE_READ = "The fee is $0.{--2--}{++7++}5 a lot."


def stream(content, entries=""):
    packed = content if isinstance(content, bytes) else zlib.compress(content.encode("latin-1"))
    head = f"<< {entries} /Filter /FlateDecode /Length {len(packed)} >>\nstream\n"
    return head.encode() + packed + b"\nendstream"


def pdf(*pages, page="", resources="", more=(), box="0 0 612 792", catalog=""):
    """Each page is its content, as text or already zipped. `more` are objects, numbered from 4."""
    first = 4 + len(more)
    kids = " ".join(f"{first + 2 * index} 0 R" for index in range(len(pages)))
    objects = [
        f"<< /Type /Catalog /Pages 2 0 R {catalog}>>",
        f"<< /Type /Pages /Count {len(pages)} /Kids [{kids}] >>",
        "<< /Type /Font /Subtype /Type1 /BaseFont /Courier /Encoding /WinAnsiEncoding >>",
        *more,
    ]
    for content in pages:
        uses = f"/Resources << /Font << /F 3 0 R >> {resources} >> /Contents {len(objects) + 2} 0 R"
        objects += [f"<< /Type /Page /Parent 2 0 R /MediaBox [{box}] {page} {uses} >>", stream(content)]
    data, index = bytearray(b"%PDF-1.7\n"), "0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        index += f"{len(data):010} 00000 n \n"
        data += b"%d 0 obj\n%s\nendobj\n" % (number, body if isinstance(body, bytes) else body.encode())
    size = len(objects) + 1
    ending = (
        f"xref\n0 {size}\n{index}trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{len(data)}\n%%EOF\n"
    )
    return bytes(data) + ending.encode()


def outcomes(results):
    """Each document as its marked text, and each error as its message."""
    return [str(r) if isinstance(r, Exception) else " ".join(marked(r.blocks)) for r in results]
