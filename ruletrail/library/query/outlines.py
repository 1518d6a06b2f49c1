"""How the files of a stored filing are divided, with anchoring and corrections."""

from ruletrail.library.store.database import Connection
from ruletrail.library.store.filings import find_filing
from ruletrail.library.store.interpreter import Interpreter
from ruletrail.model.ledger import Outline


def outlines_of(db: Connection, submission: str, exchange: str | None) -> list[Outline]:
    interpreter = Interpreter(db)
    filing = interpreter.filing(find_filing(db, submission, exchange))
    assert filing
    return [Outline(file.name, interpreter.ledgers[file.sha256], file.sha256) for file in filing.files]
