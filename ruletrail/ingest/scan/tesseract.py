"""The Tesseract program, given lines of text one by one."""

import io
import os
import shutil
import subprocess
from collections.abc import Sequence
from typing import NamedTuple

from PIL import Image

from ruletrail.ingest.scan.pixels import Grey
from ruletrail.model.errors import InputError

TIME_LIMIT = 120  # seconds for one call; a dense page takes about three
INSTALL = (
    "Install Tesseract with its English data: `sudo apt install tesseract-ocr` on Debian or Ubuntu, "
    "`brew install tesseract` on macOS, `winget install UB-Mannheim.TesseractOCR` on Windows."
)
WINDOWS_FOLDER = r"C:\Program Files\Tesseract-OCR"  # its installer leaves the PATH alone


class Guess(NamedTuple):
    """A word as Tesseract read it, between two columns of the image."""

    text: str
    left: int
    right: int
    confidence: float  # 0 to 100


class Tesseract:
    """The program, found for the sake of one page. Its errors name that page."""

    def __init__(self, name: str, page: int) -> None:
        self._subject = f"{name}: page {page} is a scan"
        program = shutil.which("tesseract") or shutil.which("tesseract", path=WINDOWS_FOLDER)
        if not program:
            raise InputError(f"{self._subject}, and Tesseract, which reads scans, was not found. {INSTALL}")
        self._program = program

    def read(self, lines: Sequence[Grey]) -> list[list[Guess]]:
        """The words of each image, which must hold one line of text."""
        found: list[list[Guess]] = [[] for _ in lines]
        if not lines:
            return found
        first, *others = (Image.fromarray(line) for line in lines)
        tiff = io.BytesIO()
        first.save(tiff, "TIFF", save_all=True, append_images=others)
        for record in self._run(tiff.getvalue()).splitlines():
            fields = record.split("\t")
            if fields[0] == "5" and fields[11].strip():  # level 5 is a word
                left = int(fields[6])
                guess = Guess(fields[11].strip(), left, left + int(fields[8]), float(fields[10]))
                found[int(fields[1]) - 1].append(guess)
        return found

    def _run(self, tiff: bytes) -> str:
        # Mode 13 takes each image as one line. Tesseract's own layout drops lone digits and cells.
        options = ["-l", "eng", "--psm", os.environ.get("PSM","13"), "--dpi", "300"]
        settings = ["-c", "tessedit_create_tsv=1", "-c", "tessedit_do_invert=0"]
        try:
            done = subprocess.run(
                [self._program, "stdin", "stdout", *options, *settings],
                input=tiff,
                capture_output=True,
                timeout=TIME_LIMIT,
                env={**os.environ, "OMP_THREAD_LIMIT": "1"},  # pages already go over all cores
            )
        except subprocess.TimeoutExpired:
            raise InputError(f"{self._subject}, and Tesseract took over {TIME_LIMIT} seconds on it.") from None
        except OSError as error:
            raise InputError(f"{self._subject}, and Tesseract would not start: {error}. {INSTALL}") from None
        if done.returncode or not done.stdout:
            said = " ".join(done.stderr.decode(errors="replace").split())[-300:] or "it gave no reason"
            raise InputError(f"{self._subject}, and Tesseract failed on it ({said}). {INSTALL}")
        return done.stdout.decode(errors="replace")
