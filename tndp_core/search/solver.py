"""Designs a front of networks, or scores given ones."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from ..assignment.packing import unpack
from ..errors import CancelledError
from ..front.archive import Entry, non_dominated, thinned
from ..kernels import COMPILED, TIE
from ..language import tr
from ..model.demand import Demand
from ..model.front import Front
from ..model.instance import Instance
from ..model.network import Network
from ..model.parameters import Parameters
from ..model.route import Route
from ..model.solution import Solution
from ..progress import SILENT, Progress
from .compilation import compile_with_notice
from .diagnosis import broken_limits, check_before_search, failure
from .grasp import AHEAD, Harvest, Method, run_grasp
from .improved import ImprovedMethod
from .problem import Problem
from .thesis import ThesisMethod

Watcher = Callable[[list[tuple[float, float]]], None]
"""Takes the (user cost, fleet) points of the front whenever it has changed."""
METHODS: dict[str, Callable[[Problem], Method]] = {"improved": ImprovedMethod, "thesis": ThesisMethod}


def solve(
    instance: Instance,
    parameters: Parameters | None = None,
    *,
    kept: Sequence[Route] = (),
    start: Sequence[Route] = (),
    progress: Progress = SILENT,
    watch: Watcher | None = None,
) -> Front:
    """Searches routes and frequencies. When cancelled, returns the front so far.

    `kept` lines stay as they are, and so does their frequency if they have one. `start` is a network to improve on.
    """
    parameters = parameters or Parameters()
    began = time.monotonic()
    problem = Problem(instance, parameters, kept, start)
    check_before_search(problem)
    set_up = time.monotonic() - began
    compile_with_notice(lambda: _rehearse(parameters.method), progress)
    clock = _Clock(problem, time.monotonic() - set_up, progress, watch)
    harvest = run_grasp(problem, METHODS[parameters.method], _threads(parameters), clock.should_stop)
    solutions = _solutions(problem, harvest.front, progress)
    if not solutions and progress.cancelled():
        raise CancelledError(tr("Cancelled before any feasible network was found."))
    if not solutions:
        raise failure(problem, harvest.nearest and _solution(problem, harvest.nearest))
    progress.advance(1.0, tr("Found {count} solutions", count=len(solutions)))
    front = _front(problem, solutions)
    return replace(
        front,
        parameters=replace(front.parameters, iterations=harvest.iterations or None),
        kept=tuple(kept),
        start=tuple(start),
    )


def evaluate(
    instance: Instance, networks: Mapping[str, Sequence[Route]], parameters: Parameters | None = None
) -> Front:
    """Scores each named set of routes, whatever limits it breaks. A route with no frequency gets the least feasible one."""
    problem = Problem(instance, replace(parameters or Parameters(), frequencies_only=False), (), ())
    return _front(
        problem, [replace(problem.evaluator.solution(routes), name=name) for name, routes in networks.items()]
    )


def _front(problem: Problem, solutions: Sequence[Solution]) -> Front:
    budget = problem.parameters.max_fleet or float("inf")
    return Front(
        solutions=tuple(
            replace(solution, id=number, over_budget=solution.fleet > budget + TIE)
            for number, solution in enumerate(solutions, 1)
        ),
        parameters=problem.parameters,
        riding_bound=problem.evaluator.riding_bound,
        waiting_bound=problem.evaluator.waiting_bound,
        instance=problem.instance.fingerprint,
        estimated_demand=problem.instance.demand.estimated,
    )


def _threads(parameters: Parameters) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(parameters.threads or cores, AHEAD) if COMPILED else 1  # Plain Python runs on one core anyway.


def _rehearse(method: str) -> None:
    network = Network(("a", "b"), {("a", "b"): 1.0, ("b", "a"): 1.0})
    problem = Problem(Instance(network, Demand({("a", "b"): 1.0})), Parameters(method=method, iterations=1), (), ())
    run_grasp(problem, METHODS[method], 1, lambda _: False)


def _solution(problem: Problem, entry: Entry) -> Solution:
    """Assigned afresh, so that no figure comes from the search's running totals. The busiest route comes first."""
    solution = problem.evaluator.solution(unpack(entry.network, problem.network, [*problem.kept, *problem.start]))
    routes, figures = zip(*sorted(zip(solution.routes, solution.figures), key=lambda route: -route[1].boardings))
    return replace(solution, routes=routes, figures=figures)


def _wanted(problem: Problem, front: list[Entry]) -> list[Entry]:
    """The entries within the budget, or else the one nearest to it, thinned."""
    parameters = problem.parameters
    within = [entry for entry in front if entry.fleet <= (parameters.max_fleet or entry.fleet) + TIE]
    return thinned(within or front[:1], parameters.max_solutions, problem.reference[1])


def _solutions(problem: Problem, front: list[Entry], progress: Progress) -> list[Solution]:
    parameters = problem.parameters
    scored = (_solution(problem, entry) for entry in _wanted(problem, front))
    feasible = (
        Entry(solution.fleet, solution.user_cost, solution)
        for solution in scored
        if not broken_limits(solution, parameters)
    )
    solutions = [entry.network for entry in non_dominated(feasible)]
    if solutions and parameters.max_fleet and solutions[0].fleet > parameters.max_fleet + TIE:
        progress.warn(
            tr(
                "No network found fits the budget of {budget:g} buses. The nearest needs {fleet:g}, and is marked as "
                "over budget.",
                budget=parameters.max_fleet,
                fleet=round(solutions[0].fleet, 2),
            )
        )
    return solutions


class _Clock:
    """Reports progress, and stops the search in time to score its front within the limit."""

    def __init__(self, problem: Problem, began: float, progress: Progress, watch: Watcher | None) -> None:
        self._problem, self._began, self._progress, self._watch = problem, began, progress, watch
        self._seconds_to_score = 0.0
        self._shown: list[Entry] = []

    def should_stop(self, harvest: Harvest) -> bool:
        parameters, front = self._problem.parameters, harvest.front
        if front and parameters.seconds and not self._seconds_to_score:
            began = time.monotonic()
            _solution(self._problem, front[0])
            self._seconds_to_score = time.monotonic() - began
        if self._watch and front and front is not self._shown:
            self._shown = front
            self._watch([(entry.cost, entry.fleet) for entry in front])
        count = min(len(front), parameters.max_solutions)
        spent = time.monotonic() - self._began + count * self._seconds_to_score
        done = max(
            spent / (parameters.seconds or float("inf")), harvest.iterations / (parameters.iterations or float("inf"))
        )
        self._progress.advance(min(done, 1.0), tr("Searching: {count} solutions so far", count=count))
        return done >= 1 or self._progress.cancelled()
