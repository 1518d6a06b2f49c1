"""Markdown, plain text and HTML, told apart by their content."""

import re

from ruletrail.ingest.read.grouped_findings import grouped
from ruletrail.ingest.read.text.decode import decode, garbled
from ruletrail.ingest.read.text.html import read_html
from ruletrail.ingest.read.text.inline import tag_marks
from ruletrail.ingest.read.text.markdown import MarkdownReader
from ruletrail.ingest.read.text.reflow import join_split_paragraphs, place_footnotes
from ruletrail.model.document import Document, Medium
from ruletrail.model.errors import InputError
from ruletrail.model.findings import FindingKind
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
    if _is_html(text.strip()):
        blocks = read_html(text, name)
    else:
        front = _FRONT_MATTER.match(text)
        tagged, left_open = tag_marks(text[front.end() if front else 0 :])
        exact = own or "{++" in text or "{--" in text
        reader = MarkdownReader(tagged, name, exact)
        blocks = list(reader.blocks()) if exact else join_split_paragraphs(reader.blocks())
        blocks = place_footnotes(blocks)
        left_open += reader.pen.left_open
    if not blocks:
        raise InputError(f"{name} holds no text.")
    findings = grouped(
        "A mark is opened and not closed, or closed and not opened, so a change may be misread.",
        [(passage, None) for passage in left_open],
    )
    findings += grouped(
        "Some characters are garbled. Save the file again from its source, as UTF-8.",
        [(passage, None) for passage in garbled(text)],
        kind=FindingKind.UNREADABLE,
    )
    return Document(name, Medium.TEXT, tuple(blocks), findings=findings)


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
