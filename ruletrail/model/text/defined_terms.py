"""Where a text defines a term, and where other text uses one."""

import re
from collections.abc import Callable, Iterable, Iterator

from ruletrail.model.text.labels import leading_labels
from ruletrail.model.text.patterns import Patterns, Row

_MEANS = r"(?:means?|shall mean|(?:has|have|shall have) the meanings?|refers to)\b"
_MEANS_OR_INCLUDES = rf"(?:{_MEANS}|includes\b)"
_OPENING = r"(?:[^“\"]{0,60}[,.] )?(?:(?i:the terms?|an?|the) )?"  # "In this Rule, the term"
_NAME = r"[A-Z][\w'’-]*(?: (?:of |for )?[A-Z][\w'’-]*){0,5}"
_DEFINES = Patterns(
    Row(
        rf"{_OPENING}[“\"](?P<term>[^“”\"]{{2,60}})[”\"][^.;]{{0,120}}?\b{_MEANS_OR_INCLUDES}",
        "The term “Trading Day” means a day on which the market opens.",
    ),
    Row(
        rf"(?!The |This |Such |Any? |Each )(?P<term>{_NAME}):? {_MEANS}",
        "Trading Day means a day on which the market opens.",
    ),
    flags=0,
)
_NAME_GOES_ON = re.compile(r" (?!Rules?\b)[A-Z]")
_NAME_BEGAN = re.compile(r"[a-z,] [A-Z][\w-]* $")


def defined_term(paragraph: str) -> str:
    """The term that a paragraph defines, or ""."""
    match = _DEFINES.match(leading_labels(paragraph)[1])
    return match["term"].strip(" ,.") if match else ""


def term_finder(terms: Iterable[str]) -> Callable[[str], Iterator[tuple[int, int, str]]]:
    """Gives the start, end and term of each term's first use in a text, as printed or in the plural."""
    longest_first = sorted(terms, key=lambda term: (-len(term), term))
    pattern = re.compile(rf"(?<![\w-])({'|'.join(map(re.escape, longest_first)) or '(?!)'})(?:e?s)?(?![\w-])")

    def uses(text: str) -> Iterator[tuple[int, int, str]]:
        seen = {defined_term(text)}
        for match in pattern.finditer(text):
            # "Exchange" in "the Commodity Exchange Act" is part of another name.
            in_a_name = _NAME_GOES_ON.match(text, match.end()) or _NAME_BEGAN.search(
                text, max(match.start() - 40, 0), match.start()
            )
            if match[1] not in seen and not in_a_name:
                seen.add(match[1])
                yield match.start(), match.end(), match[1]

    return uses
