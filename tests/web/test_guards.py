import io
import signal
import socket
import tempfile
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from ruletrail import Library
from ruletrail.web import app as assembly
from ruletrail.web.server import is_shared
from tests.helpers.commands import run
from tests.helpers.shelf import filing
from tests.helpers.visitor import Visitor, sent

STAY = {"kind": "status", "filing": "26-09", "value": "stayed", "reason": "By order"}
FEES = filing("24-1", "2024-01-02", "# {++Rule 4.01 Fees++}\n\n{++Fees are monthly.++}")


def writes(visitor):
    return [rule.rule for rule in visitor.client.application.url_map.iter_rules() if "POST" in rule.methods]


@pytest.mark.parametrize("host", ["localhost:8040", "127.0.0.1:8040", "[::1]:8040", "Rules.example"])
def test_it_answers_to_its_own_names(samples, host):
    client = Visitor(samples, hosts=["rules.example"]).client
    assert client.get("/corrections", headers={"Host": host}).status_code == 200


@pytest.mark.parametrize("host", ["other.example", "localhost.other.example", "127.0.0.1.other.example", "["])
def test_another_name_learns_nothing(reader, host):
    response = reader.client.get("/", environ_overrides={"HTTP_HOST": host})
    assert (response.status_code, response.mimetype) == (400, "text/plain")
    assert "LFX" not in response.text


@pytest.mark.parametrize("address", ["/", "/nothing", "/static/app.js", "/rules/LFX/1203?format=docx"])
def test_every_answer_carries_the_policy(reader, address):
    with reader.client.get(address) as response:
        policy = response.headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'none'") and "frame-ancestors 'none'" in policy
    assert "unsafe" not in policy and "*" not in policy


def test_no_write_is_taken_without_the_forms_key(own_samples):
    visitor = Visitor(own_samples)
    assert len(writes(visitor)) == 4
    for address in writes(visitor):
        assert visitor.client.post(address, data=STAY).status_code == 403
        assert visitor.client.post(address, data=STAY | {"key": "clé"}).status_code == 403
    assert Library(own_samples).corrections() == []


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://localhost:9000"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
        ({"Origin": "http://localhost", "Sec-Fetch-Site": "same-origin"}, 303),
    ],
)
def test_a_write_must_come_from_the_apps_own_page(own_samples, headers, status):
    visitor = Visitor(own_samples)
    response = visitor.client.post("/corrections", data=STAY | {"key": visitor.key}, headers=headers)
    assert (response.status_code, len(Library(own_samples).corrections())) == (status, status == 303)


def test_read_only_shows_no_form_and_takes_none(own_samples):
    visitor = Visitor(own_samples, read_only=True)
    for address in ("/", "/filings/LFX/26-09", "/findings/LFX", "/draft", "/draft?rule=1203", "/compare"):
        assert visitor.open(address).tree.xpath("//form[@method='post']") == []
    assert {visitor.send(address, **STAY).status for address in writes(visitor)} == {403}


def test_without_the_token_nothing_shows(samples):
    visitor, file = Visitor(samples, token="open sesame"), Library(samples).filing("26-09").files[0].sha256
    for address in ("/", "/?token=wrong", "/rules/LFX/1203", f"/sources/{file}/original", "/nothing"):
        page = visitor.open(address)
        assert (page.status, page.heading) == (401, "This library is private")
        assert "Larkspur" not in page.response.text and visitor.key not in page.response.text
    assert visitor.send("/corrections", **STAY).status == 401


def test_the_token_leaves_the_address_for_a_cookie_that_does_not_hold_it(samples):
    visitor = Visitor(samples, token="sesame")
    response = visitor.client.get("/rules/LFX/1203?as-of=2026-01-01&token=sesame")
    assert response.location == "/rules/LFX/1203?as-of=2026-01-01"
    assert "HttpOnly" in response.headers["Set-Cookie"] and "sesame" not in response.headers["Set-Cookie"]
    assert visitor.open(response.location).status == 200


