"""Reads a filing's cover letter."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from ruletrail.ingest.parse.letter.annexed import annexed_statements
from ruletrail.ingest.parse.letter.cover_sheet import read_cover_sheet
from ruletrail.ingest.parse.letter.dates.contract_months import month_limits
from ruletrail.ingest.parse.letter.dates.effective import find_effective
from ruletrail.ingest.parse.letter.dates.explanations import is_about_another
from ruletrail.ingest.parse.letter.dates.scopes import in_context
from ruletrail.ingest.parse.letter.exchanges import find_exchange
from ruletrail.ingest.parse.letter.filers import exchanges_of, find_filers
from ruletrail.ingest.parse.letter.head import find_filed, split_head, tidy_subject
from ruletrail.ingest.parse.letter.named_rules import Named, Role, name_rules
from ruletrail.ingest.parse.letter.notices import find_notices
from ruletrail.ingest.parse.letter.parts import FILES, Parts, Passage, find_parts, passage
from ruletrail.ingest.parse.letter.routes import find_regulations
from ruletrail.ingest.parse.letter.sentences import (
    LONGEST,
    OF_CHANGES,
    Sentence,
    dating_tables,
    split_sentences,
)
from ruletrail.ingest.parse.letter.submissions import find_part, find_submission
from ruletrail.ingest.parse.letter.terse import TELLS, is_redline
from ruletrail.model.document import Document
from ruletrail.model.filing import Letter
from ruletrail.model.part40.routes import EMERGENCY, WEEKLY
from ruletrail.model.text.blocks import Block, Mark
from ruletrail.model.text.dates import DATE
from ruletrail.model.text.numbers import is_number
from ruletrail.model.text.patterns import Patterns, Row

_TITLE_BLOCKS = 8  # an exhibit on its own names its filing in its first lines, or not at all
_TITLE_LENGTH = 160  # characters: anything longer is prose, which names other exchanges too

_PROSE = re.compile(r" (?:shall|may|is|are|means) ")
_DATE_FIELD = re.compile(  # in a letter that is only a form, its date may come after the effective date
    rf"(?:^|\b(?:filing|submission) )(?:date(?:d| filed)?|filed|submitted):?\s({DATE})", re.I | re.M
)
_COMMENTS = Patterns(
    Row(r"opportunity to (?:\w+ ){0,3}comment", "We welcome the opportunity to comment"),
    Row(r"comment letter|\bcomments? (?:on|in response to) the", "Comments on the proposal"),
    Row(r"\bRIN\b", "RIN 3038-AA00"),
)
_OTHER_BUSINESS = Patterns(
    Row(r"^\W*(?:FOIA|Freedom of Information)", "FOIA Request"),
    Row(
        r"^\W*(?:(?:request|petition) for (?:FOIA )?)?confidential treatment",
        "Petition for Confidential Treatment",
    ),
    Row(r"no-action", "Request for No-Action Relief"),
)
_CERTIFIES = Patterns(
    Row(
        r"\b(?:self[- ]?certifies|hereby (?:self[- ]?)?certif(?:y|ies)|certifies that)\b",
        "LFX hereby certifies",
    ),
    flags=0,
)


def read_letter(document: Document) -> tuple[Letter, int]:
    """What the letter says, and the index of the first block after it: 0 if there is no letter."""
    furniture = "\n".join(passage(block).text for block in document.furniture)
    parts = find_parts(document.blocks)
    if not parts:
        return _without_letter(document, furniture), 0
    letter = _read(parts, furniture, document.blocks[parts.end :])
    # A request for confidential treatment is often bound in ahead of the filing's own letter.
    if _OTHER_BUSINESS.search(letter.subject) and (second := find_parts(document.blocks[parts.end :])):
        return _read(second, furniture, document.blocks[parts.end + second.end :]), parts.end + second.end
    return letter, parts.end


def is_rule_filing(letter: Letter) -> bool:
    """False for a comment letter or other correspondence, even one that cites Part 40, and for no letter."""
    if _OTHER_BUSINESS.search(letter.subject) or _COMMENTS.search(f"{letter.subject} {letter.text[:1000]}"):
        return bool(letter.regulations and _CERTIFIES.search(letter.text))
    changes = letter.named_rules or letter.named_chapters
    files = letter.submission and (FILES.search(letter.text) or TELLS.search(letter.text))
    return bool(letter.regulations or letter.notices or changes or files)


def _read(parts: Parts, furniture: str, exhibits: Sequence[Block]) -> Letter:
    letter = _read_body(parts, furniture, tuple(dating_tables(exhibits)))
    return replace(letter, annexed=annexed_statements(letter, exhibits))


@lru_cache(maxsize=1)  # a letter is read before the file's marks are known and after, and seldom has any
def _read_body(parts: Parts, furniture: str, tables: tuple[Passage, ...]) -> Letter:
    text = "\n\n".join(item.text for item in parts.body)
    # A redline printed in the letter is rule text: its dates and citations are not the letter's.
    body = split_sentences([*(p for p in parts.body if not _deletes(p.block)), *tables])
    cover = read_cover_sheet(parts.head)
    printed, above = split_head(cover.rest)
    submission = find_submission(cover.rest, printed, text, furniture) or cover.number
    subject = tidy_subject(printed, submission)
    dated = "\n".join(_DATE_FIELD.findall(text))
    filed = next(filter(None, map(find_filed, (above, parts.signature, furniture, dated))), None)
    filers = find_filers(body, (parts.signature, subject, above, furniture), submission)
    # With no subject, a short head may name the route. A cover sheet lists them all.
    title = printed or (above if above.count("\n") < _TITLE_BLOCKS and "\t" not in above else "")
    regulations = find_regulations(" ".join(title.split()), body, filed, cover.route)
    reports = WEEKLY in regulations or EMERGENCY in regulations
    sentences = [Sentence(subject[:LONGEST], body[0].page if body else None, -1, OF_CHANGES), *body]
    if cover.rules:
        sentences.append(Sentence(f"Rules {cover.rules}", paragraph=-1, lead=OF_CHANGES))
    named = name_rules(sentences, filers, submission, reports=reports)
    cited = [item for items in [*named[1:], named[0]] for item in items]
    letter = Letter(
        exchanges=exchanges_of(filers, submission),
        submission=submission,
        part=find_part(parts.head),
        filed=filed,
        regulations=regulations,
        subject=subject,
        named_rules=_numbers([n for n in cited if n.changed]),
        mentioned_rules=_numbers(cited),
        new_rules=_whole(cited, Role.NEW),
        repealed_rules=_whole(cited, Role.REPEALED),
        named_chapters=_numbers([n for n in cited if n.changed], chapters=True),
        new_chapters=_whole(cited, Role.NEW, chapters=True),
        repealed_chapters=_whole(cited, Role.REPEALED, chapters=True),
        notices=find_notices(sentences, submission, filed, amends=any(n.changed for n in cited)),
        text=text,
        closing=parts.signature,
    )
    own = [
        c for c in in_context(sentences, named) if not is_about_another(c.sentence.text, submission, filers)
    ]
    dates = find_effective(letter, own, named, reports=reports, intended=cover.intended)
    # To give a rule its own date is to say that it changes.
    dated_rules = (rule for d in dates for rule in (*d.rules, *(p.rule for p in d.provisions)))
    return replace(
        letter,
        dates=dates,
        month_limits=month_limits(own),
        named_rules=tuple(dict.fromkeys([*letter.named_rules, *filter(is_number, dated_rules)])),
        named_chapters=tuple(
            dict.fromkeys([*letter.named_chapters, *(c for d in dates for c in d.chapters)])
        ),
    )


def _deletes(block: Block) -> bool:
    return any(span.mark is Mark.DELETED for span in block.all_spans) and is_redline(block)


def _numbers(cited: Sequence[Named], *, chapters: bool = False) -> tuple[str, ...]:
    return tuple(
        dict.fromkeys(x for n in cited if n.citation.chapter is chapters for x in n.citation.numbers)
    )


def _whole(cited: Sequence[Named], role: Role, *, chapters: bool = False) -> tuple[str, ...]:
    """Those cited in a role without a provision: to add Rule 5(c) is not to add Rule 5."""
    wanted = [n.citation for n in cited if n.role is role and n.citation.chapter is chapters]
    return tuple(dict.fromkeys(number for citation in wanted for number in citation.whole))


def _without_letter(document: Document, furniture: str) -> Letter:
    lines = [line for block in document.blocks[:_TITLE_BLOCKS] for line in passage(block).text.splitlines()]
    short = [line for line in lines if len(line) <= _TITLE_LENGTH and not _PROSE.search(line)]
    titles = "\n".join([*short, furniture])
    submission = find_submission(titles)
    exchange = find_exchange(titles, submission)
    exchanges = (exchange,) if exchange else exchanges_of([], submission)
    return Letter(exchanges=exchanges, submission=submission, part=find_part(titles) if submission else None)
