"""Misreadings that can be put right: letters that a line has disguised, brackets, and roman numerals."""

import re
from dataclasses import replace
from itertools import combinations, product

from ruletrail.ingest.scan.lexicon import Lexicon
from ruletrail.ingest.scan.pixels import Mask, stretches
from ruletrail.ingest.scan.rows import Row
from ruletrail.ingest.scan.words import CONFIDENT, Word
from ruletrail.model.text import Style

# What a letter may really be, when a line has hidden the part that tells them apart.
DISGUISES = {
    Style.STRIKE: {
        "c": "e",
        "e": "co",
        "o": "e",
        "C": "G",
        "G": "C",
        "a": "s",
        "s": "a",
        "t": "l",
        "B": "E",
        "g": "s",
    },
    Style.UNDERLINE: {"q": "g", "v": "y", "i": "j", "O": "Q", "a": "gq", "o": "p"},
}
# Struck words so common that their misreadings are in Tesseract's list, as abbreviations.
SLIPS = {
    "thc": "the",
    "Thc": "The",
    "bc": "be",
    "wc": "we",
    "arc": "are",
    "ean": "can",
    "fcc": "fee",
    "sct": "set",
    "pcr": "per",
    "ef": "of",
    "er": "or",
    "te": "to",
    "Ine": "Inc",
}
KNOWN = 2  # the standing of a real word
MOST_SWAPS = 3  # as in "exeeutcd"; more would turn one word into another
LONGEST = 24  # letters: a longer run is no word
PLAIN_WORD = re.compile(r"[A-Za-z]{2,}")
STUTTER = re.compile(r"\([\[{]|[\[{]\(|\[\{|\{\[|\)[\]}]|[\]}]\)|\]\}|\}\]")  # one bracket read as two: ([
ORDINAL = re.compile(r"\bS(?=th\b)|(?<![A-Za-z])[lI](?=st\b)")  # Sth, 2lst
ROMAN_LABEL = re.compile(r"\(?[il1Ivx|]{1,5}[).]")  # (iii), vii.


def is_english(text: str, lexicon: Lexicon) -> bool:
    """Whether it has words of two letters or more, and all of them are known."""
    parts = PLAIN_WORD.findall(text)
    return (
        bool(parts)
        and bool(text.strip("lI"))
        and text not in SLIPS
        and all(lexicon.standing(part) >= KNOWN for part in parts)
    )


def respell(word: Word, lines: Style, lexicon: Lexicon) -> Word:
    """A word that is not English, as the one English word that its lines may have disguised."""
    word = replace(word, text=ORDINAL.sub(lambda slip: "5" if slip[0] == "S" else "1", word.text))
    swaps = {a: b for style, table in DISGUISES.items() if style in lines for a, b in table.items()}
    if not swaps or any(letter.isdigit() for letter in word.text):
        return word
    return replace(word, text=PLAIN_WORD.sub(lambda part: _nearest(part[0], swaps, lexicon), word.text))


def _nearest(text: str, swaps: dict[str, str], lexicon: Lexicon) -> str:
    if len(text) > LONGEST or (text.isupper() and len(text) < 6):  # short capitals may be a code or a ticker
        return text
    if text in SLIPS and "c" in swaps:
        return SLIPS[text]
    best, standing = text, lexicon.standing(text)
    places = [place for place, letter in enumerate(text) if letter in swaps]
    for count in range(1, min(MOST_SWAPS, (len(text) + 1) // 2) + 1):
        if standing >= KNOWN:
            break
        found = {}
        for chosen in combinations(places, count):
            options = [swaps[letter] if place in chosen else letter for place, letter in enumerate(text)]
            found |= {(guess := "".join(letters)): lexicon.standing(guess) for letters in product(*options)}
        top = max(found.values(), default=0)
        if top > standing:
            rivals = [guess for guess in found if found[guess] == top]
            best, standing = rivals[0] if len(rivals) == 1 else text, top
    return best


def reshape(word: Word, row: Row, ink: Mask) -> Word:
    """Characters that Tesseract confuses, settled by their shape."""
    if STUTTER.search(word.text):
        pieces = len(stretches(ink[:, word.left : word.right].any(axis=0)))
        if pieces < len(word.text):
            word = replace(word, text=STUTTER.sub(lambda pair: "{}"[pair[0][0] in ")]}"], word.text))
    label = ROMAN_LABEL.fullmatch(word.text)
    brackets = "{}" if word.confidence >= CONFIDENT else "{}[]"
    if not label and not set(word.text) & set(brackets + "|8§") and not word.text.endswith(("i", "j")):
        return word
    text = ""
    for letter, (left, right) in zip(word.text, word.letters(ink, row.em), strict=True):
        glyph = ink[:, left:right]
        parts = stretches(glyph.any(axis=1))
        if letter in "ij" and right == word.right and not glyph[: row.base - round(0.56 * row.em)].any():
            letter = ";"
        elif label and letter in "l1I|" and len(parts) == 2 and parts[0][1] - parts[0][0] < 0.2 * row.em:
            letter = "i"
        elif letter in brackets:
            letter = _bracket(glyph, closing=letter in ")]}")
        elif (
            letter == "8"
            and word.confidence < CONFIDENT
            and _back(glyph) > 0.95
            and _back(glyph[:, ::-1]) < 0.9
        ):
            letter = "B"
        elif word.text == "§" and not glyph[row.base + round(0.06 * row.em) :].any():
            letter = "5"
        elif word.text == "|" and _height(glyph) < 0.8 * row.em:
            letter = "I"
        text += letter
    return replace(word, text=text)


def _height(glyph: Mask) -> int:
    return int(glyph.any(axis=1).sum())


def _back(glyph: Mask) -> float:
    """How much of its height the left third of a character fills."""
    return _height(glyph[:, : max(glyph.shape[1] // 3, 2)]) / max(_height(glyph), 1)


def _bracket(glyph: Mask, *, closing: bool) -> str:
    """A square bracket has a straight back, a round one a bulge, and a brace a point."""
    back = _back(glyph[:, ::-1] if closing else glyph)
    return ("[]" if back > 0.8 else "()" if back > 0.35 else "{}")[closing]
