"""Markdown, plain text and HTML, told apart by their content."""

import re

from ruletrail.ingest.read.grouped_findings import grouped
from ruletrail.ingest.read.html.reader import read_html
from ruletrail.ingest.read.text.decode import decode, garbled
from ruletrail.ingest.read.text.inline import Pen, tag_marks
from ruletrail.ingest.read.text.lost_breaks import close_up_double_spacing, join_word_lines, restore_breaks
from ruletrail.ingest.read.text.markdown import MarkdownReader
from ruletrail.ingest.read.text.page_furniture import PAGE_BREAK, take_page_furniture
from ruletrail.ingest.read.text.reflow import join_split_paragraphs, place_footnotes
from ruletrail.ingest.read.unread import furniture_findings, unread_findings
from ruletrail.model.document import Document, Medium
from ruletrail.model.errors import NoTextError
from ruletrail.model.findings import Finding, FindingKind, Severity
from ruletrail.model.text.blocks import Block

_HTML = re.compile(r"<(?:!doctype html|\?xml|html|head|body|meta|style|title)\b", re.IGNORECASE)
_FRAGMENT = re.compile(r"<(?:p|div|h[1-6]|table|section|article|ol|ul|center|pre)[\s>]", re.IGNORECASE)
_FRONT_MATTER = re.compile(r"---\n(?:[\w-]+:.*\n)(?:[\w -].*\n){0,200}?---\n")


def read_text(data: bytes, name: str) -> Document:
    """The file's blocks, with underlines and strikes as drawn and only outright markup as marks."""
    source = decode(data, name)
    own = "<!-- ruletrail" in source  # one of our drafts
    text = _without_comments(source).strip("\n")
    left_open: list[str] = []
    blocks: list[Block]
    furniture: list[Block] = []
    findings: tuple[Finding, ...] = ()
    if _is_html(text.strip()):
        blocks, furniture, unread, findings = read_html(text.replace(PAGE_BREAK, " "), name)
    else:
        front = _FRONT_MATTER.match(text)
        tagged, left_open = tag_marks(text[front.end() if front else 0 :])
        if not own:
            tagged, furniture, findings = _as_written(tagged, name)
        exact = own or "{++" in text or "{--" in text
        reader = MarkdownReader(tagged.replace(PAGE_BREAK, "\n\n"), name, exact)
        blocks = list(reader.blocks()) if exact else join_split_paragraphs(reader.blocks())
        left_open += reader.pen.left_open
        unread = reader.pen.unread
    blocks = place_footnotes(blocks)
    if not blocks:
        raise NoTextError(f"{name} holds no text.")
    findings += unread_findings(unread) + furniture_findings(furniture)
    findings += grouped(
        "An addition or deletion lacks its opening or closing mark, so a change may be misread.",
        [(passage, None) for passage in left_open],
    )
    findings += grouped(
        "Some characters are garbled. Save the file again from its source, as UTF-8.",
        [(passage, None) for passage in garbled(text, data)],
        kind=FindingKind.UNREADABLE,
    )
    return Document(name, Medium.TEXT, tuple(blocks), furniture=tuple(furniture), findings=findings)


def _as_written(text: str, name: str) -> tuple[str, list[Block], tuple[Finding, ...]]:
    """The text with a converter's damage to its lines undone, its furniture, and any doubt that is left."""
    text, is_guessed = restore_breaks(join_word_lines(text))
    text, lines = take_page_furniture(text)
    furniture = [Block(spans=Pen(line, name).spans(line)) for line in lines]
    doubt = Finding(
        FindingKind.UNREADABLE,
        Severity.WARNING,
        "This text has lost its line breaks, so its rules were divided by their numbers and wording. "
        "Check where each heading and paragraph ends, or give the PDF or Word file.",
    )
    return close_up_double_spacing(text), furniture, (doubt,) * is_guessed


def _is_html(text: str) -> bool:
    if _HTML.match(text):
        return True
    # Markdown can also begin with a tag, but then has paragraphs that stand in none.
    return bool(_FRAGMENT.match(text)) and not re.search(r">[ \t]*\n[ \t]*\n[^<\s]", text)


def _without_comments(text: str) -> str:
    if _HTML.match(text.lstrip()):
        return text  # where Word's style sheet stands in a comment
    kept, at = [], 0
    while (start := text.find("<!--", at)) >= 0 and (end := text.find("-->", start)) >= 0:
        is_escaped = text[start - 1 : start] == "\\"
        kept.append(text[at : start + 4 if is_escaped else start])
        at = start + 4 if is_escaped else end + 3
    return "".join(kept) + text[at:]
