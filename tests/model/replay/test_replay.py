"""Random histories: replay gives back each day's text, whatever is omitted and in whatever order."""

import random
import re
from dataclasses import replace
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ruletrail.model.compare.redline import redline
from ruletrail.model.filing import Action, Amendment, EffectiveDate
from ruletrail.model.replay.events import Amending
from ruletrail.model.replay.timeline import replay
from ruletrail.model.rules import Basis, Status
from ruletrail.model.text.blocks import Block, Kind, Span, Style
from ruletrail.model.text.labels import label_at
from ruletrail.model.text.outline import outline
from tests.helpers.blocks import blocks

WORDS = re.findall(
    r"\w+", "member order trade price limit margin notice board shall may each the any day fee"
)


def sentence(rng):
    return " ".join([*rng.choices(WORDS, k=rng.randint(5, 12)), str(rng.randrange(10**6))]) + "."


def provision(rng):
    """Its opening words, and its further paragraphs, sub-provisions and table rows."""
    parts = [[sentence(rng) for _ in range(rng.choice([0, 0, count]))] for count in (2, 3, 3)]
    return [[sentence(rng)], *parts]


def printed(rule):
    lines = []
    for place, (opening, more, items, rows) in enumerate(rule, 1):
        lines += [f"{label_at('(a)', place)} {opening[0]}", *(text.capitalize() for text in more)]
        lines += ["\n".join(row.replace(" ", "\t", 1) for row in rows)] * bool(rows)
        lines += [f"({number}) {text}" for number, text in enumerate(items, 1)]
    return outline(blocks("\n\n".join(lines)))


def edited(rule, rng):
    rule = [[list(part) for part in provision] for provision in rule]
    for _ in range(rng.randint(1, 3)):
        at, action = rng.randrange(len(rule)), rng.random()
        part = rng.choice(rule[at][1:])
        if action < 0.15:
            rule.insert(rng.randint(0, len(rule)), provision(rng))
        elif action < 0.25 and len(rule) > 1:
            del rule[at]
        elif action < 0.45:
            part.insert(rng.randint(0, len(part)), sentence(rng))
        elif action < 0.55 and part:
            del part[rng.randrange(len(part))]
        else:
            part = part or rule[at][0]
            index = rng.randrange(len(part))
            part[index] = part[index].replace(" ", f" {rng.choice(WORDS)} ", 1)
    return rule


def with_omissions(marked, rng):
    """Unchanged provisions left out at random, by stars or by name."""
    changed = {block.path[0] for block in marked if block.marked}
    omitted = {label for label in sorted({block.path[0] for block in marked} - changed) if rng.random() < 0.7}
    by_name, shown = rng.random() < 0.5, []
    for block in marked:
        if block.path[0] not in omitted:
            shown.append(block)
        elif block.path == (block.label,) and (by_name or not shown or shown[-1].kind is not Kind.GAP):
            shown.append(Block(Kind.GAP, (Span("No changes."),), covers=block.path * by_name))
    return outline(shown)


def history(rng):
    rules = [[provision(rng) for _ in range(rng.randint(1, 5))]]
    for _ in range(rng.randint(1, 4)):
        rules.append(edited(rules[-1], rng))
    texts = [printed(rule) for rule in rules]
    events = []
    for index, text in enumerate(texts):
        marked = with_omissions(redline(texts[index - 1] if index else (), text, exact=True), rng)
        day = date(2020, 1, 1) + timedelta(days=100 * index)
        amendment = Amendment(Action.AMEND if index else Action.ADOPT, "1.01", (Span("Scope"),), marked)
        effective = EffectiveDate(day, Basis.STATED)
        events.append(
            Amending(f"20-{index}", day - timedelta(days=20), replace(amendment, effective=effective))
        )
    return events, texts


def lines(found):
    return [block.text for block in found if block.kind is not Kind.GAP]


@settings(max_examples=80)
@given(st.integers(0, 10**9))
def test_each_version_is_that_days_text_in_any_order(seed):
    rng = random.Random(seed)
    events, texts = history(rng)
    replayed = replay("QFX", events)
    versions = [s.version for s in replayed.versions if s.version.status is Status.IN_FORCE]
    assert [lines(version.blocks) for version in versions] == [lines(text) for text in texts]
    assert all(version.complete for version in versions)
    assert replayed.findings == ()
    assert replay("QFX", rng.sample(events, len(events))) == replayed


@settings(max_examples=80)
@given(st.integers(0, 10**9))
def test_without_the_first_filing_all_text_shown_is_right_and_the_rest_is_a_gap(seed):
    events, texts = history(random.Random(seed))
    replayed = replay("QFX", events[1:])
    assert replayed.findings == ()
    for standing, text in zip(replayed.versions, texts, strict=True):
        shown = lines(standing.version.blocks)
        assert shown == [line for line in lines(text) if line in shown]
        assert shown == lines(text) or not standing.version.complete


@pytest.mark.parametrize(("style", "severity"), [(Style.PLAIN, "error"), (Style.OCR, "warning")])
def test_a_difference_from_a_scan_may_be_a_misreading(style, severity):
    def shown(day, text, style):
        amendment = Amendment(Action.SHOW, "1.01", blocks=(Block(spans=(Span(text, style=style),)),))
        return Amending(
            f"20-{day}", None, replace(amendment, effective=EffectiveDate(date(2020, 1, day), Basis.STATED))
        )

    events = [
        shown(1, "The fee is due in 30 days.", Style.PLAIN),
        shown(2, "The fee is due in 80 days.", style),
    ]
    assert [finding.severity for finding in replay("QFX", events).findings] == [severity]
