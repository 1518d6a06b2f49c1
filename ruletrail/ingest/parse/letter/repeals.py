"""Whether a letter itself repeals a rule: only a statement that this filing does so counts."""

import re

from ruletrail.ingest.parse.letter.citations import Citation
from ruletrail.ingest.parse.letter.sentences import OF_CHANGES, Sentence
from ruletrail.model.text.dates import DATE
from ruletrail.model.text.patterns import Patterns, Row

_INTRODUCTIONS = Patterns(
    Row(r"(?:Pursuant to|Under|In accordance with) [^;]{1,400}?, ", "Pursuant to Regulation 40.6(a), "),
    Row(
        rf"(?:Effective|On|As of|Beginning) [^;]{{0,40}}?(?:{DATE}|immediately)[^;]{{0,160}}?, ",
        "Effective May 1, 2026, ",
    ),
    Row(r"(?:By|In|With|Through|As part of) th(?:is|ese) \w+,? ", "By this submission, "),
    Row(
        r"(?:In addition|As a result|As such|In particular|At the same time|For th\w+ reasons?"
        r"|To that end),? ",
        "In addition, ",
    ),
    Row(
        r"(?:[A-Z][a-z]+ly|First|Second|Third|Next|Last|Also|Further|Furthermore|Moreover|Therefore|Thus),? ",
        "Accordingly, ",
    ),
    Row(
        r"(?:Because|Since|As|Given|In connection with|In light of|To) [^;]{1,200}?, ",
        "Because it is obsolete, ",
    ),
    flags=0,
)
_OPENING = rf"^{_INTRODUCTIONS.pattern}{{0,3}}"
_ACTORS = Patterns(
    Row(
        r"(?:[Tt]he )?(?:[A-Z][\w.&'-]*,? (?:of |and |the )*){1,12}(?:\([^()]{1,120}\),? )?",
        'Larkspur, LLC ("LFX") ',
    ),
    Row(r"(?:it|we|they) ", "it "),
    Row(
        r"(?:[Tt]he|[Tt]his|[Tt]hese) (?:\w+ ){0,2}(?:amendment|change|revision|submission|filing"
        r"|exchange)s? ",
        "this filing ",
    ),
    flags=0,
)
_ADVERBS = r"(?:(?:hereby|also|further|now|therefore|simultaneously|respectfully) )*"
_TENSE = (
    rf"{_ADVERBS}(?:(?:is|are|will(?: be)?|shall|would|proposes? to|(?:is|are) proposing to|ha(?:s|ve) "
    rf"(?:determined|decided) to) )?{_ADVERBS}"
)
_REPEAL = r"(?:(?:delet|remov|eliminat)(?:e|es|ed|ing)|(?:repeal|rescind)(?:s|ed|ing)?)"
_REPEAL_OF = r"(?:[Dd]eletion|[Rr]emoval|[Rr]epeal|[Ee]limination|[Rr]escission) of"
_FILES = (
    r"(?:(?:self[- ]?)?certif(?:y|ies|ying)|submit(?:s|ting)?|fil(?:es|ing)|notif(?:y|ies|ying)|proposes?"
    r"|(?:amend|adopt|add|renumber|delist|correct)(?:s|ing)?|(?:revis|updat|replac|mak|consolidat)"
    r"(?:e|es|ing)"
    rf"|(?:modif|clarif)(?:y|ies|ying)|{_REPEAL})"
)
_SAYS_IT_ACTS = rf"{_OPENING}{_ACTORS.pattern}(?:\(\w{{1,4}}\) )?{_TENSE}"
_NO_NEW_CLAUSE = r"(?:(?!\b(?:that|which|whether|if|but|not)\b)[^;]|; (?=(?:and )?\()){0,600}?"
# What may stand between the verb and the last rule of its list.
_OBJECT = (
    r"(?:,? (?:the|its|our|current|existing|former|obsolete|related|and|through|to|as well as"
    r"|in (?:its|their) entirety,?|[A-Z\d][\w.'-]*|\([^()]*\)|\"[^\"]*\"))*,? $"
)
_OPERATIVE = Patterns(
    Row(rf"{_SAYS_IT_ACTS}{_REPEAL}{_OBJECT}", "The Exchange is deleting "),
    Row(
        rf"{_SAYS_IT_ACTS}{_FILES}\b{_NO_NEW_CLAUSE}(?:[,:]|;? and|;? \(\w{{1,4}}\)| by) {_TENSE}{_REPEAL}"
        rf"{_OBJECT}",
        "LFX amends Rule 5 and deletes ",
    ),
    Row(
        rf"{_SAYS_IT_ACTS}{_FILES}\b{_NO_NEW_CLAUSE}(?:[\d)]|[Rr]ule(?:book|s)|amendments?|changes?) "
        rf"(?:to|that|which) {_REPEAL}{_OBJECT}",
        "LFX amends its Rulebook to delete ",
    ),
    Row(
        rf"{_SAYS_IT_ACTS}{_FILES}\b{_NO_NEW_CLAUSE} (?:the )?{_REPEAL_OF}{_OBJECT}",
        "LFX certifies the deletion of ",
    ),
    Row(
        rf"{_SAYS_IT_ACTS}{_FILES}\b{_NO_NEW_CLAUSE} that (?:it|the Exchange) {_TENSE}{_REPEAL}{_OBJECT}",
        "LFX notifies you that it is deleting ",
    ),
    Row(
        rf"^The purpose of th\w+ (?:\w+ ){{1,2}}is to {_REPEAL}{_OBJECT}",
        "The purpose of this filing is to delete ",
    ),
    flags=0,
)
_ITEM = re.compile(rf"(?:^|[-:;,] |\band )(?i:{_REPEAL}|{_REPEAL_OF}){_OBJECT}")
_IS_SUBJECT = re.compile(
    rf"(?:{_OPENING}|(?:, and|;|, while) )(?:(?:(?:[Tt]he|[Cc]urrent|[Ee]xisting|Exchange"
    rf"|[A-Z]{{2,}}) ){{0,3}}$|(?:Rule|Chapter)s?{_OBJECT})"
)
_IS_REPEALED = Patterns(
    Row(
        r"\.?,?(?: of the(?: [A-Z][\w']*){1,4})?(?: -|[:;]| "
        r"(?:is|are|was|were|(?:will|shall|would) be|ha(?:s|ve) been)"
        r"(?: (?:also|being|hereby|therefore|now))*) (?:deleted|repealed|removed|eliminated|rescinded)\b",
        " of the Rulebook is hereby deleted",
    )
)
# What may follow the rule, or its verb, and leave the repeal whole and of this filing.
_LEAVES_IT_WHOLE = Patterns(
    Row(r"\.?$|[.;:]| -", "."),
    Row(
        r",? (?:and|as well as|which|because|since|as|so|to|given|due to|together with)\b",
        ", which is obsolete",
    ),
    Row(r", (?:\w+(?:s|ing)|(?:Rule|Chapter)s? |\()", ", adds"),
    Row(r",? (?:in (?:its|their) entirety|in full|entirely)", " in its entirety"),
    Row(r" (?:from|of) (?:the|its) (?:[\w']+ ){0,3}(?:rules|rulebook)", " from the Rulebook"),
    Row(
        rf",? (?:effective|on (?:trade date )?{DATE}|with effect|pursuant to|under|in connection with)",
        ", effective May 1",
    ),
    Row(
        r",? (?:relating|concerning|regarding|governing|(?:en)?titled|that (?:is|are)|\(|\")",
        " concerning fees",
    ),
)
NOT_NOW = Patterns(
    Row(
        r"\b(?:consider(?:s|ed|ing)|may|might|could|declined|decided (?:not|against))\b",
        "It considered deleting",
    ),
    Row(r"\b(?:rather than|instead of)\b", "rather than deleting"),
    Row(
        r"\b(?:later|future|separate|subsequent|another) (?:rule )?(?:filing|submission|certification|date)",
        "in a later filing",
    ),
    Row(r"\b(?:separately|eventually|in the future|in due course|next year)\b", "It will separately delete"),
)
"""Words by which a sentence speaks of a repeal that this filing does not make."""


def repeals(sentence: Sentence, citation: Citation, last: Citation) -> bool:
    """Whether the sentence repeals the rule. `last` is the citation that ends the list in which it stands."""
    text = sentence.text
    before = text[: citation.start]
    if passive := _IS_REPEALED.match(text, last.end):
        is_stated, rest = bool(_IS_SUBJECT.search(before)), passive.end()
    else:
        is_item = (sentence.lead == OF_CHANGES or _introduces_changes(sentence.lead)) and _ITEM.search(before)
        is_stated, rest = bool(is_item or _OPERATIVE.search(before)), last.end
    clause = re.split(r";|, and | and (?=will|intends|plans|may)", text[rest:])[0]
    return is_stated and bool(_LEAVES_IT_WHOLE.match(text, rest)) and not NOT_NOW.search(clause)


def _introduces_changes(lead: str) -> bool:
    return bool(
        re.match(rf"{_SAYS_IT_ACTS}(?:{_FILES}|as follows|(?:do )?the following|:)", lead.replace(":", " :"))
    )
