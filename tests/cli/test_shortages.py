"""When the system has less to give than a command wants, the command ends well and names that limit."""

import mmap
import os
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from jeopardy_core import limits
from jeopardy_core.analysis import judge
from jeopardy_core.limits import Limits
from jeopardy_core.runtime.watchdog import run_within
from tests.cli.terminal import ENDLESS, finish, jeopardy, save, start

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces and shows these limits")
DIVING = "dive n = [suc (sink [suc n])].\nsink n = [suc (dive [suc n])].\n"
DOUBLING = (
    "data tree = [leaf] [fork tree tree].\nfull 0 = [leaf].\nfull [suc n] = let t = full n in [fork t t].\n"
)
LISTING = "ones 0 = [].\nones [suc n] = 1 : ones n.\nhead (x : _) = x.\n"


def capped(megabytes):
    def cap():
        import resource

        for name, size in megabytes.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (int(size * 2**20),) * 2)

    return cap


def under(megabytes, *arguments, stdin=b""):
    return finish(start(*arguments, preexec_fn=capped(megabytes)), stdin)


@linux_only
@pytest.mark.parametrize("semantics", ["invertible", "reversible"])
@pytest.mark.parametrize(("kind", "megabytes", "flag"), [("AS", 90, "-v"), ("DATA", 60, "-d")])
def test_a_run_that_grows_or_dives_is_a_limit_and_the_next_one_works(semantics, kind, megabytes, flag):
    path = save("a.jeo", f"-- semantics: {semantics}\n{ENDLESS}{DIVING}")
    terms = b"grow []\ndive 0\n[suc 1]\n"
    finished = under({kind: megabytes}, "eval", "--json", "--time-limit", "100", path, stdin=terms)
    assert (finished.status, finished.err) == (1, "")
    assert [each["outcome"] for each in finished.json] == ["limit", "limit", "value"]
    assert all(f"`ulimit {flag}`, is {megabytes} MB" in each["message"] for each in finished.json[:2])


@linux_only
def test_reading_a_value_that_does_not_fit():
    finished = under({"AS": 70}, "run", "tally.jeo", "-", stdin=b"(" + b"[], " * 3_000_000 + b"0)")
    assert finished == (1, "", "jeopardy: memory ran out (the system's limit, `ulimit -v`, is 70 MB)\n")


@linux_only
@pytest.mark.parametrize("megabytes", [{"STACK": 1 / 4}, {"STACK": 1000, "AS": 300}], ids=["tiny", "huge"])
def test_the_size_of_the_stack_does_not_matter(megabytes):
    path = save("a.jeo", ENDLESS + LISTING)
    assert under(megabytes, "eval", path, "head (ones 50000)") == (0, "1\n", "")
    assert under(megabytes, "eval", "--time-limit", "0.1", path, "spin 0").out.startswith(
        "limit: time ran out"
    )


@linux_only
def test_a_small_stack_and_little_memory_together():
    terms = b"grow []\ndive 0\n[suc 1]\n"
    finished = under(
        {"STACK": 1 / 4, "AS": 120}, "eval", "--json", save("a.jeo", ENDLESS + DIVING), stdin=terms
    )
    assert [each["outcome"] for each in finished.json] == ["limit", "limit", "value"]


@linux_only
def test_the_nearer_limit_is_the_one_named():
    finished = under({"AS": 500}, "eval", "--memory-limit", "20", save("a.jeo", DIVING), "dive 0")
    assert finished.out.startswith("limit: memory ran out (the limit is 20 MB)")


@linux_only
def test_a_container_is_not_left_to_kill_the_run(monkeypatch):
    resident = int(limits.system_file("/proc/self/statm").split()[1]) * mmap.PAGESIZE
    monkeypatch.setattr(limits, "_CONTAINER_LIMIT", save("memory.max", f"{resident + (60 << 20)}\n"))
    out = jeopardy("eval", "--time-limit", "100", save("a.jeo", ENDLESS), "grow []").out
    assert out.startswith("limit: memory ran out (the container's limit is ")


def test_an_answer_too_large_to_print_is_not_called_unconfirmed():
    out = jeopardy(
        "eval", "--memory-limit", "8", "--time-limit", "100", save("a.jeo", DOUBLING), "full 60"
    ).out
    assert out == "limit: memory ran out (the limit is 8 MB) while the answer was being written out\n"


def test_no_memory_for_a_proof_is_not_an_internal_error(monkeypatch):
    def refuse(*_):
        raise MemoryError

    monkeypatch.setattr(judge, "finding", refuse)
    status, out, err = jeopardy("check", "tally.jeo")
    assert (status, out, err.startswith("jeopardy: memory ran out (")) == (1, "", True)


def test_more_memory_allows_deeper_calls():
    depths = []
    usual = sys.getrecursionlimit()
    for megabytes in (2048, 16_000, 10**9):
        assert run_within(Limits(100, megabytes), lambda: depths.append(sys.getrecursionlimit())) is None
    assert 5_000_000 < depths[0] < depths[1] / 7 < depths[2]
    assert sys.getrecursionlimit() == usual


@linux_only
def test_a_deep_run_stays_within_its_memory_while_it_is_stopped():
    def peak(term):
        process = start("eval", "--memory-limit", "100", "--time-limit", "100", "a.jeo")
        process.stdin.write(term)
        process.stdin.flush()
        process.stdout.readline()
        fields = limits.system_file(f"/proc/{process.pid}/status").split()
        finish(process)
        return int(fields[fields.index("VmHWM:") + 1]) >> 10

    save("a.jeo", DIVING)
    assert 70 < peak(b"dive 0\n") - peak(b"0\n") < 150


def spin():
    while True:
        pass


def test_a_run_on_another_thread_is_stopped_too():
    with ThreadPoolExecutor() as pool:
        assert "time ran out" in pool.submit(run_within, Limits(seconds=0.05), spin).result()


def test_a_run_that_cannot_be_timed_is_not_started(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    def attempt():
        monkeypatch.setattr(threading.Thread, "start", refuse)
        return run_within(Limits(), spin)

    with ThreadPoolExecutor() as pool:
        assert "threads ran out" in pool.submit(attempt).result()


@pytest.mark.skipif(sys.platform == "win32", reason="it has no such signal")
def test_the_timer_of_a_host_program_is_left_alone():
    before = signal.signal(signal.SIGALRM, print)
    signal.alarm(1000)
    try:
        assert "time ran out" in run_within(Limits(seconds=0.05), spin)
    finally:
        left, handler = signal.alarm(0), signal.signal(signal.SIGALRM, before)
    assert (left > 900, handler) == (True, print)


@linux_only
def test_the_watch_loses_no_output_to_a_slow_reader():
    path = save("a.jeo", LISTING)
    process = start(
        "eval", path, "ones 100000", env={"PYTHONUNBUFFERED": "1"}, preexec_fn=capped({"AS": 200})
    )
    first = os.read(process.stdout.fileno(), 1)
    time.sleep(0.2)
    assert first.decode() + finish(process).out == "1 : " * 100_000 + "[]\n"
