"""Runs a method's iterations on threads and gathers their finds into one front.

Iteration n is planned from the front as it stood after iteration n - AHEAD, and finds are merged in the iterations'
order. So the result depends on the seed and the number of iterations, and never on the threads or their timing.
"""

from __future__ import annotations

import os
import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import Protocol

from ..front.archive import Entry, non_dominated, thinned
from ..kernels import COMPILED, INFINITY
from .finds import NEAREST, clear_finds, entries_of, shelved
from .problem import Problem
from .workspace import OutOfRoom, Workspace

AHEAD = 8
"""Iterations under way at once, and so the most threads that can be kept busy."""
POLL_SECONDS = 0.05
Iteration = Callable[[Workspace], None]


class Method(Protocol):
    rows: int
    """The route table's size."""

    def plan(self, number: int, front: list[Entry], nearest: Entry | None) -> Iteration:
        """The work of one iteration, which leaves its finds in the workspace. It may be run more than once."""


@dataclass
class Harvest:
    """What some iterations found."""

    front: list[Entry] = field(default_factory=list)
    nearest: Entry | None = None
    """The network nearest to the limits while none is feasible; its `cost` is its distance from them."""
    iterations: int = 0

    def add(self, other: Harvest) -> None:
        if other.front:
            self.front = non_dominated(self.front + other.front)
        if other.nearest is not None and (self.nearest is None or other.nearest.cost < self.nearest.cost):
            self.nearest = other.nearest
        self.iterations += other.iterations


def thread_count(wanted: int | None) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(wanted or cores, AHEAD) if COMPILED else 1  # Plain Python runs on one core anyway.


def _run(iteration: Iteration, workspace: Workspace) -> Harvest:
    while True:
        clear_finds(workspace.finds)
        try:
            iteration(workspace)
        except OutOfRoom:
            continue
        finds = workspace.finds
        nearest = Entry(0.0, finds.nearest[0], shelved(finds, NEAREST)) if finds.nearest[0] < INFINITY else None
        return Harvest(entries_of(finds), nearest, 1)


def run_grasp(
    problem: Problem,
    new_method: Callable[[Problem], Method],
    threads: int,
    stop: Callable[[Harvest], bool],
    earlier: Harvest | None = None,
) -> Harvest:
    """Runs until the iterations are done or `stop`, which is asked many times a second, says so."""
    harvest, own = earlier or Harvest(), threading.local()
    last = problem.parameters.iterations or INFINITY
    roomy = max(5 * problem.parameters.max_solutions, 1000)

    def work(iteration: Iteration) -> Harvest:
        if not hasattr(own, "workspace"):
            own.workspace = Workspace(problem, method.rows)
        return _run(iteration, own.workspace)

    under_way: deque[Future[Harvest]] = deque()
    with ThreadPoolExecutor(threads, "tndp-search") as pool:
        try:
            setting_up = pool.submit(new_method, problem)
            while not wait([setting_up], POLL_SECONDS).done:
                if stop(harvest):
                    return harvest
            method = setting_up.result()
            while harvest.iterations < last and not stop(harvest):
                while len(under_way) < AHEAD and (number := harvest.iterations + len(under_way)) < last:
                    under_way.append(pool.submit(work, method.plan(number, harvest.front, harvest.nearest)))
                if wait([under_way[0]], POLL_SECONDS).done:
                    harvest.add(under_way.popleft().result())
                    if len(harvest.front) > 2 * roomy:
                        harvest.front = thinned(harvest.front, roomy, problem.reference[1])
        finally:
            for future in under_way:
                future.cancel()
            problem.halt[0] = True
    if not harvest.front:  # Iterations cut short cannot be repeated, so they count only when there is nothing else.
        for future in under_way:
            if not future.cancelled():
                harvest.add(future.result())
    return harvest
