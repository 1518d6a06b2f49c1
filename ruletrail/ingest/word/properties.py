"""A Word file's custom properties."""

from ruletrail.ingest.file import File
from ruletrail.ingest.workers.job import run


def custom_properties(data: bytes, name: str) -> dict[str, str]:
    return run(name, data, _read)


def _read(file: File) -> dict[str, str]:
    from ruletrail.ingest.word.package import Package

    return Package(file.data, file.name).properties()
