"""Raised and lowered text in plain characters, so that 10³ is not 103, nor "$500" with note 1 $5001."""

import re
from functools import lru_cache

RAISED_DIGITS, LOWERED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉"
_SIGNS = "0123456789+-−–=()"
_RAISED_SIGNS = dict(zip(_SIGNS, RAISED_DIGITS + "⁺⁻⁻⁻⁼⁽⁾", strict=True))
_LOWERED_SIGNS = dict(zip(_SIGNS, LOWERED_DIGITS + "₊₋₋₋₌₍₎", strict=True))
# Unicode has only these letters.
_RAISED = _RAISED_SIGNS | dict(
    zip(
        "abcdefghijklmnoprstuvwxyzABDEGHIJKLMNOPRTUVW",
        "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾᴿᵀᵁⱽᵂ",
        strict=True,
    )
)
_LOWERED = _LOWERED_SIGNS | dict(zip("aehijklmnoprstuvx", "ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", strict=True))
SCRIPT_CHARACTERS = "".join(sorted({*_RAISED.values(), *_LOWERED.values()}))

# Raised only for looks: an ordinal's ending, a trade mark, or whole words.
_DECORATIVE = re.compile(r"[^\W\d_]{3}|^\W*(?:st|nd|rd|th|os?|TM|SM|tm|sm)\W*$|\(R\)")
_DIGIT = re.compile(r"[0-9]")


@lru_cache(maxsize=1024)
def in_script(text: str, raised: bool) -> str:
    """The text in raised or lowered characters, at the same length. Its digits always change."""
    forms = _RAISED if raised else _LOWERED
    if _DECORATIVE.search(text) or (not any(map(str.isalnum, text)) and text.strip() not in _SIGNS):
        return _DIGIT.sub(lambda digit: forms[digit[0]], text)
    if any(letter.isalpha() and letter not in forms for letter in text):
        forms = _RAISED_SIGNS if raised else _LOWERED_SIGNS
    return "".join([forms.get(letter, letter) for letter in text])


def has_script_form(text: str, raised: bool) -> bool:
    """Whether every character of the text shows in plain text that it is raised, or lowered."""
    return all(letter in SCRIPT_CHARACTERS for letter in in_script(text, raised))
