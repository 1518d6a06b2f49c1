"""Rule and submission numbers: how they are recognised, matched and ordered."""

import re
from string import ascii_uppercase

RULE_NUMBER = (
    r"(?:\b(?:[IVX]{2,5}|[A-Z])[.-])?"
    r"\d{1,6}(?:[A-Z]{1,2}\d{0,3})?(?:[.-]?[A-Z]{1,2}\.?\d{1,4}|[.-]\d{1,4}[A-Z]{0,2}){0,5}"
)
"""A pattern for 1202, 303A, 6.25, 10.17A, 23.A.003, 2C.2.2.1, IV.2, A-100 and misprints such as 23.A038."""

_NUMBER = re.compile(RULE_NUMBER)
_CALLED = re.compile(r"(?:REGULATION|SECTION|§) ?")
_FAQ = re.compile(r"\bfaqs\b|frequently asked questions(?: faqs?\b)?")
_PIECE = re.compile(r"\d+|[^\W\d_]+")
_LAST_DIGITS = re.compile(r"(.*?)(\d+)")
_LONGEST_RANGE = 200  # rules; a longer range is a misprint, or a stretch of mostly unused numbers


def is_number(rule: str) -> bool:
    return _NUMBER.fullmatch(rule) is not None


def rule_key(rule: str) -> str:
    """The same for every spelling of one number (23.A.024, 23A.024; 12, Regulation 12) or of one name."""
    rule = rule.strip().rstrip(".")
    if is_number(number := _CALLED.sub("", rule.upper())):
        return ".".join(_PIECE.findall(number))
    return _FAQ.sub("faq", " ".join(_PIECE.findall(rule.casefold())))


def is_under(rule: str, other: str) -> bool:
    """Whether a number is the other or a subdivision of it, as 4.1.2 is of 4.1."""
    return f"{rule}.".startswith(f"{other}.") or rule_key(rule) == rule_key(other)


def rule_order(rule: str) -> tuple[tuple[int, int, str], ...]:
    """Sorts 23.5 before 23.10 and 23.A.001, 303 before 303A, and names after numbers."""
    if not is_number(rule):
        return ((2, 0, rule.casefold()),)
    return tuple((0, int(p), p) if p.isdigit() else (1, 0, p) for p in _PIECE.findall(rule))


def chapter_of(rule: str) -> str:
    """The chapter that a number implies: 23 for 23.A.003, 12 for 1202, 358A for 358A01."""
    if not is_number(rule):
        return ""
    if match := re.match(r"(\d+[A-Z]?|[A-Z]+)[.-]|(\d+[A-Z]{1,2})\d\d$", rule):
        return match[1] or match[2]
    return _PIECE.findall(rule)[0][:-2]  # type: ignore[no-any-return]


def numbers_between(first: str, last: str) -> tuple[str, ...]:
    """Every number from the first to the last, both included; none if the two make no range."""
    a, b = _LAST_DIGITS.fullmatch(first), _LAST_DIGITS.fullmatch(last)
    if not (a and b and a[1] == b[1] and 0 < int(b[2]) - int(a[2]) <= _LONGEST_RANGE):
        return ()
    if len(b[2]) > len(a[2]) + 1:  # "7-101" is one number
        return ()
    return tuple(a[1] + str(place).zfill(len(a[2])) for place in range(int(a[2]), int(b[2]) + 1))


def rule_range(first: str, last: str) -> tuple[str, ...]:
    """The numbers that "first through last" stands for: just those two if they make no range."""
    return numbers_between(first, last) or tuple(dict.fromkeys((first, last)))


def is_next(rule: str, other: str) -> bool:
    """Whether `other` comes straight after: 403 or 402A after 402, 23.A.004 after 23.A.003."""
    stem = rule.rstrip(ascii_uppercase)
    if other[:-1] == stem and other[-1:].isalpha():
        return ord(other[-1]) == ord(rule[len(stem) :][-1:] or "@") + 1
    a, b = _LAST_DIGITS.fullmatch(stem), _LAST_DIGITS.fullmatch(other)
    return bool(a and b and a[1] == b[1] and int(b[2]) == int(a[2]) + 1)


def submission_key(submission: str) -> str:
    """The same for a filing's own number and a rulebook's short form: CFE-2021-006, 21-006, 21-6."""
    text = submission.strip().upper()
    match = re.fullmatch(r"\D*?(?:19|20)?(\d\d)[-–]0*(\d+)(.*)", text)
    return f"{match[1]}-{match[2]}{match[3]}" if match else text.lstrip("#")
