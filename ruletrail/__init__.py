"""From marked-up CFTC rule filings to dated rules, redlines and exhibits.

The names in `__all__` are the public API. Each loads on first use, so importing this package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ruletrail.api import compare, read, save, to_bytes
    from ruletrail.drafting.api import Exhibit, draft, exhibit
    from ruletrail.library.library import Library
    from ruletrail.model.answers import Blame, Book, Change, Comparison, Correction, Hit, Ingested, Review
    from ruletrail.model.document import Document
    from ruletrail.model.errors import InputError, LibraryError, NotFoundError, RuletrailError, UsageError
    from ruletrail.model.filing import Filing
    from ruletrail.model.findings import Finding
    from ruletrail.model.rules import RuleVersion
    from ruletrail.model.text.blocks import Block, Mark, Span

__version__ = "0.1.0"
__all__ = [
    "Blame", "Block", "Book", "Change", "Comparison", "Correction", "Document", "Exhibit", "Filing",
    "Finding", "Hit", "Ingested", "InputError", "Library", "LibraryError", "Mark", "NotFoundError", "Review",
    "RuleVersion", "RuletrailError", "Span", "UsageError", "compare", "draft", "exhibit", "read", "save",
    "to_bytes",
]  # fmt: skip

_HOMES = (
    "model.errors", "model.text.blocks", "model.rules", "library.library", "api", "model.findings",
    "model.document", "model.filing", "model.answers", "drafting.api",
)  # fmt: skip

if not TYPE_CHECKING:  # so that a type checker still reports a misspelt name

    def __getattr__(name: str) -> object:
        for home in _HOMES if name in __all__ else ():
            if found := vars(import_module(f"ruletrail.{home}")).get(name):
                return found
        raise AttributeError(f"module 'ruletrail' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
