"""Where text that the library has never seen belongs among the text that it holds."""

import re
from collections.abc import Sequence
from itertools import accumulate, pairwise

from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.labels import distance, readings

FEWEST_SORTED = 3  # paragraphs; fewer can be in alphabetical order by chance
SORTED_SHARE = 0.8  # of neighbours; real lists of definitions have a few out of order
_FIGURE = re.compile(r"\d+")


def is_open_gap(block: Block) -> bool:
    """A gap of unknown extent, such as stars, rather than one that names its provisions."""
    return block.kind is Kind.GAP and not block.covers


def address(block: Block) -> tuple[str, ...]:
    """A block's path; for a gap, that of the first provision that it stands for."""
    return block.path + block.covers[:1]


def within(path: tuple[str, ...], provision: tuple[str, ...]) -> bool:
    return path[: len(provision)] == provision


def precedes(held: tuple[str, ...], path: tuple[str, ...]) -> bool:
    """Whether the labels prove that text at `held` comes before the provision at `path` opens."""
    for a, b in zip(_from_supplement(held), _from_supplement(path), strict=False):
        if a != b:
            steps = distance(a, b)
            return steps is not None and steps[1] > 0
    return len(_from_supplement(held)) < len(_from_supplement(path))


def _from_supplement(path: tuple[str, ...]) -> tuple[str, ...]:
    """An exhibit may print .03 with or without the heading "Supplementary Material" above it."""
    return path[1:] if path[1:] and ".01" in readings(path[1]) else path


def place(block: Block, held: Sequence[Block], *, after_gap: bool, before_gap: bool) -> tuple[int, bool]:
    """How many of the held blocks go before it, and whether that is sure.

    The held blocks are those between its paired neighbours that the filing does not print.
    """
    path = address(block)
    known = [(index, other) for index, other in enumerate(held) if not is_open_gap(other)]
    if block.covers or readings(block.label):
        earlier = [index for index, other in known if precedes(address(other), path)]
        if earlier or not after_gap or any(precedes(path, address(other)) for _, other in known):
            return (earlier[-1] + 1 if earlier else 0), True
    if not after_gap or not known:
        return 0, True
    if not before_gap:
        return len(held) - is_open_gap(held[-1]), True
    kin = [i for i, other in known if within(other.path, path) and bool(other.cells) >= bool(block.cells)]
    return (kin or [known[-1][0]])[-1] + 1, False


def alphabetical(block: Block, held: Sequence[Block]) -> int | None:
    """How many of the held blocks go before it, if those of its kind are in alphabetical order."""
    peers = [
        (index, _sort_text(other))
        for index, other in enumerate(held)
        if other.kind is block.kind and len(other.path) == len(block.path) and not other.header
    ]
    rising = sum(a[1] <= b[1] for a, b in pairwise(peers))
    defined = block.text.startswith(("“", '"')) and all(held[i].text[0] == block.text[0] for i, _ in peers)
    in_series = len({_FIGURE.sub("", text) for text in (_sort_text(block), *(t for _, t in peers))}) == 1
    if len(peers) < (1 if defined else 2 if in_series else FEWEST_SORTED) or rising < SORTED_SHARE * (
        len(peers) - 1
    ):
        return None
    # The place with the fewest neighbours on its wrong side, since a few may be out of order.
    wrong = list(accumulate((1 if text > _sort_text(block) else -1 for _, text in peers), initial=0))
    best = wrong.index(min(wrong))
    return peers[best][0] if best < len(peers) else len(held) - is_open_gap(held[-1])


def _sort_text(block: Block) -> str:
    text = block.cells[0].text if block.cells else block.text
    padded = _FIGURE.sub(lambda figure: figure[0].zfill(12), text[:80])  # Tier 10 follows Tier 9
    return "".join(letter for letter in padded.casefold() if letter.isalnum() or letter == " ")
