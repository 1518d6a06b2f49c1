import io
import os
import threading
from concurrent.futures import ThreadPoolExecutor

import docx
import pytest

from ruletrail.ingest.read import limits
from ruletrail.ingest.reader import load, read, read_bytes, read_many
from ruletrail.model.document import Medium
from ruletrail.model.errors import InputError, UsageError
from tests.helpers.blocks import marked
from tests.helpers.raw_pdfs import REDLINE, REDLINE_READ, line, outcomes, pdf


def word_file(text):
    document, data = docx.Document(), io.BytesIO()
    document.add_paragraph(text)
    document.save(data)
    return data.getvalue()


def long_pdf(pages):
    """Each line stands at a height of its own, so that none is a running head."""
    return pdf(*(line(f"Rule {number} applies.", top=150 + 12 * number) for number in range(pages)))


@pytest.mark.parametrize(
    ("name", "data", "medium", "text"),
    [
        ("a.txt", pdf(REDLINE), Medium.PDF, REDLINE_READ),
        ("a.pdf", word_file("The fee is due."), Medium.WORD, "The fee is due."),
        ("a.docx", REDLINE_READ.encode(), Medium.TEXT, REDLINE_READ),
    ],
    ids=["pdf", "word", "text"],
)
def test_a_mislabelled_file_is_read_as_what_it_is(tmp_path, name, data, medium, text):
    (tmp_path / name).write_bytes(data)
    document = read(tmp_path / name)
    assert (document.name, document.medium, marked(document.blocks)) == (name, medium, [text])


@pytest.mark.parametrize(
    "data", [b"Pay [ten] dollars.", pdf(line("Pay [ten] dollars."))], ids=["text", "pdf"]
)
def test_a_given_convention_is_applied(data):
    assert marked(read_bytes(data, "a", convention="brackets").blocks) == ["Pay {--ten--} dollars."]


def test_a_wrong_convention_is_refused_before_any_work():
    files = iter([("a.md", b"Text.")])
    with pytest.raises(UsageError, match="squiggles"):
        read_many(files, convention="squiggles")
    with pytest.raises(UsageError, match="squiggles"):
        read("no such file", convention="squiggles")
    assert list(files) == [("a.md", b"Text.")]


def test_a_path_that_is_no_file(tmp_path):
    with pytest.raises(InputError, match=r"a\.pdf does not exist"):
        load(tmp_path / "a.pdf")
    with pytest.raises(InputError, match="is a folder"):
        load(tmp_path)
    with pytest.raises(InputError, match="cannot be opened"):
        load(tmp_path / ("a" * 5000))
    with pytest.raises(InputError, match="is not an ordinary file"):
        load(os.devnull)


def test_a_batch_keeps_its_order_and_goes_on_past_a_bad_file():
    results = read_many([("long.pdf", long_pdf(30)), ("bad.pdf", b""), ("c.md", b"Short.")])
    rules = " ".join(f"Rule {number} applies." for number in range(30))
    assert outcomes(results) == [rules, "bad.pdf is empty.", "Short."]


@pytest.mark.parametrize(("most_bytes", "ahead"), [(10_000, 3), (7, 1)])
def test_a_batch_takes_only_a_few_files_ahead(monkeypatch, most_bytes, ahead):
    monkeypatch.setenv("RULETRAIL_WORKERS", "2")
    monkeypatch.setattr(limits, "MAX_BYTES", most_bytes)
    files = iter([("a.md", b"A rule.")] * 10)
    assert next(read_many(files)).name == "a.md"
    assert len(list(files)) == 10 - ahead


def test_files_before_a_failure_of_the_source_get_their_answers():
    def files():
        yield "a.md", b"First."
        raise OSError("the disk has gone")

    results = read_many(files())
    assert next(results).name == "a.md"
    with pytest.raises(OSError, match="the disk has gone"):
        next(results)


def test_progress_counts_up_file_by_file_in_the_callers_thread():
    calls, threads = [], set()

    def progress(*call):
        calls.append(call)
        threads.add(threading.current_thread())

    list(read_many([("a.pdf", long_pdf(12)), ("b.md", b"Text.")], progress=progress))
    assert calls == sorted(set(calls))
    assert calls[0] == ("a.pdf", 0, 12)
    assert 0 < calls[1][1] < 12
    assert calls[-3:] == [("a.pdf", 12, 12), ("b.md", 0, 1), ("b.md", 1, 1)]
    assert threads == {threading.current_thread()}


def test_the_number_of_workers_changes_nothing(monkeypatch):
    readings = []
    for count in "13":
        monkeypatch.setenv("RULETRAIL_WORKERS", count)
        readings.append(read_bytes(long_pdf(25), "a.pdf"))
    assert readings[0] == readings[1]


def test_threads_each_get_their_own_answer():
    texts = [f"Rule {number} applies." for number in range(24)]
    with ThreadPoolExecutor(8) as threads:
        assert outcomes(threads.map(lambda text: read_bytes(pdf(line(text)), "a.pdf"), texts)) == texts
