"""The English words that Tesseract knows, looked up in its own data file."""

import struct
from functools import cache
from pathlib import Path

WORDS, ALPHABET = 19, 21  # the parts of a .traineddata file that hold its word graph and characters
LAST_EDGE, WORD_END, FLAG_BITS = 1, 4, 3
MAGIC = 42


class Lexicon:
    """Empty if the file cannot be read: that costs a struck word its second chance, and it is flagged."""

    def __init__(self, data: bytes = b"") -> None:
        self._codes: dict[str, int] = {}
        try:
            starts = struct.unpack_from(f"<{ALPHABET + 1}q", data, 4)
            magic, letters, edges = struct.unpack_from("<hii", data, starts[WORDS])
            self._edges = memoryview(data)[starts[WORDS] + 10 :][: 8 * edges].cast("Q")
        except (struct.error, TypeError):
            return
        if magic == MAGIC and min(starts[WORDS], starts[ALPHABET]) > 0:
            self._bits = letters.bit_length()
            lines = data[starts[ALPHABET] :].split(b"\n", letters + 1)[1 : letters + 1]
            self._codes = {line.split(b" ")[0].decode(errors="replace"): n for n, line in enumerate(lines)}

    def standing(self, word: str) -> int:
        """In how many of its three cases a word is listed. The list has slips too, mostly in one case."""
        return sum(self._holds(form) for form in (word.lower(), word.capitalize(), word.upper()))

    def _holds(self, word: str) -> bool:
        """Each edge holds a letter, flags, and the first edge of the node that it leads to."""
        node, flags = 0, 0
        for position, letter in enumerate(word):
            if letter not in self._codes or (position and not node):
                return False
            for edge in self._edges[node:]:
                flags = edge >> self._bits
                if edge - (flags << self._bits) == self._codes[letter]:
                    break
                if flags & LAST_EDGE:
                    return False
            node = flags >> FLAG_BITS
        return bool(flags & WORD_END)


@cache
def load(folder: str) -> Lexicon:
    try:
        return Lexicon((Path(folder) / "eng.traineddata").read_bytes())
    except OSError:
        return Lexicon()
