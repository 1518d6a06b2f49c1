"""Does one contract's rule name a sibling contract where the parallel rules name their own?"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ruletrail.model.compare.align import overlap, words_of
from ruletrail.model.compare.repeated_edits import TICKER
from ruletrail.model.filing import Amendment
from ruletrail.model.findings import Evidence, Finding, FindingKind, Severity
from ruletrail.model.rules import cite
from ruletrail.model.text.blocks import Block, slice_spans
from ruletrail.model.text.patterns import Patterns, Row
from ruletrail.model.text.sentences import sentence_ranges, sentences_of
from ruletrail.model.text.views import accept

PARALLEL = 0.7  # share of words in common, names aside, from which two paragraphs are the same clause
FEWEST_TICKER_USES = 2
_KIND_OF_CONTRACT = re.compile(
    r"(?:\s+(?:index|futures?|options?|swaps?|contracts?|specifications?|and|on))+\s*$", re.IGNORECASE
)
_IS_CONTRACT = Patterns(Row(r"\b(?:futures?|options?|swaps?|index|contracts?)\b", "Oat Futures"))
_OWN = "\ue000"


@dataclass(frozen=True, slots=True)
class Sibling:
    rule: str
    title: str
    chapter_title: str
    blocks: tuple[Block, ...]


def may_name_a_product(amendment: Amendment) -> bool:
    """False for most rules, whose siblings then need not be fetched."""
    if _IS_CONTRACT.search(amendment.new_title) or _IS_CONTRACT.search(amendment.chapter_title):
        return True
    return (
        len(TICKER.findall(" ".join(block.text for block in accept(amendment.blocks)))) >= FEWEST_TICKER_USES
    )


def product_findings(changes: Sequence[Amendment], others: Sequence[Sibling]) -> list[Finding]:
    """`others` are the rules beside them in the library."""
    # An exhibit need not print the chapter's heading.
    chapters = {other.rule: other.chapter_title for other in others}
    changed = [
        Sibling(a.rule, a.new_title, a.chapter_title or chapters.get(a.rule, ""), accept(a.blocks))
        for a in changes
    ]
    numbers = {amendment.rule for amendment in changes}
    rules = [*changed, *(other for other in others if other.rule not in numbers)]
    if not any(_product(rule, rules) for rule in changed):
        return []
    names = {rule.rule: name for rule in rules if (name := _product(rule, rules))}
    if len({name.casefold() for name in names.values()}) < 2:
        return []
    longest_first = sorted(set(names.values()), key=lambda name: (-len(name), name))
    pattern = re.compile("|".join(rf"(?<!\w){_loosely(name)}(?!\w)" for name in longest_first), re.IGNORECASE)
    findings = []
    for amendment, rule in zip(changes, changed, strict=True):
        siblings = [
            other for other in rules if other.rule in names and names[other.rule] != names.get(rule.rule)
        ]
        found = (_misnamed(block, amendment, names, pattern, siblings) for block in rule.blocks)
        if rule.rule in names and (finding := next(filter(None, found), None)):
            findings.append(finding)
    return findings


def _loosely(name: str) -> str:
    return r"[™®]?\s+".join(map(re.escape, name.split()))


def _product(rule: Sibling, rules: Sequence[Sibling]) -> str:
    """What a rule calls its own contract: by its title, its chapter's title, or else its ticker."""
    text = " ".join(block.text for block in rule.blocks)
    tickers = Counter(TICKER.findall(text)).most_common(1)
    shared_title = sum(other.title.casefold() == rule.title.casefold() for other in rules) > 1
    # The rule with the slip may name only the sibling, while the rest of its chapter names its own.
    beside = [other for other in rules if other.chapter_title == rule.chapter_title and rule.chapter_title]
    chapter = (block.text for other in beside for block in other.blocks)
    for title, texts in [(rule.title, [text])] * (not shared_title) + [(rule.chapter_title, chapter)]:
        name = _KIND_OF_CONTRACT.sub("", " " + re.sub("[™®]", "", title)).strip()
        if not (name and _IS_CONTRACT.search(title)):
            continue
        named = re.compile(_loosely(name), re.IGNORECASE)
        if any(map(named.search, texts)) and (not tickers or tickers[0][1] <= len(named.findall(text))):
            return name
    return tickers[0][0] if shared_title and tickers and tickers[0][1] >= FEWEST_TICKER_USES else ""


def _misnamed(
    block: Block,
    amendment: Amendment,
    names: dict[str, str],
    pattern: re.Pattern[str],
    siblings: Sequence[Sibling],
) -> Finding | None:
    own, foreign = _mentions(block, names[amendment.rule], pattern)
    if not foreign:
        return None
    masked = words_of(pattern.sub(_OWN, block.text))
    for sibling in siblings:
        for parallel in sibling.blocks:
            theirs, stray = _mentions(parallel, names[sibling.rule], pattern)
            if stray or len(theirs) <= len(own):
                continue
            if overlap(masked, words_of(pattern.sub(_OWN, parallel.text))) >= PARALLEL:
                own_name = _as_in_text(names[amendment.rule], amendment)
                at = (slice_spans(block.spans, *foreign[0].span()) or block.all_spans)[0]
                return Finding(
                    FindingKind.WRONG_PRODUCT,
                    Severity.WARNING,
                    f"{cite(amendment.rule)} governs {own_name}, but one clause names {foreign[0][0]}. "
                    f"The same clause in {cite(sibling.rule)} names that rule's own contract. "
                    "Check whether the name was copied from another rule.",
                    at.page,
                    at.box,
                    amendment.rule,
                    (
                        Evidence(cite(amendment.rule), _sentence_at(foreign[0])),
                        Evidence(
                            cite(sibling.rule), _likest_sentence(parallel.text, _sentence_at(foreign[0]))
                        ),
                    ),
                    file=amendment.file,
                )
    return None


def _sentence_at(name: re.Match[str]) -> str:
    text = name.string
    return next(text[start:end].strip() for start, end in sentence_ranges(text) if name.start() < end)


def _likest_sentence(text: str, sentence: str) -> str:
    return max(sentences_of(text), key=lambda other: overlap(words_of(other), words_of(sentence)))


def _as_in_text(name: str, amendment: Amendment) -> str:
    """A title may be set in capitals; the rule's own sentences spell the name as it is written."""
    found = (re.search(_loosely(name), block.text, re.IGNORECASE) for block in accept(amendment.blocks))
    return next((match[0] for match in found if match), name)


def _mentions(
    block: Block, name: str, pattern: re.Pattern[str]
) -> tuple[list[re.Match[str]], list[re.Match[str]]]:
    """Where it names its own contract, and where another. A shortened own name is still its own."""
    own, foreign = [], []
    for match in pattern.finditer(block.text):
        said = " ".join(re.sub("[™®]", "", match[0]).casefold().split())
        if said == name.casefold():
            own.append(match)
        elif not _is_shortened(said, name.casefold(), block.text[match.end() :]):
            foreign.append(match)
    return own, foreign


def _is_shortened(said: str, name: str, rest: str) -> bool:
    """As "Acme Gold" in "Acme Gold Mini futures", for the Acme Gold Mini Index."""
    following = rest[:40].casefold().split()[:1]
    return name.startswith(f"{said} ") and following == name.removeprefix(said).split()[:1]
