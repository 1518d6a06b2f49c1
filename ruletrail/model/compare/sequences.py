"""Order-keeping matches between two sequences, in close to linear time."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence

Match = tuple[int, int]


def best_chain(candidates: Iterable[tuple[int, int, float]]) -> list[Match]:
    """Of scored matches (i, j, score), those with the highest total that rise in both i and j."""
    ordered = sorted(candidates, key=lambda found: (found[0], -found[1]))
    columns = {j: rank for rank, j in enumerate(sorted({j for _, j, _ in ordered}), 1)}
    # A Fenwick tree over j: the best total that ends at or before it, and the candidate that ends it.
    tree = [(0.0, -1)] * (len(columns) + 1)
    previous = []
    best = (0.0, -1)
    for index, (_, j, score) in enumerate(ordered):
        before, at = (0.0, -1), columns[j] - 1
        while at:
            before = max(before, tree[at])
            at &= at - 1
        previous.append(before[1])
        total, at = (before[0] + score, index), columns[j]
        best = max(best, total)
        while at < len(tree):
            tree[at] = max(tree[at], total)
            at += at & -at
    chain, index = [], best[1]
    while index >= 0:
        chain.append(ordered[index][:2])
        index = previous[index]
    return chain[::-1]


def unique_matches(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[Match]:
    """Where each item that occurs exactly once on both sides stands. They may cross."""
    old_counts, new_counts = Counter(old), Counter(new)
    places = {item: j for j, item in enumerate(new) if new_counts[item] == 1}
    return [(i, places[item]) for i, item in enumerate(old) if old_counts[item] == 1 and item in places]
