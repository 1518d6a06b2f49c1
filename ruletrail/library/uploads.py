"""Ingesting files that lie under one name and are known by another."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from ruletrail.ingest.reader import Progress
from ruletrail.library.intake import Arrival, Intake
from ruletrail.library.sources import Given
from ruletrail.model.answers import Ingested


class UploadIntake(Intake):
    """`names` gives each path the name that its sender gave it. That is only ever shown and compared."""

    def __init__(
        self, library: Path, kind: str, given: Given, names: Mapping[str, str], progress: Progress | None
    ) -> None:
        super().__init__(library, kind, given, False, progress)
        self.names = names

    def _unread(
        self,
        paths: Iterable[str | os.PathLike[str]],
        queue: deque[Arrival],
        report: Callable[[Ingested], None],
    ) -> Iterator[tuple[str, bytes]]:
        def named(outcome: Ingested) -> None:
            report(replace(outcome, path=self.names[outcome.path]))

        for _, data in super()._unread(paths, queue, named):
            arrival = queue[-1]
            # Its name, as one on disk would, helps an exhibit to find its letter.
            arrival.path = self.names[arrival.path]
            arrival.source = replace(arrival.source, name=arrival.path)
            self.named.add(arrival.path)
            yield arrival.path, data
