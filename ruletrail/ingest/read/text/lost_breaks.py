"""Text whose line breaks a converter has multiplied or lost: a word a line, or a letter on one line."""

import re
from collections import Counter
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

from ruletrail.ingest.read.heading_style import LABEL, reads_as_heading
from ruletrail.model.text.dates import DATE
from ruletrail.model.text.labels import BRACKETED_LABEL
from ruletrail.model.text.numbers import RULE_NUMBER

_SHORTEST_RUN = 6  # lines of one word each: a wrapped sentence never has so many together
_JOINING_SHARE = 0.12  # of a run's words; in prose it is about a third, and in a list of names nil
_JOINING = re.compile(r"the|an?|of|to|and|or|in|on|for|by|is|are|be|as|at|that|with|shall|will|may|its?")
_RUN_TOGETHER = 200  # characters: a shorter line may be a real one, whatever it holds
_SIGNATURE = 300  # characters: more after the closing words is an exhibit
_DOUBLED_SHARE = 0.2  # of the lines, that go on in mid-sentence after an empty one; page breaks give fewer
_PAGE = 1000  # characters: where most lines are longer, each is a whole page
_NARROWEST = 40  # characters: nobody wraps prose narrower
_WIDEST = 135  # characters: a longer line is a paragraph, not a wrapped line


class Landmark(NamedTuple):
    """Words that show where a line began. The group `line` stood alone; without it, a paragraph opens."""

    pattern: str
    example: str  # with ¶ at each break


_AFTER_SENTENCE = r"(?:(?<=[.:;] )|(?<=[.:;][”\")] )|(?<=; and )|(?<=; or )|(?<=\n))"
_TAGS = r"(?:</?[a-z]{1,6}>)*"
_TITLE_WORD = r"(?:[A-Z][\w’'&/-]*,?|and|of|for|on|to|in|the|by|or)"
_OPENING_WORD = r"(?:The|An?|Each|Every|No|Any|All|This|These|If|In|For|Except|Unless|Subject|When|Upon)"
_SALUTATION = Landmark(
    r"(?<!\S)(?P<line>Dear (?:[A-Z][\w.’'/-]* (?:or |and )?){0,3}[A-Z][\w’'/-]*:"
    r"|Dear (?:(?:Mr|Ms|Mrs|Dr|Madam)\.? )?[A-Z][\w’'/-]*(?: or Madam|(?: [A-Z][\w’'-]*)?,)?"
    r"|(?:Ladies and Gentlemen|To Whom It May Concern)[:,])(?= [A-Z])",
    "Re: Fees¶Dear Ms. Secretary:¶The fee rises.",
)
_CLOSING = Landmark(
    r"(?<!\S)(?P<line>(?:Sincerely(?: yours)?|Respectfully(?: submitted| yours)?|Very truly yours"
    r"|Yours (?:truly|sincerely|faithfully)|(?:Best |Kind )?[Rr]egards),)(?= [A-Z/_])",
    "Call me.¶Very truly yours,¶General Counsel",
)
_RULE_HEADING = Landmark(
    rf"{_AFTER_SENTENCE}(?P<line>{_TAGS}(?:(?:Rule|RULE) {RULE_NUMBER}\.?"
    rf"|(?=\d{{3}}){RULE_NUMBER}\.|(?=\d+\.\w){RULE_NUMBER}\.?)"
    rf"(?: [-–—])? (?=[A-Z])(?:{_TITLE_WORD} ){{0,9}}?{_TITLE_WORD}\.?{_TAGS})"
    rf"(?= {_TAGS}(?:{BRACKETED_LABEL} |{_OPENING_WORD} |\* ?\* ?\*"
    rf"|(?!{_TITLE_WORD} {_TITLE_WORD} )[A-Z]\w* [a-z]))",
    "It is due.¶Rule 102. Late Fees¶A late fee is $5.",
)
# Before the salutation.
HEAD_LANDMARKS = (
    Landmark(r"(?<!\S)(?=(?:Re|RE|Subject|SUBJECT):)", "Washington, DC¶Re: Fees"),
    Landmark(
        rf"\A(?:(?!\b(?:Re|RE|Subject|SUBJECT):).)*?(?P<line>{DATE})", "By portal¶May 5, 2025¶Secretary"
    ),
)
LANDMARKS = (
    _SALUTATION,
    _CLOSING,
    Landmark(r"(?P<line>\bPage \d{1,4} of \d{1,4}\b)", "It is due.¶Page 2 of 3¶It is paid."),
    Landmark(r"(?P<line>\*(?: ?\*){2,})(?!\S)(?<= \* \*)", "It is due.¶* * *¶It is paid."),
    Landmark(
        r"(?<![a-z,] (?:in|as|to|of) )(?<!see )(?<!and )(?<!\()"
        r"(?P<line>\b(?:EXHIBIT|APPENDIX|ATTACHMENT|ANNEX) [A-Z\d]{1,2})(?= [^a-z])",
        "General Counsel¶EXHIBIT A¶Fees",
    ),
    Landmark(
        rf"{_AFTER_SENTENCE}(?P<line>(?:Exhibit|Appendix|Attachment|Annex) [A-Z\d]{{1,2}})(?= [A-Z(])",
        "It is due.¶Appendix B¶Fees",
    ),
    _RULE_HEADING,
    Landmark(rf"{_AFTER_SENTENCE}(?={_TAGS}\((?:[a-z]{{1,4}}|\d\d?|[A-Z])\) {_TAGS}[A-Z])", "Pay.¶(b) Sign."),
)


