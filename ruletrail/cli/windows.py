"""What a Unix shell and terminal do for a command, and Windows leaves to it."""

import io
import os
import sys
from pathlib import Path

ON_WINDOWS = os.name == "nt"

_STANDARD_OUTPUT = -11  # STD_OUTPUT_HANDLE
_ESCAPE_CODES = 0x1 | 0x4  # ENABLE_PROCESSED_OUTPUT and ENABLE_VIRTUAL_TERMINAL_PROCESSING


def place_named(name: str) -> Path:
    """With ~ and %VARIABLES% filled in, unless a file has that very name."""
    if not ON_WINDOWS or os.path.lexists(name):
        return Path(name)
    return Path(os.path.expandvars(os.path.expanduser(name)))  # noqa: PTH111 (pathlib refuses ~$a.docx)


def files_named(path: Path) -> list[Path]:
    """The files that * and ? match, or else the path itself. As in Windows, a bracket is no wildcard."""
    if not ON_WINDOWS or not {"*", "?"} & set(str(path)):
        return [path]
    from glob import glob

    found = map(Path, glob(str(path).replace("[", "[[]"), recursive=True))  # noqa: PTH207
    # Word keeps a hidden ~$ file beside each document that is open.
    return sorted(file for file in found if not file.name.startswith("~$")) or [path]


def write_utf8() -> None:
    """Redirected output would be in a legacy code page, which lacks many of a filing's characters."""
    for stream in (sys.stdout, sys.stderr):
        if ON_WINDOWS and isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def shows_colour() -> bool:
    """Whether the terminal obeys escape codes. A Windows console must be asked to, and an old one cannot."""
    if not ON_WINDOWS:
        return True
    import ctypes

    kernel = vars(ctypes)["WinDLL"]("kernel32")  # ctypes has it only on Windows
    kernel.GetStdHandle.restype = ctypes.c_void_p
    console, mode = ctypes.c_void_p(kernel.GetStdHandle(_STANDARD_OUTPUT)), ctypes.c_ulong()
    return bool(
        kernel.GetConsoleMode(console, ctypes.byref(mode))
        and kernel.SetConsoleMode(console, mode.value | _ESCAPE_CODES)
    )
