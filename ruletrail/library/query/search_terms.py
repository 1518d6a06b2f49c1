"""What a person types into a search, as a query of the index; and a match, as a passage to show."""

import re
from dataclasses import dataclass

from ruletrail.library.store.database import Connection
from ruletrail.model.errors import UsageError
from ruletrail.model.text.blocks import Span, Style
from ruletrail.model.text.typography import WORD_BOUNDARY, searchable

OPEN, CLOSE = "\ufdd0", "\ufdd1"  # around a match: noncharacters, which no filing holds
AROUND = 110  # characters shown on either side of the first match
MOST_PREFIXES = 20  # SQLite limits the depth of a condition
_TERM = re.compile(r'["“”]([^"“”]+)["“”](\*?)|(\S+)')
_WORD = re.compile(r"[^\W_]+")


@dataclass(frozen=True, slots=True)
class Query:
    """The index holds stems, which can be shorter than a prefix: "applic" for "application".

    So whole words are looked up in the index, and prefixes in the text itself.
    """

    match: str  # for FTS5; empty if every term is a prefix
    prefixes: tuple[tuple[str, ...], ...]  # the words of each

    def condition(self, db: Connection, table: str) -> tuple[str, dict[str, object]]:
        """SQL that is true of the matching rows of an index with a heading and a text, and its values."""
        patterns = self._patterns()
        db.create_function("has_prefixes", 2, lambda *parts: all(p.search(" ".join(parts)) for p in patterns))
        # LIKE is many times faster than the function, but it ignores case only in ASCII.
        longest = (max(words, key=len) for words in self.prefixes)
        likes = {f"like{n}": f"%{word}%" for n, word in enumerate(longest) if word.isascii()}
        tests = [f"{table} MATCH :match"] * bool(self.match)
        tests += [f"({table}.heading LIKE :{name} OR {table}.text LIKE :{name})" for name in likes]
        tests += [f"has_prefixes({table}.heading, {table}.text)"] * bool(patterns)
        return " AND ".join(tests), {"match": self.match, **likes}

    def highlighted(self, db: Connection, table: str, row: int) -> tuple[str, str]:
        """A matching row's heading and text, with OPEN and CLOSE around each match."""
        columns = f"highlight({table}, 0, :open, :close), highlight({table}, 1, :open, :close)"
        query = f"SELECT {columns} FROM {table} WHERE {table} MATCH :match AND rowid = :row"
        plain = f"SELECT heading, text FROM {table} WHERE rowid = :row"
        given = {"open": OPEN, "close": CLOSE, "match": self.match, "row": row}
        heading, text = db.execute(query if self.match else plain, given).fetchone()
        for pattern in self._patterns():
            heading, text = (pattern.sub(rf"{OPEN}\g<0>{CLOSE}", part) for part in (heading, text))
        return heading, text

    def _patterns(self) -> list[re.Pattern[str]]:
        phrases = (r"[^\w\n]+".join(map(re.escape, words)) for words in self.prefixes)
        return [re.compile(rf"(?<![^\W_]){phrase}[^\W_]*", re.IGNORECASE) for phrase in phrases]


def parse_query(words: str) -> Query:
    """Words and "quoted phrases". A closing * asks for a prefix; nothing else is syntax."""
    typed = words.encode(errors="replace").decode().replace("\0", " ")
    terms = [searchable(phrase + star or word) for phrase, star, word in _TERM.findall(typed)]
    terms = list(dict.fromkeys(term for term in terms if _WORD.search(term)))
    prefixes = tuple(tuple(_WORD.findall(term)) for term in terms if term.endswith("*"))
    if not terms:
        raise UsageError("Give at least one word or number to search for.")
    if len(prefixes) > MOST_PREFIXES:
        raise UsageError(f"A search can have at most {MOST_PREFIXES} words that end with *.")
    return Query(" ".join(quoted(term) for term in terms if not term.endswith("*")), prefixes)


def quoted(term: str) -> str:
    """The term as an FTS5 string, so that nothing in it is query syntax."""
    return '"' + term.replace('"', '""') + '"'


def best_line(text: str) -> int | None:
    """The line with the most different matches; None if it has none."""
    lines = text.split("\n")
    counts = [len({word.casefold() for word in re.findall(f"{OPEN}([^{CLOSE}]*)", line)}) for line in lines]
    return counts.index(max(counts)) if any(counts) else None


def passage(line: str) -> tuple[Span, ...]:
    """The words around a line's first match, with the matches in bold."""
    line = line.replace(WORD_BOUNDARY, "")
    first = max(line.find(OPEN), 0)
    start = line.rfind(" ", 0, first - AROUND) + 1 if first > AROUND else 0
    end = line.find(" ", first + 2 * AROUND)
    excerpt = "… " * (start > 0) + (line[start:] if end < 0 else f"{line[start:end]}{CLOSE} …")
    spans = []
    for piece in excerpt.split(CLOSE):
        before, _, match = piece.partition(OPEN)
        spans += [Span(before), Span(match.replace(OPEN, ""), style=Style.BOLD)]
    return tuple(span for span in spans if span.text)
