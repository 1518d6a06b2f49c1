"""The Tesseract program, given lines of text one by one."""

import io
import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from ruletrail.ingest.read.limits import MAX_SECONDS
from ruletrail.ingest.read.scan.ink.pixels import Grey
from ruletrail.ingest.read.scan.ocr.lexicon import Lexicon, load
from ruletrail.model.errors import InputError

TIME_LIMIT = 0.75 * MAX_SECONDS  # for one call, so that it ends before its worker is stopped
INSTALL = (
    "Install Tesseract with its English data: `sudo apt install tesseract-ocr` on Debian or Ubuntu, "
    "`brew install tesseract` on macOS, `winget install UB-Mannheim.TesseractOCR` on Windows."
)
# Its Windows installer leaves the PATH alone. The second folder is for an account without admin rights.
WINDOWS_FOLDERS = {"PROGRAMFILES": "Tesseract-OCR", "LOCALAPPDATA": "Programs/Tesseract-OCR"}
# Mode 13 takes each image as one line. Tesseract's own layout drops lone digits and cells.
READ = "stdin stdout -l eng --psm 13 --dpi 300 -c tessedit_create_tsv=1 -c tessedit_do_invert=0"


class Guess(NamedTuple):
    """A word as Tesseract read it, and the column of the image where it roughly starts."""

    text: str
    left: int
    confidence: float  # 0 to 100


class Tesseract:
    """The program, found for the sake of one page. Its errors name that page."""

    def __init__(self, name: str, page: int) -> None:
        self._subject = f"{name}: page {page} is a scan, and Tesseract"
        folders = [
            str(Path(os.environ[key], own)) for key, own in WINDOWS_FOLDERS.items() if key in os.environ
        ]
        program = shutil.which("tesseract") or shutil.which("tesseract", path=os.pathsep.join(folders))
        if not program:
            raise InputError(f"{self._subject}, which reads scans, was not found. {INSTALL}")
        self._program = program

    @cached_property
    def lexicon(self) -> Lexicon:
        folder = re.search(r'"(.+)"', self._run("--list-langs"))
        return load(folder[1]) if folder else Lexicon()

    def read(self, lines: Sequence[Grey]) -> list[list[Guess]]:
        """The words of each image, which must hold one line of text."""
        found: list[list[Guess]] = [[] for _ in lines]
        if not lines:
            return found
        first, *others = (Image.fromarray(line) for line in lines)
        tiff = io.BytesIO()
        first.save(tiff, "TIFF", save_all=True, append_images=others)
        for record in self._run(READ, tiff.getvalue()).splitlines():
            fields = record.split("\t")
            if fields[0] == "5" and (text := fields[-1].strip()):  # level 5 is a word
                found[int(fields[1]) - 1].append(Guess(text, int(fields[6]), float(fields[10])))
        return found

    def _run(self, arguments: str, given: bytes = b"") -> str:
        try:
            done = subprocess.run(
                [self._program, *arguments.split()],
                input=given,
                capture_output=True,
                timeout=TIME_LIMIT,
                env={**os.environ, "OMP_THREAD_LIMIT": "1"},  # pages already go over all cores
            )
        except subprocess.TimeoutExpired:
            raise InputError(f"{self._subject} did not finish it in {TIME_LIMIT:g} seconds.") from None
        except OSError as error:
            raise InputError(f"{self._subject} would not start ({error.strerror}). {INSTALL}") from None
        if done.returncode or not done.stdout:
            said = " ".join(done.stderr.decode(errors="replace").split())[-300:] or "it gave no reason"
            raise InputError(f"{self._subject} failed on it ({said}). {INSTALL}")
        return done.stdout.decode(errors="replace")
