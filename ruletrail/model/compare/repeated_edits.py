"""One edit made in many rules, told once."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from ruletrail.model.answers import Change, Repeat
from ruletrail.model.compare.changes import figures_in
from ruletrail.model.compare.words import word_edits
from ruletrail.model.text.blocks import Block, Mark, one_line
from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.sentences import sentence_ranges
from ruletrail.model.text.typography import plain, wording
from ruletrail.model.text.views import accept, reject

MOST_VARIANTS = 3  # places in which a repeat may be worded otherwise; each is spelt out
VARIANT_SHARE = 0.1  # of its length, at most
MOST_TRIED = 20  # earlier edits with the same opening; this keeps a book-wide list linear
FEWEST_TITLE_WORDS = 3  # in a row, to be the rule's own name and not words that it happens to use
# Looking back from the first letter is several times faster than opening with \b.
TICKER = re.compile(r"([A-Z](?<!\w.)[A-Z0-9]{1,5}) (?:[Ff]utures?|[Oo]ptions?|[Cc]ontracts?)\b")
_OWN = "…"


@dataclass
class _Model:
    """A change and, if it is the first of its kind, the repeats found so far."""

    change: Change
    title: str
    edit: str
    repeats: dict[str, Repeat]  # by rule

    @cached_property
    def setting(self) -> str:
        return without_own_names(" ".join(_setting(self.change)), self.change.rule, self.title)


def group_repeats(changes: Iterable[Change], titles: Mapping[str, str]) -> tuple[Change, ...]:
    """The same edit to the same sentence goes into the first one's `also`.

    Repeats may differ in each rule's own name and in a few words, which are spelt out; never in a figure.
    """
    models: list[_Model] = []
    candidates: dict[tuple[str, str], list[_Model]] = {}
    for change in changes:
        title = titles.get(change.rule, "")
        edit = without_own_names(f"{change.old} → {change.new}", change.rule, title)
        repeatable = change.rule and (change.provision or change.part or change.kind == "changed")
        own = _Model(change, title, edit, {})
        earlier = candidates.setdefault((change.kind, edit[:20]), []) if repeatable else []
        for model in earlier[-MOST_TRIED:]:
            if change.rule == model.change.rule or change.rule in model.repeats:
                continue
            in_edit = _variants(model.edit, edit)
            around = None if in_edit is None else _variants(model.setting, own.setting)
            if in_edit is not None and around is not None:
                variants = tuple(dict.fromkeys([*in_edit, *around]))
                model.repeats[change.rule] = Repeat(change.rule, change.provision, variants)
                break
        else:
            models.append(own)
            earlier.append(own)
    return tuple(_with_repeats(model.change, tuple(model.repeats.values())) for model in models)


def _with_repeats(change: Change, repeats: tuple[Repeat, ...]) -> Change:
    return replace(change, also=tuple(_told(repeat, change) for repeat in repeats), repeats=repeats)


def _told(repeat: Repeat, model: Change) -> str:
    place = repeat.rule
    if repeat.provision.startswith("("):
        place += repeat.provision
    elif repeat.provision != model.provision:
        place += f" {repeat.provision}"
    return place + f" ({'; '.join(repeat.variants)})" * bool(repeat.variants)


def _setting(change: Change) -> Iterator[str]:
    """What the edit stands in: its sentences, or its row with the table's lead-in and headers."""
    for block in change.blocks:
        if not block.marked:
            yield leading_labels(block.text)[1]
        elif any(span.mark is Mark.KEPT and span.text.strip() for span in block.all_spans):
            yield from [one_line(accept([block]))] if block.cells else _edited_sentences(block)


def _edited_sentences(block: Block) -> Iterator[str]:
    old, new = (leading_labels(one_line(view([block])))[1] for view in (reject, accept))
    edits = word_edits(old, new, exact=True)
    for start, end in sentence_ranges(new):
        if not edits or any(edit.new_start < end and start <= edit.new_end for edit in edits):
            yield new[start:end]


def without_own_names(text: str, rule: str, title: str) -> str:
    """The text with a placeholder for the rule's number, its ticker, and any run of its title's words."""
    tickers = "".join(rf"|\b{ticker}\b" for ticker, _ in Counter(TICKER.findall(text)).most_common(1))
    text = re.sub(rf"(?<=Rule ){re.escape(rule)}\b{tickers}", _OWN, text)
    in_title = set(title.casefold().split())
    parts: list[str] = []
    for named, run in groupby(text.split(), lambda word: word.casefold() in in_title):
        words = list(run)
        parts += [_OWN] if named and len(words) >= FEWEST_TITLE_WORDS else words
    return " ".join(parts)


def _variants(model: str, text: str) -> list[str] | None:
    """How the text differs from the model; None if by too much, or in a figure."""
    if abs(len(model) - len(text)) > VARIANT_SHARE * len(model):
        return None
    # Unlike texts are slow to compare, and the words that the model lacks tell them at once.
    known = wording(model)
    if sum(len(word) for word in re.findall(r"\w+", plain(text)) if word not in known) > VARIANT_SHARE * len(
        model
    ):
        return None
    pairs = [
        (model[e.old_start : e.old_end].strip(), text[e.new_start : e.new_end].strip())
        for e in word_edits(model, text)
    ]
    size = sum(max(len(theirs), len(ours)) for theirs, ours in pairs)
    if len(set(pairs)) > MOST_VARIANTS or size > VARIANT_SHARE * len(model):
        return None
    if any(figures_in(" ".join(pair)) for pair in pairs):
        return None
    return [_variant(theirs, ours) for theirs, ours in dict.fromkeys(pairs)]


def _variant(theirs: str, ours: str) -> str:
    if ours and theirs:
        return f"with “{ours}” for “{theirs}”"
    return f"adding “{ours}”" if ours else f"without “{theirs}”"
