"""Prints the tables of docs/accuracy.md: ruletrail and its peers on the corpus.

    python benchmarks/accuracy.py           print them
    python benchmarks/accuracy.py --write   put them into the page too

The corpus is at RULETRAIL_CORPUS or ../shared/corpus. Needs the `benchmark` extra and Tesseract.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

from peers import PEERS
from scoring import Scorer, find_corpus, with_ruletrail

from ruletrail.model.errors import RuletrailError

ROOT = Path(__file__).resolve().parent.parent
SETS = {
    "Five filings, typeset": "typeset/*.pdf",
    "Two filings, Word": "word/*.docx",
    "Brazilian law, PDF from Word 365": "real/br-lei10973-word365.pdf",
    "Table redline, PDF from LibreOffice": "real/jubarte-02-libreoffice.pdf",
    "Two filings, simulated scans": "scans/*.pdf",
    "Hawaii act 25, real scan": "real/hi-act25-scan.pdf",
    "Hawaii act 37, real scan": "real/hi-act37-scan.pdf",
}
REDLINES = {
    "Let's Encrypt agreement 1.8": "real/letsencrypt-sa-v1_8.pdf",
    "Let's Encrypt agreement 1.5, deletions in balloons": "real/letsencrypt-sa-v1_5.pdf",
    "Federal PKI policy, from Google Docs": "real/fpki-common-2101-gdocs.pdf",
}


def marks_table(corpus: Path, scorer: Scorer) -> Iterator[str]:
    yield "| Files | Characters | Reader | Inserted F1 | Deleted F1 | Wrong marks | Lost | Extra |"
    yield "|---|--:|---|--:|--:|--:|--:|--:|"
    for title, pattern in SETS.items():
        paths = sorted(corpus.glob(pattern))
        peers = PEERS if pattern.endswith(".pdf") else {}
        for name, reader in ({"**ruletrail**": with_ruletrail} | peers).items():
            figures = scorer.figures(scorer.tally(path, reader(path)) for path in paths)
            files = [title, f"{figures['characters']:,}"] if reader is with_ruletrail else ["", ""]
            f1 = [
                "–" if figures[key] is None else f"{figures[key]:.4f}"
                for key in ("inserted_f1", "deleted_f1")
            ]
            counts = [f"{figures[key]:,}" for key in ("wrong_marks", "lost", "extra")]
            yield f"| {' | '.join([*files, name, *f1, *counts])} |"


def views_table(corpus: Path, scorer: Scorer) -> Iterator[str]:
    yield "| Redline | Before view differs by | After view differs by |"
    yield "|---|--:|--:|"
    for title, name in REDLINES.items():
        shares = scorer.view_differences(corpus / name)
        yield f"| {title} | {shares['before']:.2%} | {shares['after']:.2%} |"


def main() -> None:
    corpus = find_corpus()
    scorer, page = Scorer(corpus), ROOT / "docs" / "accuracy.md"
    for make in (marks_table, views_table):
        rows = list(make(corpus, scorer))
        table = "\n".join(rows) + "\n"
        print(table, flush=True)
        if "--write" in sys.argv:
            before, after = re.split(re.escape(rows[0]) + r"\n(?:\|.*\n)*", page.read_text(encoding="utf-8"))
            page.write_text(before + table + after, encoding="utf-8")


if __name__ == "__main__":
    try:
        main()
    except RuletrailError as error:
        sys.exit(str(error))
