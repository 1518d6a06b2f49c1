"""Words whose letters a strike or an underline has disguised, put right from the word list."""

import re
from dataclasses import replace
from itertools import combinations, product

from ruletrail.ingest.read.scan.ocr.lexicon import Lexicon
from ruletrail.ingest.read.scan.ocr.words import Word
from ruletrail.model.text.blocks import Style

# What a letter may really be, when a line has hidden the part that tells them apart.
DISGUISES = {
    Style.STRIKE: {"c": "e", "e": "co", "o": "e", "a": "s", "s": "a", "g": "s", "t": "l", "C": "G", "B": "E"},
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
CLEAR = 90  # of 100: an underline hides little, so a word read this well is a name or printed so
KNOWN = 2  # the standing of a real word
MOST_SWAPS = 3  # as in "exeeutcd"; more would turn one word into another
LONGEST = 24  # letters: a longer run is no word
PLAIN_WORD = re.compile(r"[A-Za-z]{2,}")
LONE_Q = re.compile(r"q(?!u)")  # siqning: a g whose tail went with the underline
ORDINAL = re.compile(r"\bS(?=th\b)|(?<![A-Za-z])[lI](?=st\b)")  # Sth, 2lst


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
    if word.confidence >= CLEAR and not LONE_Q.search(word.text):
        lines &= Style.STRIKE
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
        found: dict[str, int] = {}
        for chosen in combinations(places, count):
            options = [swaps[letter] if place in chosen else letter for place, letter in enumerate(text)]
            found |= {(guess := "".join(letters)): lexicon.standing(guess) for letters in product(*options)}
        top = max(found.values(), default=0)
        if top > standing:
            rivals = [guess for guess in found if found[guess] == top]
            best, standing = rivals[0] if len(rivals) == 1 else text, top
    return best