def join_word_lines(text: str) -> str:
    """Prose that has a word on each line, as paragraphs. A wider gap than usual ends one."""
    lines = [line for line in re.finditer(r"[^\n]+", text) if not line[0].isspace()]
    runs = (list(run) for alone, run in groupby(lines, lambda line: len(line[0].split()) == 1) if alone)
    parts, at = [], 0
    for run in runs:
        joining = sum(_JOINING.fullmatch(line[0].strip()) is not None for line in run)
        if len(run) < _SHORTEST_RUN or joining < max(_JOINING_SHARE * len(run), 2):
            continue
        gaps = [text.count("\n", a.end(), b.start()) for a, b in pairwise(run)]
        usual = Counter(gaps).most_common(1)[0][0]
        before = text[at : run[0].start()]
        # Converters often get a paragraph's first line right, and break up only the rest.
        goes_on = re.search(r"[\w,]\Z", before.rstrip()[-1:]) and not reads_as_heading(
            before.rstrip().rpartition("\n")[2]
        )
        is_near = before[len(before.rstrip()) :].count("\n") <= usual
        parts += [before.rstrip() + " " if goes_on and is_near else before, run[0][0].strip()]
        for gap, line in zip(gaps, run[1:], strict=True):
            parts += ["\n\n" if gap > usual else " ", line[0].strip()]
        at = run[-1].end()
    return "".join(parts) + text[at:]


def close_up_double_spacing(text: str) -> str:
    """Wrapped lines that each have an empty line after them, without it. Two still end a paragraph."""
    lines = [line for line in re.split(r"\n[ \t]*\n", text) if line.strip()]
    cut = sum(_is_cut(line.strip(), following.lstrip()) for line, following in pairwise(lines))
    unwrapped = sum(len(line) > _WIDEST or "\n" in line.strip() for line in lines)
    if unwrapped > len(lines) // 10 or cut < max(_DOUBLED_SHARE * len(lines), 3):
        return text
    return re.sub(r"\n[ \t]*\n", "\n", re.sub(r"\n(?:[ \t]*\n){2,}", "\n\n\n\n", text))


def _is_cut(line: str, following: str) -> bool:
    is_open = len(line) >= _NARROWEST and line[-1] not in ".:;"
    return is_open and following[0].islower() and not LABEL.match(following)


def restore_breaks(text: str) -> tuple[str, bool]:
    """Lines that were run together, divided at their landmarks; and whether any rule text was so divided."""
    lines = text.split("\n")
    places = [at for at, line in enumerate(lines) if _is_run_together(line)]
    if not places:
        return text, False
    if median(len(line) for line in lines if line.strip()) > _PAGE:
        lines = _without_page_numbers(lines)
        places = [at for at, line in enumerate(lines) if len(line) > _RUN_TOGETHER]
    is_guessed = _holds_rules(" ".join(lines[at] for at in places))
    for at in places:
        lines[at] = _divided(lines[at])
    return "\n".join(lines), is_guessed


def _holds_rules(text: str) -> bool:
    closing = re.search(_CLOSING.pattern, text)
    has_exhibit = closing is not None and len(text) - closing.end() > _SIGNATURE
    return has_exhibit or re.search(_RULE_HEADING.pattern, text) is not None


def _without_page_numbers(lines: list[str]) -> list[str]:
    """Where each line is a whole page, its number may open or end it."""
    for edge in (r"^\s*(\d{1,4}) ", r" (\d{1,4})\s*$"):
        pages = [(at, re.search(edge, line)) for at, line in enumerate(lines) if line.strip()]
        numbers = [(at, int(found[1]) - page) for page, (at, found) in enumerate(pages) if found]
        offsets = Counter(offset for _, offset in numbers)
        counted = {at for at, offset in numbers if offsets[offset] >= max(3, len(pages) / 2)}
        lines = [re.sub(edge, "", line) if at in counted else line for at, line in enumerate(lines)]
    return lines


def _is_run_together(line: str) -> bool:
    if len(line) <= _RUN_TOGETHER or line.lstrip().startswith("|"):
        return False
    greeting, closing = (re.search(mark.pattern, line) for mark in (_SALUTATION, _CLOSING))
    if (greeting and greeting.start()) or (closing and closing.start()):
        return True
    return len(re.findall(_RULE_HEADING.pattern, "\n" + line)) > 1


def _divided(line: str) -> str:
    line = " ".join(line.split())
    greeting = re.search(_SALUTATION.pattern, line)
    start = greeting.start() if greeting else 0
    return "\n\n".join(
        filter(None, [split_at(line[:start], HEAD_LANDMARKS), split_at(line[start:], LANDMARKS)])
    )


def split_at(text: str, landmarks: tuple[Landmark, ...]) -> str:
    """The text with an empty line at each break that the landmarks show."""

    def broken(found: re.Match[str]) -> str:
        if "line" not in found.groupdict():
            return "\n"
        return f"{found.string[found.start() : found.start('line')]}\n{found['line']}\n"

    for landmark in landmarks:
        text = re.sub(r" ?\n[ \n]*", "\n", re.sub(landmark.pattern, broken, "\n" + text, flags=re.DOTALL))
    return text.strip().replace("\n", "\n\n")
