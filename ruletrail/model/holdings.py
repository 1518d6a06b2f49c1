"""What the library held before a filing, as anchoring asks for it; and the fingerprints that index it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from hashlib import blake2b
from typing import Protocol

from ruletrail.model.text.blocks import Block, Kind
from ruletrail.model.text.labels import BRACKETED_LABEL, OPEN_LABEL, SUPPLEMENT_LABEL
from ruletrail.model.text.numbers import is_number, rule_key

_WORD = re.compile(r"[^\W_]+")
_LABEL = re.compile(rf"\s*(?:{BRACKETED_LABEL}|(?:{OPEN_LABEL}|{SUPPLEMENT_LABEL}|o)(?=\s))")
_DESIGNATION = re.compile(r"(?:appendix|annex|schedule|exhibit|attachment|chapter) \w{1,4} (?=\w)")
_END_WORDS = 6  # of a paragraph; few enough to outlast an edit in its middle, and enough to be its own
_OPENING_WORDS = 3  # of a long name, which a filing may cut short
_END_LENGTH = 120  # characters that surely hold so many words


@dataclass(frozen=True, slots=True)
class Holding:
    """One rule as it stood."""

    rule: str
    title: str
    chapter: str
    blocks: tuple[Block, ...]
    whole: bool  # no part is unknown, and no filing on it is known to be missing


class Holdings(Protocol):
    """Only `rule` is costly."""

    def holds(self, rule: str, fingerprints: Iterable[int]) -> bool:
        """Whether an earlier source has any of these under the rule."""

    def where(self, fingerprints: Iterable[int]) -> list[str]:
        """The keys of the rules under which an earlier source has any of these."""

    def rule(self, rule: str) -> Holding | None:
        """The rule, if it was in force and a source shows some of it."""


def words_in(text: str) -> list[str]:
    return _WORD.findall(text.replace("&", " and ").casefold())


def of_text(text: str) -> tuple[int, ...]:
    """A paragraph's or row's first words and its last, without its label."""
    if label := _LABEL.match(text):
        text = text[label.end() :]
    first, last = words_in(text[:_END_LENGTH])[:_END_WORDS], words_in(text[-_END_LENGTH:])[-_END_WORDS:]
    return tuple(dict.fromkeys(_digest("text", " ".join(end)) for end in (first, last) if end))


def of_title(title: str) -> tuple[int, ...]:
    """The same for "Glossary" and "APPENDIX F: GLOSSARY"."""
    return (_digest("title", words),) if (words := title_words(title)) else ()


def title_words(title: str) -> str:
    words = " ".join(words_in(title))
    return words[match.end() :] if (match := _DESIGNATION.match(words)) else words


def designation(name: str) -> str:
    """The "appendix f" of "APPENDIX F: GLOSSARY"."""
    match = _DESIGNATION.match(" ".join([*words_in(name), "x"]))
    return match[0].strip() if match else ""


def of_opening(name: str) -> tuple[int, ...]:
    """A part's designation, as "Appendix F", or else the first words of its name."""
    return (_digest("opening", designation(name) or " ".join(words_in(name)[:_OPENING_WORDS])),)


def of_name(rule: str) -> tuple[int, ...]:
    return (_digest("rule", rule_key(rule)),)


def of_chapter(chapter: str) -> tuple[int, ...]:
    """That a published rulebook prints the chapter."""
    return (_digest("chapter", chapter),)


def of_rule(rule: str, title: str, blocks: Iterable[Block]) -> Iterator[int]:
    yield from of_name(rule)
    yield from of_title(title)
    if not is_number(rule):
        yield from of_opening(rule)
    for block in blocks:
        if block.kind is not Kind.GAP:
            yield from of_text(block.text)


def _digest(kind: str, words: str) -> int:
    digest = blake2b(f"{kind}:{words}".encode(errors="replace"), digest_size=6).digest()
    return int.from_bytes(digest)
