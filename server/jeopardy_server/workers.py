"""The server's side of the worker processes: one is kept warm, and any can be killed at any time."""

import asyncio
import logging
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeVar

from jeopardy_core.limits import Limits
from jeopardy_server.errors import RequestFailed
from jeopardy_server.worker.messages import LENGTH, OUT_OF_MEMORY_STATUS, Load, Reply, Source, Work, encode

if TYPE_CHECKING:
    from jeopardy_server.worker.jobs import Loaded

logger = logging.getLogger(__name__)

T = TypeVar("T")

_MAX_WORKERS = 4
_GRACE_SECONDS = 2.0
"""How long a job may overrun its limit, to print a result or to stop itself, before it is killed."""

# Isolated, so that the worker imports from the server's path and from nowhere else.
_BOOT = "import sys; sys.path[:] = sys.argv[1:]; from jeopardy_server.worker.process import main; main()"


class OverLimit(RequestFailed):
    """The job did not stop itself at its limits, and its process was ended."""


class WorkerLost(RequestFailed):
    """The process ended for a reason that is not known to be the job's fault."""


class _Worker:
    def __init__(self) -> None:
        self.lock = asyncio.Lock()
        self.claims = 0
        """How many jobs that the user waits for have chosen this worker."""
        self.process: asyncio.subprocess.Process | None = None
        self.loaded: dict[int, Source] = {}

    async def start(self) -> None:
        if self.process and self.process.returncode is not None:
            logger.warning("The worker ended with status %d, and is replaced.", self.process.returncode)
            self.kill()
        if self.process is None:
            flags = ["-I", "-S", *["-B"] * sys.dont_write_bytecode]
            if sys.pycache_prefix:
                flags += ("-X", f"pycache_prefix={sys.pycache_prefix}")
            pipe = asyncio.subprocess.PIPE
            try:
                self.process = await asyncio.create_subprocess_exec(
                    sys.executable, *flags, "-c", _BOOT, *filter(None, sys.path), stdin=pipe, stdout=pipe
                )
            except OSError as error:
                raise WorkerLost(f"The process for runs could not be started: {error}") from None

    async def exchange(self, request: Load | Work) -> Any:
        process = self.process
        assert process and process.stdin and process.stdout
        try:
            process.stdin.write(encode(request))
            (length,) = LENGTH.unpack(await process.stdout.readexactly(LENGTH.size))
            reply: Reply = pickle.loads(await process.stdout.readexactly(length))
        except (asyncio.IncompleteReadError, OSError):
            status = await process.wait()
            self.kill()
            if status == OUT_OF_MEMORY_STATUS:
                raise OverLimit("The run was stopped: it ran out of memory.") from None
            how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
            logger.warning("The worker %s, and is replaced.", how)
            raise WorkerLost(f"The run was lost: its process {how}. A new one takes its place.") from None
        except asyncio.CancelledError:
            self.kill()
            raise
        if reply.bloated or reply.traceback:
            self.kill()
        if reply.traceback:
            logger.error("Internal error in the worker\n%s", reply.traceback)
            raise WorkerLost(f"Internal error: {reply.traceback.strip().splitlines()[-1]}")
        return reply.value

    def kill(self) -> None:
        if self.process:
            with suppress(ProcessLookupError):
                self.process.kill()
        self.process = None
        self.loaded.clear()


class Workers:
    def __init__(self) -> None:
        self._workers = [_Worker()]
        self._open: set[int] = set()
        self._background: set[asyncio.Task[Any]] = set()

    async def run(self, source: Source, job: Callable[["Loaded"], T], limits: Limits) -> T:
        """A job that the user waits for. It never queues behind a long run, and cancelling it ends it."""
        worker = min(self._workers, key=lambda it: it.claims)
        if worker.claims and len(self._workers) < _MAX_WORKERS:
            self._workers.append(worker := _Worker())
        worker.claims += 1
        try:
            return await self._perform(worker, source, job, limits)
        finally:
            worker.claims -= 1
            if not worker.claims and worker is not self._workers[0]:
                self._workers.remove(worker)
                worker.kill()

    async def run_in_background(self, source: Source, job: Callable[["Loaded"], T], limits: Limits) -> T:
        """A short job. Cancelling it lets it finish, as typing must not cost the warm worker its life."""
        await self._wait_until_idle()
        task = asyncio.create_task(self._perform(self._workers[0], source, job, limits))
        self._background.add(task)
        task.add_done_callback(self._forget_task)
        return await asyncio.shield(task)

    def forget(self, document: int) -> None:
        self._open.discard(document)
        for worker in self._workers:
            worker.loaded.pop(document, None)

    def kill(self) -> None:
        for task in self._background:
            task.cancel()
        for worker in self._workers:
            worker.kill()

    async def _wait_until_idle(self) -> None:
        async with self._workers[0].lock:
            pass

    def _forget_task(self, task: asyncio.Task[Any]) -> None:
        self._background.discard(task)
        if not task.cancelled():
            task.exception()  # Logged where it arose; the caller may have stopped waiting for it.

    async def _perform(
        self, worker: _Worker, source: Source, job: Callable[["Loaded"], T], limits: Limits
    ) -> T:
        async with worker.lock:
            await worker.start()
            if worker.loaded.get(source.document) != source:
                self._open.add(source.document)
                worker.loaded[source.document] = source
                await worker.exchange(Load(source, frozenset(self._open)))
            try:
                async with asyncio.timeout(limits.seconds * 1.1 + _GRACE_SECONDS):
                    value: T = await worker.exchange(Work(source.document, job, limits.megabytes))
            except TimeoutError:
                raise OverLimit(f"The run was stopped at its limit of {limits.seconds:g} s.") from None
            return value
