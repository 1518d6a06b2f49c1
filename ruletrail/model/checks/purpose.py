"""What does the letter itself say that the filing is for?"""

import re

from ruletrail.model.text.patterns import Patterns, Row
from ruletrail.model.text.sentences import sentences_of

LONGEST_QUOTATION = 750  # characters: some eight lines, which leaves page 1 room for the findings
_OPENING_PARAGRAPHS = 40  # a letter has told its purpose by then
_FEWEST_WORDS = 6  # fewer make a heading or a field

_THE_CHANGE = (
    r"(?:the|these|this|such) (?:\w+ ){0,2}?(?:amendments?|changes?|revisions?|submission|filing|proposal"
    r"|modifications?|new rules?|program)"
)
_DOES = (
    r"(?:provide|revise|amend|add|allow|permit|change|clarif(?:y|ie)|reduce|increase|raise|lower|remove"
    r"|delete|require|establish|extend|update|replace|modif(?:y|ie)|eliminate|codif(?:y|ie)|make|set|enable"
    r"|reflect|align|conform|implement|state)s?\b"
)
_STATES_PURPOSE = Patterns(
    Row(rf"\b(?:purpose|intent|aim|goal)s? of {_THE_CHANGE}\b", "The purpose of the change is to cut fees."),
    Row(r"^(?:its|their|the) (?:\w+ )?purpose is\b", "Its purpose is to cut fees."),
    Row(rf"^{_THE_CHANGE} (?:is|are) (?:intended|designed|meant)\b", "The change is meant to cut fees."),
)
_TELLS_EFFECT = Patterns(
    Row(
        rf"^(?:\w+, )?{_THE_CHANGE} (?:to [^,]{{1,80}}? )?(?:will |would |also )?{_DOES}",
        "The amendments raise the fee to $2.",
    ),
    Row(
        rf"\b(?:amend(?:ments?|s|ing)|adopt(?:s|ing)|revis(?:es|ing))\b.{{0,250}}\b(?:to|which) {_DOES}",
        "We are amending Rule 5 to allow block trades.",
    ),
    Row(r"\bamends the\b.{0,80}\bby \w+ing\b", "The notice amends the Rulebook by adding Chapter 9."),
)
_TELLS_DEED = Patterns(
    Row(r"\b(?:is|are) (?:amending|adopting|revising|deleting)\b", "The Exchange is amending Rule 5."),
    Row(r"\b(?:is|are) (?:listing|delisting|extending|increasing|reducing)\b", "It is delisting oats."),
)
_IN_ORDER_OF_PREFERENCE = (_STATES_PURPOSE, _TELLS_EFFECT, _TELLS_DEED)
_FILES = Patterns(
    Row(r"\b(?:certif(?:y|ies|ying)|submit(?:s|ting)?|notif(?:y|ies|ying))\b", "It submits a rule."),
    Row(r"\b(?:withdraws?|amends)\b", "It withdraws its filing."),
)
_FORMALITY = Patterns(
    Row(r"\bcore principles?\b|\bcompl(?:y|ies) with\b", "The change complies with the Act."),
    Row(r"\bopposing views\b|\bconfidential treatment\b", "There were no opposing views."),
)
_AUTHORITY = re.compile(r"Pursuant to .{0,400}?\b40\.\d[^,]{0,160}, (?=[A-Z]|the )")


def stated_purpose(letter: str) -> str:
    """The sentence that best tells it, word for word, with "…" for what is left out; or nothing."""
    paragraphs = (" ".join(p.split()) for p in letter.split("\n\n")[:_OPENING_PARAGRAPHS] if "\t" not in p)
    sentences = [s for p in paragraphs for s in sentences_of(p) if s.count(" ") >= _FEWEST_WORDS - 1]
    plain = [sentence for sentence in sentences if not _FORMALITY.search(sentence)]
    # The opening sentence mostly recites authority and names, so any other that tells as much is better.
    ranked = [s for table in _IN_ORDER_OF_PREFERENCE for s in (*plain[1:], *plain[:1]) if table.search(s)]
    best = next(iter(ranked), None) or next((s for s in plain if _FILES.search(s)), "")
    if authority := _AUTHORITY.match(best):
        best = f"… {best[authority.end() :]}"
    if len(best) > LONGEST_QUOTATION:
        best = f"{best[: best.rfind(' ', 0, LONGEST_QUOTATION)]} …"
    return best
