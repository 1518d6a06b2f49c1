"""Scores readings of the corpus with the scorer that is kept beside it."""

import os
import runpy
import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ruletrail.ingest.reader import read
from ruletrail.model.text.views import accept, reject
from ruletrail.render.markdown import to_markdown

Tally = Counter[tuple[str | None, str | None]]
"""How many characters had each true mark and each mark as read."""


def find_corpus() -> Path:
    beside = Path(__file__).resolve().parents[2] / "shared" / "corpus"
    corpus = Path(os.environ.get("RULETRAIL_CORPUS") or beside).resolve()
    if not corpus.is_dir():
        sys.exit(f"There is no corpus at {corpus}: set RULETRAIL_CORPUS.")
    return corpus


def with_ruletrail(path: Path) -> str:
    return to_markdown(read(path).blocks)


class Scorer:
    def __init__(self, corpus: Path) -> None:
        self._corpus = corpus
        self._tool = runpy.run_path(str(corpus.parent / "tools" / "score_marks.py"))

    def tally(self, path: Path, reading: str) -> Tally:
        """Against the truth beside the file, or else that of the typeset filing of the same name."""
        truth = path.with_suffix(".marked.txt")
        if not truth.exists():
            truth = self._corpus / "typeset" / truth.name
        return self._tool["score"](truth.read_text(encoding="utf-8"), reading)[1]

    def figures(self, tallies: Iterable[Tally]) -> dict[str, Any]:
        """`characters`, `inserted_f1`, `deleted_f1`, `wrong_marks`, `lost` and `extra`."""
        return self._tool["summary"](sum(tallies, Counter()))

    def view_differences(self, redline: Path) -> dict[str, float]:
        """The share of characters by which each view differs from the publisher's clean version."""
        blocks, shares = read(redline).blocks, {}
        for side, view in (("before", reject), ("after", accept)):
            clean = to_markdown(accept(read(redline.with_suffix(f".{side}.pdf")).blocks))
            figures = self._tool["score"](clean, to_markdown(view(blocks)))[0]
            shares[side] = (figures["lost"] + figures["extra"]) / figures["characters"]
        return shares
