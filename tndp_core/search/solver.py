"""Designs a front of networks."""

from __future__ import annotations

import math
import time
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..errors import CancelledError
from ..formats.files import PathLike
from ..front.archive import Entry, non_dominated, thinned
from ..front.metrics import best_of
from ..kernels import TIE
from ..language import listed, tr
from ..model.front import Front
from ..model.instance import Instance
from ..model.parameters.design import Parameters
from ..model.route import Route
from ..model.solution import Solution
from ..progress import SILENT, Progress
from .checkpoint import Checkpoint
from .compilation import compile_assignment, compile_with_notice, tiny_instance, tiny_parameters
from .diagnosis import check_before_search, failure, warn_if_nobody_walks
from .door_to_door.method import DoorMethod
from .findings import SearchResult
from .grasp import AHEAD, Method, front_capacity, run_grasp, thread_count
from .improved.method import ImprovedMethod
from .problem import Problem
from .streets.method import StreetMethod
from .thesis.method import ThesisMethod

Watcher = Callable[[list[tuple[float, float]]], None]
"""Takes the (user cost, fleet) points of the front whenever it has changed."""
SHARE_FOR_STARTING = 0.4
"""Of the time limit, at most, goes on starting up."""
SECONDS_FOR_A_FIRST_NETWORK = 1.5
"""A search with a shorter limit overruns it rather than finds nothing."""
SECONDS_AFTER_CANCEL, SHARE_FOR_SCORING, FEWEST_SOLUTIONS = 0.6, 0.2, 10


def solve(
    instance: Instance,
    parameters: Parameters | None = None,
    *,
    kept: Sequence[Route] = (),
    start: Sequence[Route] = (),
    progress: Progress = SILENT,
    watch: Watcher | None = None,
    checkpoint: PathLike | None = None,
    began: float | None = None,
    today: Sequence[Route] = (),
) -> Front:
    """Searches routes and frequencies.

    Args:
        instance: The zone network and its demand.
        parameters: The service, the limits and the search's length.
        kept: Lines that stay as they are, and so does their frequency if they have one.
        start: A network to improve on.
        progress: Hears how the search goes. When it cancels, the front so far is the result.
        watch: Is called with the front's (user cost, fleet) points whenever they have changed.
        checkpoint: A file, or an existing folder, in which a long run saves its front as it goes. The same search goes
            on from there after a kill.
        began: The `time.monotonic()` from which the time limit counts; by default, now. Compiling does not count.
        today: Today's lines. For trips from door to door they are the network to start from, unless another is given,
            and the least share of trips to serve. If they meet the limits given, the front is no worse than they are.

    Returns:
        The front, by rising fleet. Each solution meets every limit; if none fits the budget, it holds the nearest,
        marked `over_budget`.

    Raises:
        InputError: A given route or zone is not on the network.
        InfeasibleError: No network meets the limits. The message says which to change.
        CancelledError: It was cancelled before it found a network.
    """
    parameters = parameters or Parameters()
    began = began or time.monotonic()
    if today:  # They are scored as the problem is laid out.
        began += compile_assignment(instance, parameters, progress)
    problem = Problem(instance, parameters, kept, start, today)
    warn_if_nobody_walks(parameters, problem, progress)
    check_before_search(problem)
    if problem.dropped and start:
        progress.warn(
            tr(
                "Starting routes {routes} break the limits on round trips or terminals, and are left out.",
                routes=listed(problem.dropped),
            )
        )
    saved = Checkpoint(checkpoint, problem, progress)
    earlier, spent = saved.resume()
    resumed = earlier.iterations > 0
    compiling = compile_with_notice(lambda: _warm_up(problem), progress)
    spent += min(time.monotonic() - began - compiling, SHARE_FOR_STARTING * (parameters.seconds or 0))
    clock = _Clock(problem, time.monotonic() - spent, progress, watch, saved)
    result = run_grasp(problem, _method, thread_count(parameters.threads), clock.should_stop, earlier)
    most = clock.affordable(progress.cancelled())
    solutions = _solutions(problem, _wanted(problem, result, most), progress)
    if not solutions and progress.cancelled():
        raise CancelledError(tr("Cancelled before any feasible network was found."))
    if not solutions:
        raise failure(problem, result.nearest and _solution(problem, result.nearest), tried=result.iterations > 0)
    progress.advance(1.0, tr("Searching: {count} solutions so far", count=len(solutions)))
    front = problem.front_of(solutions)
    as_run = replace(
        front.parameters, iterations=result.iterations or None, cut_steps=result.cut_steps, max_solutions=most
    )
    thinned_alike = front_capacity(most) == front_capacity(parameters.max_solutions)
    return replace(front, parameters=as_run, repeatable=thinned_alike and not resumed)


