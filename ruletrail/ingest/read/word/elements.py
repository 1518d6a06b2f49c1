"""Which of Word's elements only wrap others, and which show nothing. Any other needs a reader."""

import re

from ruletrail.ingest.read.run_style import Look
from ruletrail.ingest.read.word.package import Element, local
from ruletrail.model.text.blocks import Mark, Style

_TRACKED = {"ins": Mark.INSERTED, "del": Mark.DELETED, "moveTo": Mark.INSERTED, "moveFrom": Mark.DELETED}
_TRACKED |= {"cellIns": Mark.INSERTED, "cellDel": Mark.DELETED}
_WRAPPERS = {*_TRACKED, "sdt", "sdtContent", "smartTag", "customXml", "hyperlink", "dir", "bdo"}
_WRAPPERS |= {"AlternateContent", "Choice", "Fallback", "ruby", "rubyBase"}
_INVISIBLE = re.compile(
    r"\w+Pr(?:Ex)?|tblGrid|fldData"  # settings
    r"|(?:bookmark|perm|\w+Range)(?:Start|End)|proofErr|commentReference|annotationRef"  # places and comments
    r"|(?:foot|end)noteRef|(?:continuationS|s)eparator|softHyphen|pgNum|rt"  # set again from what is read
)
# Of the extensions that an alternative may require: shapes, groups, canvases and Word 2010's settings.
_KNOWN_EXTENSIONS = {"wps", "wpg", "wpc", "wp14", "w14"}


def tracked(look: Look, name: str) -> Look:
    """The look inside an element, if that is a tracked change."""
    if name not in _TRACKED:
        return look
    return look.marked(_TRACKED[name]).styled(Style.MOVED if name.startswith("move") else Style.PLAIN)


def contents(parent: Element) -> list[Element]:
    """The children, but of alternatives only the first that can be read."""
    children = list(parent)
    if local(parent) != "AlternateContent":
        return children
    readable = [child for child in children if set(child.get("Requires", "").split()) <= _KNOWN_EXTENSIONS]
    return (readable or children)[:1]


def is_invisible(element: Element) -> bool:
    return _INVISIBLE.fullmatch(local(element)) is not None


def unknown(element: Element) -> list[str]:
    """What to report of an element that no reader took: nothing, if it only wraps others."""
    name = local(element)
    if name in _WRAPPERS:
        return []
    return ["an embedded document" if name in ("altChunk", "subDoc") else f"Word content of the kind {name}"]
