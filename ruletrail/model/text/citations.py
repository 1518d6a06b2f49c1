"""Citations of an exchange's own rules and provisions in running text."""

import re
from dataclasses import dataclass

from ruletrail.model.text.labels import BRACKETED_LABEL, plain_label
from ruletrail.model.text.numbers import RULE_NUMBER, is_number

_LABELS = f"(?:{BRACKETED_LABEL})"
_ONE = re.compile(rf"({RULE_NUMBER})(?![\w%]|[.,:]\d)({_LABELS}{{0,6}})")
_CITATION = re.compile(r"\b(?i:rule(s?))\s+(?=\d)")
_AND = re.compile(r"(?:\s\([^()]{1,60}\))?(?:,\s+(?:and\s+|or\s+)?|\s+(?:and/or|and|or|through)\s+)")
_OWN_PROVISION = re.compile(
    rf"\b(?i:(?:sub-?)?(?:paragraph|section|clause)s?)\s+({_LABELS}{{1,6}})"
    rf"(?:\s+of\s+(?:(this\s+Rule)|Rule\s+({RULE_NUMBER}))|(?!\s+of\b|\())"
)
_OWNER = re.compile(r"(?:\b([A-Z][\w&]*) )?\b([A-Z][\w&]*)\s+$")
# The last word of a name that makes "Rule 5" another body's: a regulator, a clearing house, a stock market.
_OTHER_BODIES = {"Commission", "Act", "Corporation", "Options", "Federal", "Nasdaq", "Clearing", "House"}
_OF_ANOTHER = re.compile(r"\s+(?:under|of)\s+the\s+(?:\w+\s+){0,3}(?:Act|Commission|Corporation)\b")
_TYPED_LABEL = r"\([\w.-]{1,7}\)"  # any slip in a label is better answered with the labels that the rule has
_PARTS = re.compile(rf"(?:rule\s+)?({RULE_NUMBER})\.?\s*((?:{_TYPED_LABEL}\s*)*)", re.IGNORECASE)
_SUPPLEMENT = re.compile(  # 410, Supplementary Material .01
    r"(?<=[\dA-Z]),? (?:(?:supplementary material|commentary|interpretation(?: (?:and|&) policy)?) )?"
    r"(?=\.\d\d)",
    re.IGNORECASE,
)
_SECTION = r"(?:[IVX]{1,5}\.)?\d\d?(?:\.\d\d?){0,4}+"
_SECTIONS = re.compile(
    rf"\b[Ss]ections? ({_SECTION}(?:(?:,? and |, ){_SECTION}){{0,20}}+)(?!\w| of the (?:Act|CEA|Commodity))"
)
_IN_ARTICLE = re.compile(
    r"(?i)\barticle ([IVX]{1,5}),? section (\d\d?)\b|\bsection (\d\d?) of article ([IVX]{1,5})\b"
)


@dataclass(frozen=True, slots=True)
class Reference:
    start: int
    end: int
    rule: str  # empty for a provision of the citing rule itself: "paragraph (b)"
    provision: str = ""  # "(b)(ii)"


def find_references(text: str, exchange: str = "") -> list[Reference]:
    """In order. "NYSE Rule 80B" is another body's rule, unless `exchange` is NYSE."""
    found = [
        Reference(match.start(1), match.end(1), match[3] or "", match[1])
        for match in _OWN_PROVISION.finditer(text)
    ]
    for citation in _CITATION.finditer(text):
        if _names_another_body(text[max(0, citation.start() - 40) : citation.start()], exchange):
            continue
        at = citation.end()
        while (match := _ONE.match(text, at)) and not _OF_ANOTHER.match(text, match.end()):
            found.append(Reference(match.start(), match.end(), match[1], match[2]))
            joint = _AND.match(text, match.end())
            if not (joint and citation[1]):
                break
            at = joint.end()
    return sorted(found, key=lambda reference: reference.start)


def _names_another_body(before: str, exchange: str) -> bool:
    owner = _OWNER.search(before)
    if not owner:
        return False
    name = owner[2]
    return name in _OTHER_BODIES or (name.isupper() and len(name) > 2 and name != exchange)


def split_citation(citation: str) -> tuple[str, tuple[str, ...]]:
    """What a person types, as a rule and a path: "Rule 1202(b)(ii)" gives 1202 and (b), (ii)."""
    citation = citation.strip()
    typed = _SUPPLEMENT.sub("", plain_label(citation))
    upper = re.sub(r"^[^(]*", lambda head: head[0].upper(), typed)
    match = _PARTS.fullmatch(upper)
    if not match or not is_number(match[1]):
        return re.sub(r"(?i)^rule\s+(?=\d)", "", citation), ()
    return match[1], tuple(re.findall(_TYPED_LABEL, match[2]))


def sections_in(text: str) -> list[str]:
    """The numbers that a text calls sections, as 3 and 7 in "Sections 3 and 7"; but none of the Act."""
    lists = _SECTIONS.findall(with_articles_numbered(text))
    return [number for listed in lists for number in re.findall(_SECTION, listed)]


def with_articles_numbered(text: str) -> str:
    """The text with "Article VI, Section 2" and "Section 2 of Article VI" as "Section VI.2"."""
    return _IN_ARTICLE.sub(lambda m: f"Section {(m[1] or m[4]).upper()}.{m[2] or m[3]}", text)
