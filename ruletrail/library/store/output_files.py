"""Writing output files: whole or not at all, and never over an input."""

import os
from collections.abc import Iterable
from pathlib import Path

from ruletrail.model.errors import InputError, UsageError


def refuse_inputs(path: Path, inputs: Iterable[Path]) -> None:
    if not path.exists():
        return
    for other in inputs:
        if other.exists() and path.samefile(other):
            raise UsageError(
                f"{path} is an input, and is not overwritten. Choose another name for the output."
            )


def write_whole(path: Path, data: bytes) -> None:
    """A reader sees the old file or the new, whenever this is cut short."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a pipe or a device cannot be replaced
            return
        target = path.resolve()
        partial = _partial_name(target)
        try:
            with partial.open("xb") as file:
                if target.exists():
                    partial.chmod(target.stat().st_mode)
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror or error}.") from None


def write_folder(folder: Path, files: Iterable[tuple[str, bytes]]) -> int:
    """A new folder that appears with all its files or not at all. Returns how many there are."""
    import shutil

    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise UsageError(f"{folder} exists already. Name a new or empty folder.")
    target = folder.resolve()
    partial = _partial_name(target)
    count = 0
    try:
        partial.mkdir()
        for name, data in files:
            (partial / name).parent.mkdir(parents=True, exist_ok=True)
            (partial / name).write_bytes(data)
            count += 1
        if target.exists():
            target.rmdir()
        partial.rename(target)
    except OSError as error:
        raise InputError(f"{folder} cannot be written: {error.strerror or error}.") from None
    finally:
        shutil.rmtree(partial, ignore_errors=True)
    return count


def _partial_name(target: Path) -> Path:
    return target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.partial")
