"""Layers for the second reading, worked out from the file's own tables as ISO 32000, 8.11 lays down."""

from typing import Any

from pdfminer.pdfinterp import PDFPageInterpreter
from pdfminer.pdftypes import dict_value, resolve1
from pdfminer.psparser import literal_name

_MAX_DEPTH = 32  # of an expression over layers, which could refer to itself


class Layers:
    """Which of a document's layers are on when it is opened."""

    def __init__(self, catalog: dict[str, Any]) -> None:
        default = dict_value(dict_value(catalog.get("OCProperties", {})).get("D", {}))
        self._is_on_unless_listed = _name(default.get("BaseState")) != "OFF"
        # A layer is known by its object, since two may have one name.
        self._listed = {
            _number(group): state == "ON" for state in ("ON", "OFF") for group in _list(default.get(state))
        }

    def shows(self, owner: Any) -> bool:
        """Whether content shows that belongs to this layer, to this combination of layers, or to none."""
        entries = resolve1(owner)
        if not isinstance(entries, dict):
            return True
        if _name(entries.get("Type")) != "OCMD":
            view = dict_value(dict_value(entries.get("Usage", {})).get("View", {}))
            if "ViewState" in view:
                return _name(view["ViewState"]) != "OFF"
            return self._listed.get(_number(owner), self._is_on_unless_listed)
        if "VE" in entries:
            return self._holds(entries["VE"], 0)
        states = [self.shows(group) for group in _list(entries.get("OCGs"))]
        policies = {"AllOn": all(states), "AnyOff": not all(states), "AllOff": not any(states)}
        return not states or policies.get(_name(entries.get("P")), any(states))

    def _holds(self, expression: Any, depth: int) -> bool:
        if not isinstance(resolve1(expression), list) or depth > _MAX_DEPTH:
            return self.shows(expression)
        operator, *operands = resolve1(expression)
        states = [self._holds(operand, depth + 1) for operand in operands]
        return {"And": all(states), "Or": any(states)}.get(_name(operator), not any(states))


class LayeredInterpreter(PDFPageInterpreter):
    """Tells its device, which has `layers` and a stack `shown`, when it enters and leaves tagged content."""

    device: Any

    def do_BMC(self, tag: Any) -> None:
        self.device.shown.append(True)

    def do_BDC(self, tag: Any, props: Any) -> None:
        owner = dict_value(dict_value(self.resources).get("Properties", {})).get(_name(props))
        self.device.shown.append(_name(tag) != "OC" or self.device.layers.shows(owner))

    def do_EMC(self) -> None:
        del self.device.shown[-1:]

    def do_Do(self, xobjid_arg: Any) -> None:
        form = resolve1(self.xobjmap.get(literal_name(xobjid_arg)))
        if form is None or self.device.layers.shows(form.get("OC")):
            super().do_Do(xobjid_arg)


def _name(value: Any) -> str:
    return getattr(resolve1(value), "name", "")


def _number(reference: Any) -> int | None:
    return getattr(reference, "objid", None)


def _list(value: Any) -> list[Any]:
    found = resolve1(value)
    return found if isinstance(found, list) else [value] * bool(found)
