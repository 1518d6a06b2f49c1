import importlib
import os
import signal
import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import pytest

from ruletrail.ingest import steps
from ruletrail.ingest.read import limits
from ruletrail.ingest.read.workers import pool
from ruletrail.ingest.read.workers.job import Job, run
from ruletrail.ingest.reader import read_bytes, read_many
from ruletrail.model.errors import InputError, UsageError
from tests.helpers.raw_pdfs import REDLINE, REDLINE_READ, outcomes, pdf

STAND_INS = """
import ctypes, os, re, subprocess, sys, threading, time
from pathlib import Path

def count_pages(file, wanted):
    import pypdfium2.raw as pdfium
    from ruletrail.ingest import steps
    if file.name == "crash.pdf":
        pdfium.FPDF_GetPageCount(ctypes.cast(8, pdfium.FPDF_DOCUMENT))
    if file.name == "hang.pdf":
        threading.Event().wait()
    if file.name == "bug.pdf":
        raise KeyError("font")
    print("noise from a library")
    os.write(1, b"noise from C")
    return steps.count_pages(file, wanted)

def backtrack(file):
    re.match("(a+)+b", "a" * 99)

def process(file):
    return os.getpid()

def setting(file):
    return os.environ.get("FEE")

def meet(file, folder):
    Path(folder, str(os.getpid())).touch()
    while len(os.listdir(folder)) < 3:
        time.sleep(0.01)
    return os.getpid()

def hang_with_helper(file, pipe):
    with open(pipe, "w") as opened:
        helper = "import time; print('busy', flush=True); time.sleep(600); print('survived')"
        subprocess.run([sys.executable, "-c", helper], stdout=opened)
"""


@pytest.fixture
def stand_ins(tmp_path, monkeypatch):
    """Steps that misbehave, and fresh workers that can import them."""
    (tmp_path / "stand_ins.py").write_text(STAND_INS)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(pool, "_pool", pool.Pool())
    module = importlib.import_module("stand_ins")
    monkeypatch.setattr(steps, "count_pages", module.count_pages)
    yield module
    pool.shared_pool().close()
    del sys.modules["stand_ins"]


def script(folder, code):
    """Starts a user's script, with no main guard and every warning on."""
    (folder / "a.pdf").write_bytes(pdf(REDLINE))
    (folder / "script.py").write_text("from ruletrail.ingest.reader import read\n" + dedent(code))
    return subprocess.Popen(
        [sys.executable, "-X", "dev", folder / "script.py"],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        env=os.environ | {"PYTHONPATH": str(Path(steps.__file__).parents[2])},
        start_new_session=True,
    )


def between_good_files(name):
    first, bad, last = outcomes(read_many((each, pdf(REDLINE)) for each in ("a.pdf", name, "c.pdf")))
    assert first == last == REDLINE_READ
    return bad


def test_a_crash_in_pdfium_costs_only_its_file(stand_ins):
    assert between_good_files("crash.pdf").startswith("crash.pdf could not be read: it crashed the reader (")


def test_a_hang_costs_only_its_file(stand_ins, monkeypatch):
    monkeypatch.setattr(limits, "MAX_SECONDS", 6)
    assert between_good_files("hang.pdf") == (
        "hang.pdf could not be read: the reader hung on it, and was stopped at the limit of 6 seconds."
    )


def test_a_hang_that_holds_the_interpreter_is_stopped_too(stand_ins, monkeypatch):
    monkeypatch.setattr(limits, "MAX_SECONDS", 0.2)
    with pytest.raises(InputError, match="hung"):
        run("a.md", b"", stand_ins.backtrack)


def test_a_fault_in_a_reader_is_a_message_and_no_traceback(stand_ins):
    assert (
        between_good_files("bug.pdf")
        == "bug.pdf could not be read: the reader failed on it (KeyError('font'))."
    )


def test_a_worker_is_reused_and_sees_the_callers_environment(stand_ins, monkeypatch):
    first = run("a", b"", stand_ins.process)
    monkeypatch.setenv("FEE", "10")
    assert run("b", b"", stand_ins.setting) == "10"
    assert run("c", b"", stand_ins.process) == first != os.getpid()


def test_a_worker_that_died_idle_is_replaced(stand_ins):
    first = run("a", b"", stand_ins.process)
    os.kill(first, signal.SIGKILL)
    os.waitpid(first, 0)
    assert run("b", b"", stand_ins.process) != first


