"""The sentence in which a filing says how it shows additions and deletions."""

import re
from dataclasses import dataclass

from ruletrail.ingest.marks.ways import UNDERLINES, Way
from ruletrail.model.text.blocks import Mark
from ruletrail.model.text.patterns import Patterns, Row
from ruletrail.model.text.typography import plain

# Sentences that an exhibit can put in or beside its legend, to be read back without any guessing.
DOUBLED_BRACKETS = "A doubled bracket is a bracket of the text."
LITERAL_BRACKETS = "Brackets are part of the text."
ONLY_ADDITIONS_UNDERLINED = "Nothing else is underlined."

_STEMS = ("add", "insert", "new", "delet", "remov", "repeal", "omit", "elimin", "bracket", "underlin")
_TEXT = r"(?:text|language|matter|material|wording|words|provisions|rule text)"
_ROLES = {
    Mark.INSERTED: Patterns(
        Row(r"additions?|insertions?|added|inserted", "additions are underlined"),
        Row(rf"new (?:\w+ )?{_TEXT}", "new statutory material is underscored"),
        Row(r"(?:=|is|are) new|new(?= ?=)", "underlined words are new"),
    ),
    Mark.DELETED: Patterns(
        Row(r"deletions?|deleted?|removals?|removed", "deletions are struck through"),
        Row(r"repealed|eliminated|omitted", "matter to be repealed is in brackets"),
    ),
}
_WAYS = {
    Way.DOUBLE_UNDERLINE: Patterns(Row(r"double[- ]?under(?:lin|scor)(?:e[ds]?|ing)", "double-underlined")),
    Way.UNDERLINE: Patterns(Row(r"under-?(?:lin|scor)(?:e[ds]?|ing)", "underscoring shows additions")),
    # A bare "strike" is an option's.
    Way.STRIKE: Patterns(
        Row(
            r"(?:strik(?:ed?|ing)|struck|stricken|line[ds]?|cross(?:ed)?)[- ]?(?:through|thru|out)s?",
            "deletions are crossed out",
        ),
        Row(r"over-?str(?:uck|ikes?|icken|iking)", "deletions overstruck"),
        Row(r"stricken|struck(?! (?:at|by|from))", "deleted text is stricken"),
    ),
    Way.BRACKETS: Patterns(
        Row(r"(?<!time )(?<!tax )(?<!fee )bracket(?:s|ed|ing)", "deletions are bracketed")
    ),
    Way.ITALIC: Patterns(Row(r"italici[sz]ed|italics?", "new language is italicized")),
    Way.BOLD: Patterns(Row(r"bold(?:ed|faced?)?", "additions are in boldface")),
    Way.COLOUR: Patterns(Row(r"red|blue|green", "additions are in blue")),
    Way.HIGHLIGHT: Patterns(
        Row(r"highlight(?:ed|ing)?", "new text is highlighted"),
        Row(r"shad(?:ed|ing)", "shading marks additions"),
    ),
    # "Capitalized terms" are defined ones.
    Way.CAPITALS: Patterns(
        Row(r"capital letters|capitals|(?:all|small|in)[- ]caps|upper[- ]?case", "additions are in capitals"),
        Row(r"(?:is|are) capitali[sz]ed", "new words are capitalized"),
    ),
}
_TERM = re.compile(
    r"(?<!\w)(?:"
    + "|".join(f"(?P<{key.name}>{table.pattern})" for key, table in (*_ROLES.items(), *_WAYS.items()))
    + r")(?!\w)"
)
# A quick test for the words of _WAYS.
_ANY_WAY = (
    *("underlin", "under-", "undersc", "stri", "struck", "out", "through", "bracket", "italic", "bold"),
    *(" red", "red ", "blue", "green", "highlight", "shad", "capital", "caps", "upper"),
)
_SENTENCE = re.compile(r"(?<=[a-z)\]])\. ")
# A rule about how others are to mark their papers.
_DUTY = Patterns(Row(r"\b(?:shall|must|should|may)\b", "a petition shall show additions by underlining"))
_ALTERNATIVES = Patterns(
    Row(r"bracket\w*\]? (?:and/)?or ", "deletions are bracketed or struck"),
    Row(r"\bor (?:in |are )?\[?bracket", "deletions are struck or in brackets"),
)
_PLAIN_WAYS = Way.HIGHLIGHT | Way.CAPITALS  # a sentence may name them for one role alone
_REACH = 70  # characters between "deletions" and "bracketed": about a clause
_KEY_LENGTH = 160  # characters: a longer sentence has to speak of both additions and deletions


