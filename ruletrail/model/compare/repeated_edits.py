"""One edit made in many rules, told once."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby

from ruletrail.model.answers import Change
from ruletrail.model.compare.changes import figures_in
from ruletrail.model.compare.words import word_edits

MOST_VARIANTS = 3  # places in which a repeat may be worded otherwise; each is spelt out
VARIANT_SHARE = 0.1  # of its length, at most
MOST_TRIED = 20  # earlier edits with the same opening; this keeps a book-wide list linear
TICKER = re.compile(r"\b([A-Z][A-Z0-9]{1,5}) (?:[Ff]utures?|[Oo]ptions?|[Cc]ontracts?)\b")
_OWN = "…"


def group_repeats(changes: Iterable[Change], titles: dict[str, str]) -> tuple[Change, ...]:
    """Repeats go into the first one's `also`. They may differ in each rule's own name, never in a figure."""
    grouped: list[Change] = []
    candidates: dict[tuple[str, str], list[tuple[int, str, set[str]]]] = {}
    for change in changes:
        text = _without_own_names(change, titles.get(change.rule, ""))
        repeatable = change.rule and (change.provision or change.kind == "changed")
        earlier = candidates.setdefault((change.kind, text[:20]), []) if repeatable else []
        for index, model, rules in earlier[-MOST_TRIED:]:
            if change.rule not in rules and (variants := _variants(model, text)) is not None:
                place = change.rule
                if change.provision.startswith("("):
                    place += change.provision
                elif change.provision != grouped[index].provision:
                    place += f" {change.provision}"
                place += f" ({'; '.join(variants)})" * bool(variants)
                grouped[index] = replace(grouped[index], also=(*grouped[index].also, place))
                rules.add(change.rule)
                break
        else:
            earlier.append((len(grouped), text, {change.rule}))
            grouped.append(change)
    return tuple(grouped)


def _without_own_names(change: Change, title: str) -> str:
    """The edit with a placeholder for the rule's number, its ticker, and any run of its title's words."""
    text = f"{change.old} → {change.new}"
    own = [change.rule, *(ticker for ticker, _ in Counter(TICKER.findall(text)).most_common(1))]
    text = re.sub(rf"(?<=Rule ){re.escape(own[0])}\b" + "".join(rf"|\b{t}\b" for t in own[1:]), _OWN, text)
    in_title = set(title.casefold().split())
    parts: list[str] = []
    for named, run in groupby(text.split(), lambda word: word.casefold() in in_title):
        words = list(run)
        parts += [_OWN] if named and len(words) >= 3 else words
    return " ".join(parts)


def _variants(model: str, text: str) -> list[str] | None:
    """How the text differs from the model; None if by too much, or in a figure."""
    if abs(len(model) - len(text)) > VARIANT_SHARE * len(model):
        return None
    pairs = [
        (model[e.old_start : e.old_end].strip(), text[e.new_start : e.new_end].strip())
        for e in word_edits(model, text)
    ]
    size = sum(max(len(theirs), len(ours)) for theirs, ours in pairs)
    if (
        len(pairs) > MOST_VARIANTS
        or size > VARIANT_SHARE * len(model)
        or any(figures_in(" ".join(p)) for p in pairs)
    ):
        return None
    return [
        f"with “{ours}” for “{theirs}”"
        if ours and theirs
        else f"adding “{ours}”"
        if ours
        else f"without “{theirs}”"
        for theirs, ours in dict.fromkeys(pairs)
    ]
