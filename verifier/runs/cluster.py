"""Running batches on dask.distributed."""

import logging
import time
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, wait
from contextlib import contextmanager
from typing import Any

from verifier.errors import InputError, quoted
from verifier.runs.executors import Batch, Calls, Executor, build_id, run_calls

CONNECT_SECONDS = 8
WORKER_SECONDS = 60
_RESUME = "With --out, the same command resumes"


def _mismatch(worker: str, theirs: str, ours: str) -> InputError:
    return InputError(
        f"{worker} has verifier version {theirs}, but this is {ours}; install the same on all"
    )


def _run_if_same_build(ours: str, calls: Calls) -> list[Any]:
    """A worker can join after the run has begun."""
    if build_id() != ours:
        raise _mismatch("a worker", build_id(), ours)
    return run_calls(calls)


class _Cluster(Executor):
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._futures = client.get_executor(pure=False)
        self._wait_for_workers()

    def _wait_for_workers(self) -> None:
        deadline = time.monotonic() + WORKER_SECONDS
        while not (threads := sum(self._client.nthreads().values())):
            if time.monotonic() > deadline:
                raise InputError(
                    f"the scheduler at {self._address} has no workers; start some with "
                    f"`dask worker {self._address}`. {_RESUME}"
                )
            time.sleep(0.2)
        self.capacity = 3 * threads

    def require_same_build(self) -> None:
        def installed() -> str:  # Sent by value, so it runs where the package is missing.
            try:
                from verifier.runs.executors import build_id
            except ImportError:
                return "none"
            return build_id()

        for worker, theirs in self._client.run(installed).items():
            if theirs != build_id():
                raise _mismatch(f"the worker {worker}", theirs, build_id())

    def submit(self, calls: Calls) -> Batch:
        # A closure keeps Dask from reading our tuples as its own task graphs.
        ours = build_id()
        batch: Batch = self._futures.submit(lambda: _run_if_same_build(ours, calls))
        return batch

    def finished(self, batches: list[Batch]) -> Iterator[tuple[Batch, list[Any]]]:
        while not wait(batches, timeout=2, return_when=FIRST_COMPLETED).done:
            if self._client.status != "running" or any(batch.cancelled() for batch in batches):
                raise CancelledError
            self._wait_for_workers()
        return super().finished(batches)


@contextmanager
def _quiet_client() -> Iterator[None]:
    """Dask logs a traceback for each failure that we report in a sentence."""
    logger = logging.getLogger("distributed.client")
    was_disabled, logger.disabled = logger.disabled, True
    try:
        yield
    finally:
        logger.disabled = was_disabled


@contextmanager
def cluster_executor(address: str) -> Iterator[Executor]:
    with _quiet_client():
        yield from _connected(address)


def _connected(address: str) -> Iterator[Executor]:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: install the extra `cluster`") from None
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {quoted(address)}: {error}") from None
    try:
        cluster = _Cluster(client, address)
        cluster.require_same_build()
        yield cluster
    except distributed.KilledWorker:
        raise InputError(
            f"one batch has killed several workers, perhaps for want of memory. {_RESUME}"
        ) from None
    except (CancelledError, distributed.comm.CommClosedError, distributed.client.ClosedClientError):
        raise InputError(f"the scheduler at {address} was lost. {_RESUME}") from None
    finally:
        client.close(timeout=CONNECT_SECONDS)
