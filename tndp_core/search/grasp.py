"""Runs a method's iterations on threads and gathers their networks into one front.

Iteration n is planned from the front as it stood after iteration n - AHEAD, and results are merged in the iterations'
order. So the result depends on the seed and the number of iterations, and never on the threads or their timing.
"""

from __future__ import annotations

import os
import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from itertools import takewhile
from typing import Any, Protocol

from ..front.archive import Entry, thinned
from ..kernels import COMPILED, INFINITY
from .archive import KnownFront, known_of
from .findings import SearchResult
from .halting import ALLOWED, ANY_NUMBER, TAKEN
from .problem import Problem
from .workspace import WorkspaceGrew

AHEAD = 8
"""Iterations under way at once, and so the most threads that can be kept busy."""
POLL_SECONDS = 0.05
Iteration = Callable[[Any], None]
"""Takes a workspace of its method."""


class Method(Protocol):
    def new_workspace(self) -> Any:
        """One thread's arrays, with its `halt`. `begin` empties it, and `found` gives an iteration's result."""

    def plan(self, number: int, front: list[Entry], known: KnownFront, nearest: Entry | None) -> Iteration:
        """The work of one iteration, which leaves its networks in the workspace. It may be run more than once."""


def thread_count(wanted: int | None) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(wanted or cores, AHEAD) if COMPILED else 1  # Plain Python runs on one core anyway.


def front_capacity(max_solutions: int) -> int:
    """To how many entries the front is thinned during a search, once it has twice as many."""
    return max(5 * max_solutions, 1000)


def _run(iteration: Iteration, workspace: Any, steps: int) -> tuple[SearchResult, int]:
    """What an iteration finds in at most so many steps, and the steps that it took."""
    while True:
        workspace.halt.steps[TAKEN], workspace.halt.steps[ALLOWED] = 0, steps
        workspace.begin()
        try:
            iteration(workspace)
        except WorkspaceGrew:
            continue
        return workspace.found(), int(workspace.halt.steps[TAKEN])


def run_grasp(
    problem: Problem,
    new_method: Callable[[Problem], Method],
    threads: int,
    stop: Callable[[SearchResult], bool],
    earlier: SearchResult | None = None,
) -> SearchResult:
    """Runs until the iterations are done or `stop`, which is asked many times a second, says so."""
    result, own = earlier or SearchResult(), threading.local()
    last = problem.parameters.iterations or INFINITY
    capacity = front_capacity(problem.parameters.max_solutions)
    allowed_steps = {last - back: steps for back, steps in enumerate(reversed(problem.parameters.cut_steps or ()), 1)}

    def work(number: int, iteration: Iteration) -> tuple[SearchResult, int]:
        if not hasattr(own, "workspace"):
            own.workspace = method.new_workspace()
        return _run(iteration, own.workspace, allowed_steps.get(number, ANY_NUMBER))

    under_way: deque[Future[tuple[SearchResult, int]]] = deque()
    with ThreadPoolExecutor(threads, "tndp-search") as pool:
        try:
            setting_up = pool.submit(new_method, problem)
            while not wait([setting_up], POLL_SECONDS).done:
                if stop(result):
                    return result
            method = setting_up.result()
            front, known = result.front, known_of(result.front)
            while result.iterations < last and not stop(result):
                if result.front is not front:
                    front, known = result.front, known_of(result.front)
                while len(under_way) < AHEAD and (number := result.iterations + len(under_way)) < last:
                    under_way.append(pool.submit(work, number, method.plan(number, front, known, result.nearest)))
                if wait([under_way[0]], POLL_SECONDS).done:
                    result.add(under_way.popleft().result()[0])
                    if len(result.front) > 2 * capacity:
                        result.front = thinned(result.front, capacity, problem.reference[1])
        finally:
            for future in reversed(under_way):  # Last first, so that those which have begun follow without a gap.
                future.cancel()
            problem.halt[0] = True
    if result.iterations == last:
        result.cut_steps = problem.parameters.cut_steps or ()
    if not result.front:  # Iterations cut short count only when there is nothing else.
        for future in takewhile(lambda future: not future.cancelled(), under_way):
            found, steps = future.result()
            result.add(found)
            result.cut_steps += (steps,)
    return result