def test_the_token_can_be_typed_or_sent_as_a_bearer(samples):
    assert Visitor(samples, token="sésame").send("/corrections", token="sésame").heading == "Corrections"
    client = Visitor(samples, token="sesame").client
    assert client.get("/corrections", headers={"Authorization": "Bearer sesame"}).status_code == 200


def test_where_others_can_visit_a_correction_needs_a_name(own_samples):
    visitor = Visitor(own_samples, token="sesame")
    visitor.open("/corrections?token=sesame")
    assert visitor.send("/corrections", **STAY).named("problem") == ["Give your name, for the log."]


@pytest.mark.parametrize("back", ["//other.example", "https://other.example", "/filings/\\other.example\n"])
def test_a_correction_returns_only_to_the_app(own_samples, back):
    visitor = Visitor(own_samples)
    response = visitor.client.post("/corrections", data=STAY | {"key": visitor.key, "back": back})
    assert response.location == "/corrections?logged=1"


def test_an_upload_is_capped(shelf, monkeypatch):
    monkeypatch.setattr(assembly, "MOST_UPLOADED", 1000)
    page = Visitor(shelf.library).send("/uploads", files=(io.BytesIO(b"x" * 2000), "large.pdf"))
    assert (page.status, page.heading) == (413, "That is too large")
    assert not shelf.library.path.exists()


def test_an_uploads_name_is_only_text_and_nothing_is_left_behind(shelf, monkeypatch):
    (temporary := shelf.folder / "a" / "b").mkdir(parents=True)
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    page = Visitor(shelf.library).upload(sent(FEES, "../../<i>{{ 7 * 7 }}.md"))
    assert page.texts("//ul[@class='outcomes']//b") == ["<i>{{ 7 * 7 }}.md"]
    assert shelf.library.filing("24-1").files[0].name == "<i>{{ 7 * 7 }}.md"
    assert [path.name for path in shelf.folder.rglob("*") if path.is_file()] == ["library.db"]
    assert list(temporary.iterdir()) == []


def test_an_original_is_saved_and_never_shown(shelf):
    shelf.library.ingest(shelf.write("fees.html", FEES))
    file = shelf.library.filing("24-1").files[0].sha256
    response = Visitor(shelf.library).client.get(f"/sources/{file}/original")
    assert (response.text, response.mimetype) == (FEES, "application/octet-stream")
    assert response.headers["Content-Disposition"] == "attachment; filename=fees.html"


@pytest.mark.parametrize(
    ("bound", "names", "shared"),
    [
        ("127.0.0.1", [], False),
        ("::1", [], False),
        ("0.0.0.0", [], True),
        ("192.0.2.7", [], True),
        ("127.0.0.1", ["rules.example"], True),
    ],
)
def test_what_other_machines_can_reach(bound, names, shared):
    assert is_shared(bound, names) is shared


def ask(address, path):
    connection = HTTPConnection(urlsplit(address).netloc)
    connection.request("GET", path)
    with connection.getresponse() as response:
        answer = response.status, response.read().decode()
    connection.close()
    return answer


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_serve_needs_no_library_and_stops_cleanly(serve, tmp_path, ending):
    process, address = serve(tmp_path / "new.db")
    assert address.startswith("http://127.0.0.1:") and "The library is empty" in ask(address, "/")[1]
    process.send_signal(ending)
    assert (process.communicate(timeout=60)[1], process.returncode) == ("Press Ctrl-C to stop.\n", 0)
    assert not (tmp_path / "new.db").exists()


def test_a_shared_app_makes_up_its_own_token(serve, tmp_path):
    _, address = serve(tmp_path / "new.db", "--allow-host", "rules.example")
    assert ask(address, "/")[0] == 401
    assert ask(address, f"/?{urlsplit(address).query}")[0] == 303


def test_serve_names_a_port_in_use_and_a_file_that_is_no_library(shelf):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run(shelf.library.path, "serve", "--port", port := taken.getsockname()[1])
    assert result.exit_code == 1 and f"Cannot listen on 127.0.0.1, port {port}: Address" in result.stderr
    result = run(shelf.write("notes.txt", "Not a library, but long enough to be read."), "serve")
    assert result.exit_code == 1 and "is not a ruletrail library" in result.stderr
