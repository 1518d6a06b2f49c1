"""Adding files: they are read in the background, while a page shows how far that has come."""

import logging
import threading
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import Blueprint, redirect, render_template
from flask.typing import ResponseReturnValue

from ruletrail.library.store.sources import FILING, RULEBOOK, Given, checked_codes
from ruletrail.library.update.ingest import Intake
from ruletrail.model.answers import Ingested
from ruletrail.model.errors import RuletrailError, UsageError
from ruletrail.web.addresses import address
from ruletrail.web.request_values import given, given_day, given_files, name_of
from ruletrail.web.shared_state import current_site

pages = Blueprint("uploads", __name__)


@dataclass(slots=True, eq=False)
class Upload:
    files: int
    outcomes: list[Ingested] = field(default_factory=list)
    reading: tuple[str, int, int] | None = None  # a file's name, its pages read and its pages in all
    error: str = ""  # what stopped the whole upload
    done: bool = False

    def advance(self, name: str, read: int, total: int) -> None:
        self.reading = name, read, total

    def run(self, intake: Intake, folder: TemporaryDirectory[str]) -> None:
        try:
            with folder:
                intake.run(list(intake.names), self.outcomes.append)
        except RuletrailError as error:
            self.error = str(error)
        except Exception:
            logging.getLogger(__name__).exception("An upload failed")
            self.error = "A fault in ruletrail stopped the upload. Its terminal has the details."
        self.done = True


@pages.post("/uploads")
def add() -> ResponseReturnValue:
    site, files = current_site(), given_files("files")
    if not files:
        raise UsageError("Choose at least one file to add.")
    kind = RULEBOOK if given("kind") == RULEBOOK else FILING
    exchange, submission = given("exchange"), given("submission") if kind == FILING else None
    supplied = Given(exchange and checked_codes(exchange), submission, given_day("date"), given("convention"))
    # Only its owner can enter it, and it goes at exit too. On Windows a virus scanner may hold a file of it.
    folder = TemporaryDirectory(prefix="ruletrail-", ignore_cleanup_errors=True)
    names = {str(Path(folder.name, str(number))): name_of(file) for number, file in enumerate(files)}
    for path, file in zip(names, files, strict=True):
        file.save(path)
    upload = Upload(len(files))
    intake = Intake(site.library.path, kind, supplied, progress=upload.advance, names=names, mixed=True)
    threading.Thread(target=upload.run, args=(intake, folder), daemon=True).start()
    return redirect(address("uploads", site.hold(upload)), 303)


@pages.get("/uploads/<key>")
def show(key: str) -> ResponseReturnValue:
    upload = current_site().held(key, Upload)
    # Taken in this order, so that a page which says "done" has every outcome.
    return render_template("upload.html", done=upload.done, outcomes=list(upload.outcomes), upload=upload)
