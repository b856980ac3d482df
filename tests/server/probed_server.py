"""The real server, plus requests through which a test reads its buffer, plants a fault or slows it down."""

import gc
import pkgutil
import time
from typing import Any

from jeopardy_core.analysis import judge
from jeopardy_core.analysis.judge import Judge
from jeopardy_core.analysis.snapshot import Snapshot
from jeopardy_server import disk, heap, main, upkeep
from jeopardy_server.registry import feature


@feature("test/text")
def text(workspace: Any, params: Any):
    return workspace.document(params["uri"]).text.source


@feature("test/failOnce")
def fail_once(workspace: Any, params: Any):
    owner, name = pkgutil.resolve_name(params["owner"]), params["name"]
    original = getattr(owner, name)

    def fail(*arguments, **keywords):
        setattr(owner, name, original)
        raise RuntimeError("a planted fault")

    setattr(owner, name, fail)


@feature("test/holdVerdicts")
def hold_verdicts(workspace: Any, params: Any):
    """While held, a verdict pass is as busy as a long proof: it does nothing but reach checkpoints."""
    global is_held
    is_held = params["held"]


@feature("test/holdFunctions")
def hold_functions(workspace: Any, params: Any):
    """The same for the proofs of these functions alone."""
    global held_names
    held_names = params["names"]


@feature("test/reads")
def count_reads(workspace: Any, params: Any):
    return len(reads)


@feature("test/snapshots")
def count_snapshots(workspace: Any, params: Any):
    heap.reclaim()
    gc.unfreeze()
    return sum(type(it) is Snapshot and it.path == params["path"] for it in gc.get_objects())


def noted_read(path):
    reads.append(path)
    return read_import(path)


def slow_report(judge, snapshot, checkpoint, progress, *more):
    while is_held:
        checkpoint()
        progress(1, 4)
        time.sleep(0.001)
    return report(judge, snapshot, checkpoint, progress, *more)


def slow_finding(knowledge, name):
    while name in held_names:
        knowledge.checkpoint()
        time.sleep(0.001)
    return finding(knowledge, name)


is_held = False
held_names = []
finding, judge.finding = judge.finding, slow_finding
reads = []
read_import, disk.read_import = disk.read_import, noted_read
upkeep._IDLE_SECONDS = 0
report, Judge.report = Judge.report, slow_report
main()
