"""The library as it would be with a filing in it that is not to be stored."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ruletrail.ingest.reader import Progress, read_bytes
from ruletrail.library.store import database
from ruletrail.library.store.database import Connection
from ruletrail.library.store.filings import files_of
from ruletrail.library.store.sources import FILING, Given
from ruletrail.library.update.corrections import new_correction, record
from ruletrail.library.update.incoming import Batch, arrive
from ruletrail.library.update.storing import store, understand


@contextmanager
def trial(
    library: Path, paths: Iterable[str | os.PathLike[str]], given: Given, progress: Progress | None
) -> Iterator[tuple[Connection, list[str]]]:
    """The library with these files ingested, and the keys of their filings. All of it is then undone.

    Where the library has a filing with the same number, a whole one among these files stands in for it.
    """
    arrivals = [arrive(Path(path), FILING, given) for path in paths]
    for arrival in arrivals:
        document = read_bytes(
            arrival.data, arrival.source.name, convention=given.convention, progress=progress
        )
        understand(arrival, document)
    batch = Batch()
    with database.scratch(library) as db:
        for arrival in sorted(arrivals, key=lambda arrival: not arrival.has_letter):
            store(db, arrival, batch)
        owners = list(dict.fromkeys(batch.owners.values()))
        tried = {arrival.source.sha256 for arrival in arrivals}
        others = [file for owner in owners for file in files_of(db, owner) if file not in tried]
        has_rules = any(arrival.filing and arrival.filing.amendments for arrival in arrivals)
        if others and has_rules and any(arrival.has_letter for arrival in arrivals):
            record(db, others, new_correction("remove", "", "", "On trial.", "ruletrail"))
        yield db, owners
