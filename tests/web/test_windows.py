"""The app as it runs on Windows, simulated: a wrong registry, reserved names and a virus scanner."""

import mimetypes
import os
import tempfile

from tests.conftest import ROOT
from tests.helpers.shelf import filing
from tests.helpers.visitor import Visitor, sent

FEES = filing("24-1", "2024-01-02", "# {++Rule 4.01 Fees++}\n\n{++Fees are monthly.++}")
TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml", ".txt": "text/plain"}


def test_static_files_have_their_types_whatever_the_registry_says(shelf, monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *name, **options: ("application/x-wrong", None))
    client, static = Visitor(shelf.library).client, ROOT / "ruletrail" / "web" / "static"
    served = {}
    for file in static.rglob("*.*"):
        with client.get(f"/static/{file.relative_to(static).as_posix()}") as response:
            served[file] = response.mimetype
    assert served[static / "app.js"] == "text/javascript"
    assert served == {file: TYPES[file.suffix] for file in served}


def test_a_download_has_a_name_that_windows_takes(shelf):
    visitor = Visitor(shelf.library)
    visitor.upload(sent(FEES, "aux.md"))
    file = shelf.library.filing("24-1").files[0].sha256
    response = visitor.client.get(f"/sources/{file}/original")
    assert response.headers["Content-Disposition"] == "attachment; filename=_aux.md"


def test_an_upload_that_a_scanner_holds_open_is_no_fault(shelf, monkeypatch, tmp_path):
    unlink = os.unlink

    def in_use(path, **options):
        if os.fspath(path).endswith("0"):
            raise PermissionError(13, "The file is being used by another process")
        unlink(path, **options)

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(os, "unlink", in_use)
    page = Visitor(shelf.library).upload(sent(FEES, "fees.md"))
    assert page.link("Review 24-1") and "stopped" not in page.heading
