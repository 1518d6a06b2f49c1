"""Words as runs: each character with the lines, weight and colour that it is printed in."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from ruletrail.ingest.pdf.sheet import Run
from ruletrail.ingest.scan.picture import Picture
from ruletrail.ingest.scan.reading import Line
from ruletrail.model.text import Style


def runs_of(lines: Sequence[Line], picture: Picture, body: float) -> Iterator[Run]:
    for line in lines:
        row = line.row
        for word in line.words:
            near = [s for s in line.strokes if s.left < word.right and s.right > word.left]
            boxes = word.letters(line.ink, row.em) if near else [(word.left, word.right)] * len(word.text)
            styled = []
            for letter, (left, right) in zip(word.text, boxes, strict=True):
                style = Style.OCR | (Style.DOUBTFUL if word.confidence < 80 or word.rival else 0)
                for s in near:
                    if s.left <= (left + right) / 2 <= s.right:
                        style |= s.style
                styled.append((letter, left, right, style))
            for style, part in groupby(styled, key=lambda item: item[3]):
                items = list(part)
                text = "".join(i[0] for i in items) + (" " if items[-1] is styled[-1] else "")
                yield Run(text, (row.left + items[0][1]) / picture.scale, (row.left + items[-1][2]) / picture.scale, row.baseline / picture.scale, row.em / picture.scale, style)
