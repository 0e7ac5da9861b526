"""A crew of Dask workers. Imported only when a search is given a scheduler.

The problem goes to the scheduler once, as a plugin, which hands it to each worker that is there or joins later. A
worker holds nothing else that matters, so the iterations of one that dies are simply run again.
"""

from __future__ import annotations

import threading
import uuid
from collections.abc import Sequence
from concurrent.futures import Future, InvalidStateError, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any
from weakref import WeakSet

from distributed import Client, KilledWorker, WorkerPlugin, get_worker
from distributed import TimeoutError as NoAnswer

from ..errors import InputError, TndpError
from ..kernels import COMPILED, source_digest
from ..language import listed, tr
from .crew import Job, Method, Workshop
from .findings import SearchResult
from .methods import method_for, warm_up
from .problem import Problem

SECONDS_TO_CONNECT, SECONDS_TO_HALT = 10, 5
MOST_TRIES = 3
"""Dask itself gives a task up once it has been on a few workers as they died."""


def _edition() -> str:
    return source_digest() if COMPILED else ""


class _Town(WorkerPlugin):
    def __init__(self, inputs: tuple, edition: str) -> None:
        self._inputs, self._edition = inputs, edition

    def setup(self, worker: Any) -> None:
        self._lock, self._halted = threading.Lock(), False
        self._problem: Problem | None = None
        self._workshop: Workshop | None = None

    def teardown(self, worker: Any) -> None:
        self.halt()

    def halt(self) -> None:
        self._halted = True
        if self._problem is not None:
            self._problem.halt[0] = True

    def workshop(self) -> Workshop:
        if _edition() != self._edition:
            raise ImportError("tndp_core")
        with self._lock:
            if self._workshop is None:
                warm_up(*self._inputs[:2])
                problem = self._problem = Problem(*self._inputs)
                problem.halt[0] = self._halted
                self._workshop = Workshop(method_for(problem.instance, problem.parameters)(problem))
            return self._workshop


class _Whole:
    """Keeps Dask from searching a task's tuples for tasks of its own."""

    def __init__(self, content: Any) -> None:
        self.content = content


def _prepare(name: str) -> None:
    get_worker().plugins[name].workshop()


def _run(name: str, task: _Whole, steps: int) -> tuple[SearchResult, int]:
    workshop: Workshop = get_worker().plugins[name].workshop()
    return workshop.run(task.content, steps)


def _halt(name: str, dask_worker: Any) -> None:
    dask_worker.plugins[name].halt()


class Cluster:
    def __init__(self, address: str) -> None:
        if not COMPILED:
            raise InputError(tr("A search on a cluster needs numba. Install it, or give no scheduler."))
        self._address, self._name = address, f"tndp-{uuid.uuid4().hex}"
        self._jobs: WeakSet[Future] = WeakSet()
        try:
            self._client = Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                tr(
                    "No Dask scheduler answers at {address} ({cause}). Start one, or correct the address.",
                    address=address,
                    cause=error,
                )
            ) from None

    def prepare(self, problem: Problem) -> None:
        """Sends the problem, and waits until one worker has compiled the search and laid the problem out."""
        client = self._client
        try:
            client.wait_for_workers(1, timeout=SECONDS_TO_CONNECT)
        except NoAnswer:
            raise InputError(
                tr("The Dask scheduler at {address} has no workers. Start some.", address=self._address)
            ) from None
        editions = client.run(_edition, on_error="return")
        if others := sorted(worker for worker, edition in editions.items() if edition != _edition()):
            raise self._unlike(listed(others))
        client.register_plugin(_Town(problem.inputs, _edition()), name=self._name)
        preparing = [self._sent(_prepare, workers=[worker], allow_other_workers=True) for worker in editions]
        warm_up(problem.instance, problem.parameters)
        wait(preparing, return_when="FIRST_COMPLETED").done.pop().result()

    def _unlike(self, workers: str) -> InputError:
        return InputError(
            tr(
                "Workers at {address} lack numba, or this release of tndp-core. Install the same as here on each.",
                address=workers,
            )
        )

    def set_up(self, problem: Problem) -> Future[Method]:
        pool = ThreadPoolExecutor(1, "tndp-search")
        planner = pool.submit(method_for(problem.instance, problem.parameters), problem)
        pool.shutdown(wait=False)
        return planner

    def submit(self, task: Any, steps: int) -> Job:
        return self._sent(_run, _Whole(task), steps)

    def _sent(self, work: Any, *arguments: Any, **options: Any) -> Future:
        job: Future = Future()
        self._jobs.add(job)

        def send(tries: int) -> None:
            sent = self._client.submit(work, self._name, *arguments, pure=False, **options)
            sent.add_done_callback(lambda _: None if job.cancelled() else take(sent, tries))

        def take(sent: Any, tries: int) -> None:
            with suppress(InvalidStateError):  # It was cancelled meanwhile.
                try:
                    job.set_result(sent.result())
                except KilledWorker as error:
                    if tries < MOST_TRIES:
                        send(tries + 1)
                    else:
                        job.set_exception(self._failure(error))
                except BaseException as error:  # Unless the job ends, the search waits for ever.
                    job.set_exception(self._failure(error))

        send(1)
        return job

    def _failure(self, error: BaseException) -> TndpError:
        if isinstance(error, ImportError):
            return self._unlike(self._address)
        return TndpError(
            tr(
                "The cluster at {address} failed ({cause}). Check its workers' logs and memory, and run the same "
                "command again: it goes on from its last checkpoint.",
                address=self._address,
                cause=f"{type(error).__name__}: {error}"[:200],
            )
        )

    def halt(self, under_way: Sequence[Job]) -> None:
        if under_way and self._client.status == "running":
            with suppress(OSError):
                self._client.run(_halt, self._name, on_error="ignore")
            wait(under_way, SECONDS_TO_HALT)
        for job in under_way:
            job.cancel()

    def close(self) -> None:
        for job in list(self._jobs):  # A thread may still wait for one, and would keep the program from ending.
            with suppress(InvalidStateError):
                job.set_exception(ConnectionError())
        if self._client.status == "running":
            with suppress(OSError, KeyError, ValueError):  # It may never have been registered.
                self._client.unregister_worker_plugin(self._name)
        self._client.close()
