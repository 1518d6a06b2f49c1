"""A Word file's custom properties."""

from ruletrail.ingest.read.open_file import File
from ruletrail.ingest.read.workers.job import run


def custom_properties(data: bytes, name: str) -> dict[str, str]:
    return run(name, data, _read)


def _read(file: File) -> dict[str, str]:
    from ruletrail.ingest.read.word.package import Package

    return Package(file.data, file.name).properties()