def test_steps_run_side_by_side_on_as_many_workers_as_asked_for(stand_ins, monkeypatch, tmp_path):
    monkeypatch.setenv("RULETRAIL_WORKERS", "3")
    (folder := tmp_path / "meeting").mkdir()
    assert len(set(Job("a", b"", lambda job: job.spread(stand_ins.meet, [folder] * 9)).result())) == 3


def test_the_number_of_workers_follows_affinity_unless_it_is_set(monkeypatch):
    monkeypatch.delenv("RULETRAIL_WORKERS", raising=False)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 2, 4, 6, 8}, raising=False)
    assert pool.worker_count() == 5
    monkeypatch.setenv("RULETRAIL_WORKERS", "0")
    with pytest.raises(UsageError, match="RULETRAIL_WORKERS must be a whole number"):
        read_bytes(b"Text.", "a.md")


def test_closing_a_batch_stops_its_work(stand_ins, monkeypatch):
    monkeypatch.setenv("RULETRAIL_WORKERS", "2")
    monkeypatch.setattr(limits, "MAX_SECONDS", 86_400)
    results = read_many((name, pdf(REDLINE)) for name in ("a.pdf", "hang.pdf"))
    next(results)
    results.close()
    monkeypatch.setenv("RULETRAIL_WORKERS", "1")
    assert outcomes([read_bytes(b"Next.", "b.md")]) == ["Next."]


def test_a_python_that_will_not_start_is_named(stand_ins, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    with pytest.raises(InputError, match=r"a\.pdf could not be read: no worker would start"):
        read_bytes(pdf(REDLINE), "a.pdf")


def test_nothing_is_imported_from_the_current_folder(stand_ins, monkeypatch, tmp_path):
    (folder := tmp_path / "downloads").mkdir()
    for module in ("pypdfium2", "ruletrail", "queue", "sitecustomize"):
        (folder / f"{module}.py").write_text("import os; os._exit(3)")
    monkeypatch.chdir(folder)
    monkeypatch.setattr(sys, "path", ["", ".", str(folder), *sys.path])
    monkeypatch.setenv("PYTHONPATH", f"{os.pathsep}.")
    assert outcomes([read_bytes(pdf(REDLINE), "a.pdf")]) == [REDLINE_READ]


def test_a_script_runs_once_without_a_guard_a_warning_or_a_parser_of_its_own(tmp_path):
    code = f"""
        import sys
        print(read({str(tmp_path / "a.pdf")!r}).pages, {{"pypdfium2", "lxml", "numpy"}} & set(sys.modules))
    """
    assert script(tmp_path, code).communicate()[0] == "1 set()\n"


def test_a_fork_of_the_caller_gets_workers_of_its_own(tmp_path):
    code = f"""
        import os, warnings
        warnings.simplefilter("ignore", DeprecationWarning)
        read({str(tmp_path / "a.pdf")!r})
        child = os.fork()
        pages = [read({str(tmp_path / "a.pdf")!r}).pages for _ in range(20)]
        if child:
            os.waitpid(child, 0)
        print(sum(pages))
    """
    assert script(tmp_path, code).communicate()[0] == "20\n20\n"


@pytest.mark.parametrize(("ending", "printed"), [("SIGINT", "Stopped.\n"), ("SIGKILL", "")])
def test_busy_workers_and_their_helpers_die_quietly_with_the_caller(tmp_path, ending, printed):
    (tmp_path / "stand_ins.py").write_text(STAND_INS)
    os.mkfifo(pipe := tmp_path / "pipe")
    code = f"""
        import signal, stand_ins
        from ruletrail.ingest.read import limits
        from ruletrail.ingest.read.workers.job import run
        limits.MAX_SECONDS = 86_400
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            run("a.pdf", b"", stand_ins.hang_with_helper, {str(pipe)!r})
        except KeyboardInterrupt:
            print("Stopped.")
    """
    caller = script(tmp_path, code)
    with pipe.open() as held_by_the_worker_and_its_helper:
        assert held_by_the_worker_and_its_helper.readline() == "busy\n"
        os.killpg(caller.pid, signal.Signals[ending])
        assert held_by_the_worker_and_its_helper.read() == ""
    assert caller.communicate()[0] == printed