@dataclass(frozen=True, slots=True)
class Legend:
    ways: Way = Way.NONE
    colours: tuple[tuple[str, Mark], ...] = ()  # ("blue", Mark.INSERTED)
    either: bool = False  # a deletion is bracketed *or* struck
    doubled_brackets: bool = False
    literal_brackets: bool = False
    only_additions_underlined: bool = False
    highlights_deletions: bool = False

    def __bool__(self) -> bool:
        return self != Legend()

    def __or__(self, other: "Legend") -> "Legend":
        return Legend(
            self.ways | other.ways,
            tuple(dict.fromkeys(self.colours + other.colours)),
            self.either or other.either,
            self.doubled_brackets or other.doubled_brackets,
            self.literal_brackets or other.literal_brackets,
            self.only_additions_underlined or other.only_additions_underlined,
            self.highlights_deletions or other.highlights_deletions,
        )


def read_legend(text: str) -> Legend | None:
    """What a paragraph says about the marks, if anything."""
    text = text.lower()
    if not any(map(text.__contains__, _STEMS)) or not _names_a_way(text):
        return None
    text = plain(text)
    legend = Legend(
        doubled_brackets=DOUBLED_BRACKETS.lower()[:-1] in text,
        literal_brackets=LITERAL_BRACKETS.lower()[:-1] in text,
        only_additions_underlined=ONLY_ADDITIONS_UNDERLINED.lower()[:-1] in text,
    )
    for sentence in _SENTENCE.split(text):
        legend |= _read_sentence(sentence)
    return legend or None


def _names_a_way(text: str) -> bool:
    return any(word in text for word in _ANY_WAY)


def _read_sentence(sentence: str) -> Legend:
    terms = list(_TERM.finditer(sentence))
    roles = [term for term in terms if term.lastgroup in Mark.__members__]
    means = [term for term in terms if term.lastgroup in Way.__members__]
    both = len({role.lastgroup for role in roles}) == 2
    if not roles or not means or _DUTY.search(sentence) or len(terms) > 40:
        return Legend()
    role_first = roles[0].start() < means[0].start()
    ways, colours, highlights_deletions = Way.NONE, [], False
    for term in means:
        way = Way[term.lastgroup or ""]
        near = [r for r in roles if max(r.start() - term.end(), term.start() - r.end()) <= _REACH]
        marks = {Mark[role.lastgroup or ""] for role in near}
        if way in UNDERLINES:
            ways |= way if Mark.INSERTED in marks else Way.NONE
        elif way in Way.STRIKE | Way.BRACKETS:
            ways |= way if Mark.DELETED in marks else Way.NONE
        elif (both or way in _PLAIN_WAYS) and (mark := _role_of(term, near, role_first)):
            highlights_deletions |= way is Way.HIGHLIGHT and mark is Mark.DELETED and both
            if way is Way.COLOUR:
                colours.append((term[0], mark))
            if way is Way.COLOUR or mark is Mark.INSERTED:
                ways |= way
    if ways & UNDERLINES:
        ways &= ~(Way.ITALIC | Way.BOLD | _PLAIN_WAYS)  # "bold and underlined": the line decides
    if not both and len(sentence) > _KEY_LENGTH and not ways & UNDERLINES:
        return Legend()
    either = bool(ways and _ALTERNATIVES.search(sentence))
    return Legend(ways, tuple(colours), either, highlights_deletions=highlights_deletions and bool(ways))


def _role_of(term: re.Match[str], roles: list[re.Match[str]], role_first: bool) -> Mark | None:
    """ "Additions in blue" names the role first, and "blue text is new" names it last."""
    before = [role for role in roles if role.start() < term.start()]
    if before and term.string[before[-1].end() :].lstrip().startswith("="):  # "new = bold, blue"
        return Mark[before[-1].lastgroup or ""]
    found = [role for role in roles if (role.start() < term.start()) == role_first]
    return Mark[found[-1 if role_first else 0].lastgroup or ""] if found else None
