"""Statements that Part 40 requires and that a filer makes in an attachment instead of its letter."""

from collections.abc import Sequence

from ruletrail.model.filing import Letter
from ruletrail.model.part40.required_statements import missing_statements
from ruletrail.model.text.blocks import Block


def annexed_statements(letter: Letter, attachments: Sequence[Block]) -> str:
    """The words of the attachments that supply what the letter's body lacks."""
    missing = missing_statements(letter.text, letter.regulations, letter.filed)
    if not missing:
        return ""
    text = "\n".join(" ".join(block.text.split()) for block in attachments if not block.marked)
    found = (statement.wording.search(text.replace("’", "'")) for statement, _ in missing)
    return "\n\n".join(match[0] for match in found if match)
