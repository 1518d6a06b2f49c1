"""Writing output files: whole or not at all, and never over an input."""

import os
import re
import stat
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ruletrail.model.errors import InputError, UsageError

TRIES = 10  # to move a file into place; on Windows, a virus scanner or a reader holds it for a moment
PAUSE = 0.1  # seconds between them

_IN_USE = (5, 32, 33)  # Windows' codes for a file that is open elsewhere; 5 also means read-only
_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f]')
_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[0-9¹²³]) *(\.|$)", re.IGNORECASE)


def portable_name(name: str) -> str:
    """A name that Windows takes too. It keeps some for devices, whatever their ending."""
    name = _FORBIDDEN.sub("_", name).rstrip(". ") or "_"
    return f"_{name}" if _DEVICE.match(name) else name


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
            _move(partial, target)
        finally:
            with suppress(OSError):
                partial.chmod(stat.S_IWRITE)  # Windows does not delete a read-only file
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise _unwritten(path, error) from None


def write_folder(folder: Path, files: Iterable[tuple[str, bytes]]) -> int:
    """A new folder that appears with all its files or not at all. Returns how many there are."""
    import shutil

    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise UsageError(f"{folder} already exists. Name a new or empty folder.")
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
        _move(partial, target)
    except OSError as error:
        raise _unwritten(folder, error) from None
    finally:
        shutil.rmtree(partial, ignore_errors=True)
    return count


def _move(partial: Path, target: Path) -> None:
    for tries_left in reversed(range(TRIES)):
        try:
            partial.replace(target)
            return
        except OSError as error:
            if not (tries_left and _is_in_use(error)):
                raise
        time.sleep(PAUSE)


def _is_in_use(error: OSError) -> bool:
    return getattr(error, "winerror", None) in _IN_USE


def _unwritten(path: Path, error: OSError) -> InputError:
    if _is_in_use(error):
        return InputError(
            f"{path} cannot be written: it is open in another program, or read-only. "
            "Close it there, or choose another name."
        )
    return InputError(f"{path} cannot be written: {error.strerror or error}.")


def _partial_name(target: Path) -> Path:
    return target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.partial")