def _method(problem: Problem) -> Method:
    if problem.parameters.method == "thesis":
        return ThesisMethod(problem)
    if problem.parameters.door_to_door:
        return DoorMethod(problem)
    return StreetMethod(problem) if problem.layout.on_streets else ImprovedMethod(problem)


def _warm_up(like: Problem) -> None:
    parameters = replace(tiny_parameters(like.instance, like.parameters), method=like.parameters.method, iterations=1)
    start = [Route(("a", "b"), 1.0, platforms=("a", "b"), one_way=True)] if parameters.door_to_door else []
    run_grasp(Problem(tiny_instance(), parameters, (), start), _method, 1, lambda _: False)


def _solution(problem: Problem, entry: Entry) -> Solution:
    """Assigned afresh, so that no figure comes from the search's running totals. The busiest route comes first."""
    solution = problem.evaluator.solution(problem.routes_of(entry))
    routes, figures = zip(*sorted(zip(solution.routes, solution.figures), key=lambda route: -route[1].boardings))
    return replace(solution, routes=routes, figures=figures)


def _wanted(problem: Problem, result: SearchResult, most: int) -> list[Entry]:
    """The entries within the budget, or else the one nearest to it, thinned. The best within the focus stays."""
    parameters = problem.parameters
    if problem.as_today:
        today = problem.entry_of(problem.as_today)
        within_focus = problem.as_today.bus_hours <= (parameters.focus_bus_hours or 0) + TIE
        result.add(SearchResult([today], focused=today if within_focus else None))
    front = result.front
    if best := result.focused:  # Any that beats it drives more hours with its buses, and makes way.
        front = non_dominated([best, *(entry for entry in front if entry.fleet > best.fleet or entry.cost > best.cost)])
    within = [entry for entry in front if entry.fleet <= (parameters.max_fleet or entry.fleet) + TIE]
    wanted = thinned(within or front[:1], most, problem.reference[1])
    if focus := parameters.focus_bus_hours:
        best = next((entry for entry in reversed(within) if problem.bus_hours(entry) <= focus + TIE), None)
        if best is not None and most > 2 and not any(entry is best for entry in wanted):
            wanted[min(max(bisect_left([entry.fleet for entry in wanted], best.fleet), 1), len(wanted) - 2)] = best
    return wanted


def _solutions(problem: Problem, front: list[Entry], progress: Progress) -> list[Solution]:
    parameters = problem.parameters
    checked = (problem.checker.checked(_solution(problem, entry)) for entry in front)
    feasible = (Entry(solution.fleet, solution.user_cost, solution) for solution in checked if solution.feasible)
    solutions = [entry.network for entry in non_dominated(feasible)]
    if solutions and solutions[0].over_budget:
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

    def __init__(
        self, problem: Problem, began: float, progress: Progress, watch: Watcher | None, saved: Checkpoint
    ) -> None:
        self._saved = saved
        self._problem, self._began, self._progress, self._watch = problem, began, progress, watch
        self._seconds_to_score, self._next_timing = 0.0, 0
        self._shown: list[Entry] = []

    def affordable(self, cancelled: bool) -> int:
        """How many solutions to return. In a large city, scoring them all would take long."""
        parameters = self._problem.parameters
        seconds = SECONDS_AFTER_CANCEL if cancelled else SHARE_FOR_SCORING * (parameters.seconds or math.inf)
        return int(min(max(seconds / max(self._seconds_to_score, 1e-9), FEWEST_SOLUTIONS), parameters.max_solutions))

    def should_stop(self, result: SearchResult) -> bool:
        parameters, front = self._problem.parameters, result.front
        if front and result.iterations >= self._next_timing:  # Again and again, as the networks grow.
            began, self._next_timing = time.thread_time(), 2 * result.iterations
            _solution(self._problem, front[len(front) // 2])
            self._seconds_to_score = time.thread_time() - began
        if self._watch and front and front is not self._shown:
            self._shown = front
            self._watch(best_of([(self._problem.user_cost(entry), entry.fleet) for entry in front]))
        self._saved.save_if_due(result, time.monotonic() - self._began)
        count = min(len(front), self.affordable(False))
        spent = time.monotonic() - self._began + count * self._seconds_to_score
        seconds = max(parameters.seconds or math.inf, 0.0 if front else SECONDS_FOR_A_FIRST_NETWORK)
        if not front and parameters.time_limit is None and result.iterations < AHEAD:
            seconds = max(seconds, spent + 1)  # The default time may be too short for a large city's first networks.
        done = max(spent / seconds, result.iterations / (parameters.iterations or math.inf))
        self._progress.advance(min(done, 1.0), tr("Searching: {count} solutions so far", count=count))
        return done >= 1 or self._progress.cancelled()
