"""Random marked text, set in varied fonts, sizes and layouts, reads back exactly."""

import random

import pytest

from ruletrail.model.text.blocks import Mark
from tests.helpers.pdfs import Pdf, critic, text

WORDS = (
    "the a of to in each any member shall may not exchange fee lot report within business day Trading "
    "Contract Rule $0.25 1,000 15% 8:30 (“Index”) buyer’s cash-settled and/or [sic] § fill offer, days;"
)
FONTS = ["Times-Roman", "Times-Italic", "Helvetica", "Courier"]
PENS = ["rectangle", "stroke", "hairline", "flat_rectangle", "pieces", "double", "clipped", "form"]


def sentence(rng, length):
    words = ["The", *rng.choices(WORDS.split(), k=length), "end."]
    letters, mark = [], Mark.KEPT
    for letter in " ".join(words):
        if rng.random() < 0.06 and letter not in ".,;)":
            mark = rng.choice([Mark.KEPT, Mark.KEPT, Mark.INSERTED, Mark.DELETED])
        letters.append((letter, mark))
    # A space at a wrap is not drawn, so it can have no mark but that of both its neighbours.
    return critic(
        (letter, mark if letter != " " else shared(letters[index - 1][1], letters[index + 1][1]))
        for index, (letter, mark) in enumerate(letters)
    )


def shared(before, after):
    return before if before is after else Mark.KEPT


@pytest.mark.parametrize("seed", range(60))
def test_what_was_set_is_read(seed):
    rng = random.Random(seed)
    size = rng.choice([(612, 792), (595, 842), (792, 612)])
    pdf = Pdf(size, rng.choice(PENS), rng.choice(FONTS), points := rng.choice([8, 9.5, 11, 12, 14]))
    left, right = rng.choice([72, 90, 120]), size[0] - rng.choice([54, 72, 100])
    layout = {"justify": rng.random() < 0.5, "leading": rng.choice([1.15, 1.2, 1.5, 2]), "after": points}
    first, labelled = rng.choice([(0, False), (30, False), (0, True)])
    expected = []
    for index in range(rng.randint(3, 9)):
        label = f"({'abcdefghi'[index]})" if labelled else ""
        words = sentence(rng, rng.randint(3, 70))
        pdf.paragraph(words, left, right, first, label, **layout)
        expected.append(f"{label} {words}".strip())
        if rng.random() < 0.2 and pdf.y < size[1] - 200:
            cells = [[sentence(rng, 0) for _ in range(3)] for _ in range(rng.randint(2, 4))]
            pdf.table(cells, (left, left + 110, left + 220, right))
            expected += ["\t".join(row) for row in cells]
    assert text(pdf) == expected
