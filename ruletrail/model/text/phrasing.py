"""The small turns of phrase that messages and reports share: counts, lists and quotations."""

import re
from collections.abc import Sequence

LONGEST_QUOTE = 160  # characters in a message; a finding's evidence has the whole text


def count(number: int, noun: str) -> str:
    """Such as "1 page" or "1,200 pages"."""
    return f"{number:,} {noun}{'s' * (number != 1)}"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def series(items: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)


def clause_series(clauses: Sequence[str]) -> str:
    """Such as "a; b; and c", for items that may hold commas of their own."""
    return f"{'; '.join(clauses[:-1])}; and {clauses[-1]}" if len(clauses) > 1 else "".join(clauses)


def first_few(items: Sequence[str], most: int) -> str:
    """Such as "a, b" or, where there are more than the most, "a, b and 3 more"."""
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more


def about(subject: str, remark: str) -> str:
    """The remark under the name of its subject, unless it opens with that name."""
    return remark if re.match(rf"{re.escape(subject)}(?![\w.-]*\w)", remark) else f"{subject}: {remark}"


def quoted(text: str) -> str:
    """On one line and in quotation marks. A long text is cut short between two words."""
    text = " ".join(text.split())
    return f"“{text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE].rsplit(' ', 1)[0] + ' …'}”"
