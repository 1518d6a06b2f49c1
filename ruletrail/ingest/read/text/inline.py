"""Markdown inside one paragraph or cell: emphasis, escapes, links, tags and marks."""

import re
from collections import Counter
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.token import Token

from ruletrail.ingest.read.grouped_findings import Place
from ruletrail.ingest.read.html.css import declarations
from ruletrail.ingest.read.html.tags import MARK_TAGS, STYLE_TAGS, look_inside
from ruletrail.ingest.read.limits import MAX_NESTING
from ruletrail.ingest.read.run_style import Look
from ruletrail.ingest.read.spacing import single_spaced
from ruletrail.ingest.read.unread import Surroundings
from ruletrail.model.errors import InputError
from ruletrail.model.text.blocks import Mark, Span, Style

# Marks may cross paragraphs, cells and emphasis, which Markdown's own do not. So they are paired over
# the whole file first, and each is rewritten as a tag.
_DELIMITER = re.compile(r"\\.|\{\+\+|\+\+\}|\{--|--\}|\{~~|~~\}|~>|\{==|==\}|\{>>|<<\}|~~|\n[ \t]*\n")
_CRITIC = {
    "{++": ("++}", "<ins>", "</ins>"),
    "{--": ("--}", "<del>", "</del>"),
    "{~~": ("~~}", "<del>", "</ins>"),
    "{==": ("==}", "<mark>", "</mark>"),
    "{>>": ("<<}", "", ""),
}
_OPENER_OF = {closer: opener for opener, (closer, _, _) in _CRITIC.items()}
_TAG = re.compile(r"<(/?)([a-z]+)((?:\s[^<>]{0,500})?)/?>", re.IGNORECASE)
_ATTRIBUTE = re.compile(r"""([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))""")
_PARAGRAPH_TAGS = ("p", "div", "li", "ul", "ol", "center")
_LITERAL_STAR = re.compile(r"(?<=[\d)])\*(?=[\d(])")  # 5*3*2
_NOTE = re.compile(r"(?<!\\)\[\^([\w*-]{1,20})\]")
_PANDOC_UNDERLINE = re.compile(r"(?<!\\)\[((?:[^\[\]\\]|\\.){1,5000})\]\{\.(?:underline|ul)\}")
_PICTURE = re.compile(r"(?<!\\)(?:!\[[^\[\]]{0,500}\]\([^()]*\)|<img\s[^<>]*>)")
_MARKUP = re.compile(r"[\\*_<&\[\n]")


def tag_marks(text: str) -> tuple[str, list[str]]:
    """The text with tags for its CriticMarkup and ~~strikes~~, and the passages where one is left open."""
    edits: list[tuple[int, int, str]] = []
    opened: dict[str, re.Match[str]] = {}
    strays = []
    for found in _DELIMITER.finditer(text):
        sign = found[0]
        if sign == "~~" and sign in opened:
            edits += [(*opened.pop(sign).span(), "<s>"), (*found.span(), "</s>")]
        elif sign in _CRITIC or sign == "~~" or (sign == "~>" and "{~~" in opened):
            strays += [opened[sign]] if sign in opened else []
            opened[sign] = found
        elif sign in _OPENER_OF and _OPENER_OF[sign] in opened:
            opener = opened.pop(_OPENER_OF[sign])
            _, start, end = _CRITIC[opener[0]]
            if sign == "~~}":
                arrow = opened.pop("~>", None)
                edits += [(*arrow.span(), "</del><ins>")] if arrow else []
                end = end if arrow else "</del>"
            if sign == "<<}":  # a comment
                edits.append((opener.start(), found.end(), ""))
            else:
                edits += [(*opener.span(), start), (*found.span(), end)]
        elif sign in ("++}", "--}"):
            strays.append(found)
        elif sign[0] == "\n" and "~~" in opened:
            strays.append(opened.pop("~~"))
    parts, at = [], 0
    for first, last, tag in sorted(edits):
        if first >= at:
            parts += [text[at:first], tag]
            at = last
    strays = sorted([*strays, *opened.values()], key=re.Match.start)
    return "".join(parts) + text[at:], [text[max(s.start() - 30, 0) : s.end() + 40] for s in strays]


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark").disable("backticks")
    parser.normalizeLinkText = lambda url: url  # type: ignore[method-assign,assignment]
    return parser


class Pen:
    """Reads paragraphs and cells in order, remembering the tags that are open from one to the next."""

    def __init__(self, text: str, name: str) -> None:
        self._name = name
        self._open: list[tuple[str, dict[str, str]]] = []
        self._look = Look()
        counts: Counter[str] = Counter()
        for closing, tag, _ in _TAG.findall(text):
            counts[tag.lower()] += -1 if closing else 1
        self._unbalanced = {tag for tag, count in counts.items() if count > 0}
        self.left_open: list[str] = []
        self.unread: list[Place] = []
        self._around = Surroundings()

    @property
    def mark(self) -> Mark:
        return self._look.mark

    def spans(self, source: str) -> tuple[Span, ...]:
        self._around.add(_PICTURE.sub("", source))
        if _PICTURE.search(source) and not self._around.expects_picture:
            self.unread.append(self._around.place("a picture"))
        if not _MARKUP.search(source):
            return single_spaced([self._look.span(source)])
        source = _PANDOC_UNDERLINE.sub(
            r"<u>\1</u>", _NOTE.sub(r"<sup>\1</sup>", _LITERAL_STAR.sub(r"\\*", source))
        )
        spans = []
        for token in _parser().parseInline(source)[0].children or ():
            if text := self._read(token):
                spans.append(self._look.span(text))
        # A tag that the file never closes ends with its paragraph.
        for tag in [tag for tag, _ in self._open if tag in self._unbalanced]:
            self._close(tag)
            if tag in MARK_TAGS or STYLE_TAGS[tag] & (Style.UNDERLINE | Style.STRIKE):
                self.left_open.append(source[:70])
        return single_spaced(spans)

    def _read(self, token: Token) -> str:
        if token.type == "html_inline":
            return self._read_tag(token.content)
        if token.nesting > 0:
            self._push(token.tag, {"href": ""})
        elif token.nesting < 0:
            self._close(token.tag)
        return {"hardbreak": "\n", "softbreak": " ", "image": ""}.get(token.type, token.content)

    def _read_tag(self, source: str) -> str:
        found = _TAG.fullmatch(source)
        tag = found[2].lower() if found else ""
        if tag == "br" or tag in _PARAGRAPH_TAGS:
            return "\n" if tag == "br" or (found and found[1]) else ""
        if not found or (tag not in MARK_TAGS and tag not in STYLE_TAGS):
            return "" if source.startswith("<!--") or tag == "img" else source  # "<Member name>" is text
        if found[1]:
            self._close(tag)
        else:
            self._push(tag, {name.lower(): "".join(value) for name, *value in _ATTRIBUTE.findall(found[3])})
        return ""

    def _push(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self._open) >= MAX_NESTING:
            raise InputError(f"{self._name} nests its tags more than {MAX_NESTING} deep.")
        self._open.append((tag, attributes))
        self._look = look_inside(self._look, tag, attributes, declarations(attributes.get("style", "")))

    def _close(self, tag: str) -> None:
        tags = [name for name, _ in self._open]
        if tag in tags:
            del self._open[len(tags) - 1 - tags[::-1].index(tag)]
            still_open, self._open, self._look = self._open, [], Look()
            for name, attributes in still_open:
                self._push(name, attributes)
