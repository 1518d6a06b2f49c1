"""Small builders, so that a test reads as an example."""

import re
from dataclasses import replace
from textwrap import dedent

from ruletrail.model.document import Document, Medium
from ruletrail.model.text.blocks import Block, Cell, Kind, Style
from ruletrail.model.text.critic_markup import from_critic, to_critic


def blocks(text):
    """Blocks from CriticMarkup: blank lines part paragraphs, "# " starts a heading, tabs part cells."""
    found = []
    for chunk in re.split(r"\n\s*\n", dedent(text).strip("\n")):
        if "\t" in chunk:
            for index, line in enumerate(chunk.splitlines()):
                cells = tuple(Cell(from_critic(cell)) for cell in line.split("\t"))
                found.append(Block(Kind.ROW, cells=cells, starts_table=index == 0))
        elif chunk.startswith("# "):
            spans = tuple(replace(span, style=Style.BOLD) for span in from_critic(chunk[2:].strip()))
            found.append(Block(Kind.HEADING, spans))
        elif chunk.strip():
            found.append(Block(spans=from_critic(chunk.strip())))
    return tuple(found)


def document(text, name="sample.md"):
    return Document(name, Medium.TEXT, blocks(text))


def marked(found):
    """Each block as a line of CriticMarkup, with tabs between cells."""
    return ["\t".join(to_critic(c.spans) for c in b.cells) if b.cells else to_critic(b.spans) for b in found]
