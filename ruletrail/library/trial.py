"""The library as it would be with a filing in it that is not to be stored."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ruletrail.ingest.reader import Progress, read_bytes
from ruletrail.library import database
from ruletrail.library.arrivals import Arrival, Batch, arrive
from ruletrail.library.corrections import new_correction, record
from ruletrail.library.database import Connection
from ruletrail.library.filings import files_of
from ruletrail.library.sources import FILING, Given
from ruletrail.library.storing import store, understand


@contextmanager
def trial_of_files(
    library: Path, paths: Iterable[str | os.PathLike[str]], given: Given, progress: Progress | None
) -> Iterator[tuple[Connection, list[str]]]:
    with trial(library, [arrive(Path(path), FILING, given) for path in paths], progress) as tried:
        yield tried


@contextmanager
def trial(
    library: Path, arrivals: Sequence[Arrival], progress: Progress | None = None
) -> Iterator[tuple[Connection, list[str]]]:
    """The library with these files ingested, and the keys of their filings. All of it is then undone.

    Where the library has a filing with the same number, these files stand in for its own.
    """
    for arrival in arrivals:
        source = arrival.source
        understand(
            arrival,
            read_bytes(arrival.data, source.name, convention=source.given.convention, progress=progress),
        )
    batch = Batch()
    with database.scratch(library) as db:
        for arrival in sorted(
            arrivals, key=lambda arrival: not (arrival.filing and arrival.filing.letter.text)
        ):
            store(db, arrival, batch)
        owners = list(dict.fromkeys(batch.owners.values()))
        tried = {arrival.source.sha256 for arrival in arrivals}
        whole = all(a.filing and a.filing.amendments for a in arrivals) and any(
            a.filing and a.filing.letter.text for a in arrivals
        )
        others = [file for owner in owners for file in files_of(db, owner) if file not in tried]
        if others and whole:
            record(db, others, new_correction("remove", "", "", "On trial.", "ruletrail"))
        yield db, owners
