"""Rebuilds the sample PDFs from source/. One version of Typst always gives the same bytes."""

from pathlib import Path

import typst

FOLDER = Path(__file__).parent
SOURCES = FOLDER / "source"


def build(folder: Path = FOLDER) -> list[Path]:
    written = []
    for source in sorted(SOURCES.glob("lfx-*.typ")):
        target = folder / ("rulebook" if "rulebook" in source.stem else "") / f"{source.stem}.pdf"
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(typst.compile(str(source), ignore_system_fonts=True))
        written.append(target)
    return written


if __name__ == "__main__":
    for path in build():
        print(path)
