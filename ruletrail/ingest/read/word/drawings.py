"""What a Word drawing holds: text boxes and watermarks, which are read, and all else, which is not."""

import re
from dataclasses import dataclass, field

from ruletrail.ingest.read.unread import HAIRLINE, LARGE_PICTURE
from ruletrail.ingest.read.word.elements import contents
from ruletrail.ingest.read.word.package import Element, local
from ruletrail.ingest.read.word.styles import points

_EMU_PER_INCH = 914_400
_OBJECTS = {"OLEObject": "an embedded object", "objectEmbed": "an embedded object", "control": "a control"}
_OBJECTS |= {"chart": "a chart", "relIds": "a diagram"}


@dataclass(slots=True)
class Drawing:
    boxes: list[Element] = field(default_factory=list)
    watermarks: list[str] = field(default_factory=list)
    what: str = ""  # the part that was not read
    size: tuple[float, float] | None = None  # inches
    is_decoration: bool = False

    @property
    def unread(self) -> str:
        is_line = self.size is not None and min(self.size) < HAIRLINE
        if self.is_decoration or (is_line and self.what not in _OBJECTS.values()):
            return ""
        return self.what or ("" if self.boxes or self.watermarks else "a drawing")

    @property
    def could_be_logo(self) -> bool:
        is_small = self.size is None or self.size[0] * self.size[1] <= LARGE_PICTURE
        return is_small and self.what not in _OBJECTS.values()


def read_drawing(element: Element) -> Drawing:
    drawing = Drawing()
    _gather(element, drawing)
    return drawing


def _gather(parent: Element, drawing: Drawing) -> None:
    for child in contents(parent):
        name = local(child)
        drawing.size = drawing.size or _size(child)
        if name == "txbxContent":
            drawing.boxes.append(child)
            continue
        if name == "textpath" and child.get("string"):
            drawing.watermarks.append(child.get("string", ""))
        elif name in _OBJECTS:
            drawing.what = _OBJECTS[name]
        elif name in ("blip", "imagedata"):
            drawing.what = drawing.what or "a picture"
        elif _is_decoration(child):
            drawing.is_decoration = True
        _gather(child, drawing)


def _is_decoration(element: Element) -> bool:
    """Named so by its writer, or a horizontal rule, or a plain line of the older kind."""
    is_rule = any(str(key).endswith("}hr") for key in element.attrib)
    return is_rule or local(element) == "line" or (local(element), element.get("val")) == ("decorative", "1")


def _size(element: Element) -> tuple[float, float] | None:
    if local(element) == "extent":
        return points(element.get("cx"), _EMU_PER_INCH), points(element.get("cy"), _EMU_PER_INCH)
    sides = dict(re.findall(r"(?<![\w-])(width|height): ?([\w.]+)", element.get("style", "")))
    if len(sides) < 2:
        return None
    width, height = (points(sides[side].removesuffix("px"), 1) / 72 for side in ("width", "height"))
    return width, height
