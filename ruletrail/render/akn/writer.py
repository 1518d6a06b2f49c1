"""A rule or a book as an Akoma Ntoso act.

It is made from the answer itself, whose dates and sources a Report has only as words.
"""

from collections.abc import Sequence

from ruletrail.model.answers import Book
from ruletrail.model.errors import UsageError
from ruletrail.model.rules import RuleVersion, Status
from ruletrail.model.text.numbers import is_number
from ruletrail.render.akn.meta import identify, trace
from ruletrail.render.akn.text import add_provisions, add_remark
from ruletrail.render.akn.xml import Element, add, root, serialise
from ruletrail.render.report import Links, Note, caveats
from ruletrail.render.reports.book import book_facts, book_title, chapters, cross_references, rule_anchors
from ruletrail.render.reports.current_through import currency_line
from ruletrail.render.reports.phrases import rule_heading
from ruletrail.render.reports.rule import rule_parts, warnings


def write_akn(answer: RuleVersion | Book) -> bytes:
    document = root()
    act = add(
        document, "act", name="rulebook" if isinstance(answer, Book) else "rule", contains="singleVersion"
    )
    meta, preface, body = (add(act, tag) for tag in ("meta", "preface", "body"))
    if isinstance(answer, Book):
        if len({version.exchange for version in answer.rules}) > 1:
            raise UsageError("An Akoma Ntoso document holds one exchange's rules. Say which with --exchange.")
        rules, exchange = answer.rules, answer.exchange_name or answer.exchange
        identify(meta, answer.exchange, f"rulebook {answer.chapter or ''}", answer.as_of)
        add(add(preface, "p"), "docTitle", book_title(answer))
        facts = (Note(f"{label}: {value}") for label, value in book_facts(answer).items)
        for note in (*facts, *caveats(answer.caveats)):
            add_remark(preface, note)
    else:
        rules, exchange = (answer,), answer.exchange
        identify(meta, answer.exchange, answer.citation, answer.start)
        add(add(preface, "p"), "docTitle", rule_heading(answer))
        add_remark(preface, Note(currency_line(answer.current_through, answer.as_of)))
    anchors = rule_anchors(rules)
    trace(meta, rules, anchors, exchange)
    _body(body, rules, anchors)
    return serialise(document)


def _body(body: Element, rules: Sequence[RuleVersion], anchors: Sequence[str]) -> None:
    links = cross_references(rules, anchors)
    for chapter in chapters(rules, anchors):
        parent = add(body, "chapter", eId=chapter.anchor) if chapter.number else body
        if chapter.number:
            _head(parent, chapter.number, chapter.title)
        for version, anchor in chapter.rules:
            _rule(parent, version, anchor, links)
    if not rules:
        add_remark(
            add(add(body, "hcontainer", name="empty"), "content"), Note("No rule is known on this day.")
        )


def _rule(parent: Element, version: RuleVersion, anchor: str, links: Links) -> None:
    status = "unknown" if version.status is Status.UNKNOWN else "" if version.complete else "incomplete"
    rule = add(parent, "rule", eId=anchor, period=f"#period-{anchor}", status=status)
    if is_number(version.rule):
        _head(rule, version.rule, version.title)
    else:
        _head(rule, "", version.title or version.rule)
    closing = [part for part in rule_parts(version) if isinstance(part, Note)]
    add_provisions(rule, version.blocks, links, warnings(version), closing)


def _head(element: Element, number: str, title: str) -> None:
    for tag, text in (("num", number), ("heading", title)):
        if text:
            add(element, tag, text)
