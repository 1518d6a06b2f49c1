"""A made-up archive of any size: filings that adopt rules, and filings that amend them."""

import random
from datetime import date, timedelta
from pathlib import Path

from ruletrail.model.text.dates import long_date

RULES_A_FILING = 20  # in the fifth of the filings that adopt them: 500 filings give 2,000 rules
FIRST_DAY = date(2012, 1, 3)
YEARS = 12
_SYLLABLES = [a + b for a in "bdfgklmnprstv" for b in "aeiou"]
WORDS = [a + b + "n" for a in _SYLLABLES for b in _SYLLABLES]
LETTER = """{filed}

Re: Submission No. {number}

Dear Secretary:

Pursuant to Commission Regulation 40.6(a), Harrow Futures Exchange, LLC ("HFX") hereby certifies
amendments to Rules {rules}. They will become effective on {effective}.

The Exchange certifies that the amendments comply with the Act and its core principles, and that this
submission is posted on its website. There were no opposing views.

Sincerely,

# EXHIBIT A

"""


class Archive:
    def __init__(self, filings: int) -> None:
        self.size = filings
        self.random = random.Random(filings)
        self.rules: dict[str, list[tuple[str, int]]] = {}  # each provision's words and its figure

    def write(self, folder: Path, extra: int) -> list[Path]:
        """The archive's filings in order, and then `extra` more."""
        paths = [folder / f"{index:05}.md" for index in range(self.size + extra)]
        for index, path in enumerate(paths):
            path.write_text(self._filing(index), encoding="utf-8")
        return paths

    def _filing(self, index: int) -> str:
        filed = FIRST_DAY + timedelta(days=index * YEARS * 365 // self.size)
        if index < self.size // 5:
            texts = {
                rule: self._adopt(rule) for rule in (f"{index + 1}.{n + 1:02}" for n in range(RULES_A_FILING))
            }
        else:
            texts = {rule: self._amend(rule) for rule in sorted(self.random.sample(list(self.rules), 4))}
        letter = LETTER.format(
            filed=long_date(filed),
            number=f"{filed:%y}-{index + 1}",
            rules=", ".join(texts),
            effective=long_date(filed + timedelta(days=21)),
        )
        return letter + "\n\n".join(texts.values()) + "\n"

    def _adopt(self, rule: str) -> str:
        self.rules[rule] = [(" ".join(self.random.choices(WORDS, k=40)).capitalize(), 100) for _ in "abcde"]
        lines = [
            f"({a}) {words} shall be ${n}." for a, (words, n) in zip("abcde", self.rules[rule], strict=True)
        ]
        return "\n\n".join([f"# {{++Rule {rule} Terms++}}", *(f"{{++{line}++}}" for line in lines)])

    def _amend(self, rule: str) -> str:
        place = self.random.randrange(5)
        words, figure = self.rules[rule][place]
        self.rules[rule][place] = words, figure + 5
        line = f"({'abcde'[place]}) {words} shall be {{--${figure}--}}{{++${figure + 5}++}}."
        return "\n\n".join([f"# Rule {rule} Terms", *["* * *"] * (place > 0), line, *["* * *"] * (place < 4)])
