"""Footnotes and endnotes, numbered in the order in which the text cites them."""

from collections import Counter

from ruletrail.ingest.read.word.numbering import spell_number
from ruletrail.ingest.read.word.package import Element, Package, W, integer, local, value

_DEFAULT_FORMS = {"footnote": "decimal", "endnote": "lowerRoman"}


class Notes:
    def __init__(self, package: Package | None = None) -> None:
        """Without a package there are none, as inside a note or a text box."""
        self._notes: dict[tuple[str, str | None], Element] = {}
        self._forms = dict(_DEFAULT_FORMS)
        self._counts: Counter[str] = Counter()
        if package is None:
            return
        for kind in _DEFAULT_FORMS:
            for part in package.parts(kind + "s"):
                self._notes |= {(kind, note.get(W + "id")): note for note in part}
            settings = package.body.find(f".//{W}sectPr/{W}{kind}Pr")
            self._forms[kind] = value(settings, "numFmt") or self._forms[kind]
            self._counts[kind] = integer(value(settings, "numStart"), 1) - 1

    def take(self, reference: Element) -> tuple[str, Element | None]:
        """The note's number and text. A sign of the writer's own is typed in both places."""
        kind = local(reference).removesuffix("Reference")
        note = self._notes.pop((kind, reference.get(W + "id")), None)
        if reference.get(W + "customMarkFollows") in ("1", "true", "on"):
            return "", note
        self._counts[kind] += 1
        return spell_number(self._counts[kind], self._forms[kind]) or str(self._counts[kind]), note
