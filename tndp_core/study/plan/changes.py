"""Finds a study's best few changes, and takes the planner's word on each."""

from __future__ import annotations

import time
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import cast

from ...changes.ordering import Approver
from ...changes.search import ChangeSearch, warm_up
from ...errors import InfeasibleError, InputError
from ...language import tr
from ...model.change import Change, Changes, with_changes
from ...model.checker import Checker
from ...model.numbering import new_numbers
from ...model.parameters.design import Parameters
from ...model.parameters.plan import USUAL_CHANGES, ChangeParameters
from ...model.route import Route
from ...model.solution import Solution
from ...progress import SILENT, Progress
from ...search.compilation import compile_with_notice
from ...search.evaluation import evaluate
from ...search.problem import Problem
from ..design import design
from ..study import Study

MOST_BORROWED = 80
SEARCH_LENGTH = ("time_limit", "iterations", "seed", "threads")


def find_changes(
    study: Study,
    parameters: ChangeParameters | None = None,
    search: Parameters | None = None,
    *,
    progress: Progress = SILENT,
) -> Study:
    """Finds the best plan that keeps today's network but for a few changes, within its buses and bus-hours.

    The changes that the planner has accepted stay, and none like those rejected comes back.

    Args:
        study: A designed study that knows today's lines, and whose trips go from door to door.
        parameters: How many changes, by default 10, and the limits on who loses.
        search: Its time limit, iterations, seed and threads count. By default, 30 seconds.
        progress: Hears how the search goes. When it cancels, the plan so far is the result.

    Returns:
        The study with its `changes`. The network with all of them is last in its front, and on show.

    Raises:
        InputError: The study lacks today's lines or walks.
        InfeasibleError: No plan holds the accepted changes.
    """
    began, search, parameters = time.monotonic(), search or Parameters(), parameters or ChangeParameters()
    study.check_door_to_door()
    if not study.comparable:
        raise study.headway_question()
    front, today, earlier = study.designed, study.todays_routes, study.changes or Changes()
    accepted = [change for change in earlier.made if change.accepted and set(change.before) <= set(today)]
    parameters = replace(parameters, max_changes=parameters.max_changes or USUAL_CHANGES)
    if len(accepted) > (parameters.max_changes or 0):
        option = parameters.label("max_changes")
        raise InputError(
            tr("{count} changes are accepted. Raise {option} to at least that.", count=len(accepted), option=option)
        )
    began += compile_with_notice(warm_up, progress)
    progress.step(0.0, tr("Finding changes: {count} so far", count=len(accepted)))
    length = {name: getattr(search, name) for name in SEARCH_LENGTH}
    service = replace(front.parameters, **length, frequencies_only=False, cut_steps=None)
    problem = Problem(study.instance, service, (), (), today)
    problem.parameters = replace(problem.parameters, frequencies_only=front.parameters.frequencies_only)
    approver = Approver(Checker.of(front), problem.evaluator, problem.evaluator.solution(today))
    through, kept = set(study.summary.get("through_lines", ())), {line.path for line in front.kept}
    untouchable = {line.name for line in today if line.path in kept}
    if through and not parameters.change_through_lines:
        untouchable |= through
        progress.inform(tr("{count} of today's routes leave the study area, and stay as they are.", count=len(through)))
    finder = ChangeSearch(
        problem,
        today,
        parameters,
        approver,
        untouchable=untouchable,
        fixed_paths=through,
        accepted=accepted,
        rejected=earlier.rejected,
        designed=_designed_routes(study),
    )
    seconds = search.seconds and max(search.seconds - (time.monotonic() - began), search.seconds / 2)
    order = finder.run(seconds, search.iterations, progress)
    if order is None:
        raise InfeasibleError(
            tr(
                "No plan was found that holds the accepted changes within today's buses and the limits. Raise "
                "{option}, or accept fewer.",
                option=parameters.label("max_changes"),
            )
        )
    if not order:
        progress.warn(
            tr("No change was found that gains anything within today's buses and the limits. Try a longer search.")
        )
    made = _with_numbers(order, study)
    others = [solution for solution in front.solutions if solution.id != earlier.solution]
    number = earlier.solution or max(solution.id for solution in others) + 1
    name = tr("Today's, changed")
    solution = replace(approver.scored(with_changes(today, made)), id=number, name=name)
    return study.with_same_networks(
        front=replace(front, solutions=(*others, solution)),
        chosen=number,
        changes=Changes(made, earlier.rejected, number),
        summary={**study.summary, "change_parameters": vars(parameters)},
    )


def redesign_for_comparison(
    study: Study, parameters: Parameters, kept: Sequence[Route], start: Sequence[Route], progress: Progress
) -> Study:
    """The study with a front to set a few changes against, or with today's network if no other meets the limits."""
    if not study.comparable:
        raise study.headway_question()
    progress.inform(tr("The full redesign comes first, to compare the changes with."))
    try:
        return design(study, parameters, kept=kept, start=start, progress=replace(progress, warn=SILENT.warn))
    except InfeasibleError as error:
        progress.inform(str(error))
        front = evaluate(study.instance, {tr("Today"): study.today}, parameters)
        return replace(study, front=replace(front, kept=tuple(kept), start=study.today), chosen=1, changes=None)


def _designed_routes(study: Study) -> list[Route]:
    """Of the solutions with about today's bus-hours, those routes that today's network lacks."""
    hours, todays = cast(Solution, study.today_scored).bus_hours, {line.path for line in study.todays_routes}
    nearest = sorted(study.designed.solutions, key=lambda solution: abs(solution.bus_hours - hours))
    routes = {
        route.path: route
        for solution in nearest
        if not solution.name and not solution.broken
        for route in solution.routes
    }
    return [route for path, route in routes.items() if path not in todays][:MOST_BORROWED]


def _with_numbers(changes: Sequence[Change], study: Study) -> tuple[Change, ...]:
    spare = new_numbers(study.todays_routes, *(change.after for change in changes))
    return tuple(
        replace(change, after=tuple(replace(route, name=route.name or next(spare)) for route in change.after))
        for change in changes
    )


def judge_changes(study: Study, *, accept: Collection[int] = (), reject: Collection[int] = ()) -> Study:
    """Notes which changes the planner wants, and which not. `find_changes` then finds the rest again.

    Args:
        study: A study that has changes.
        accept: Their numbers in the list, from 1.
        reject: Likewise.

    Returns:
        The study with those marks. Its plan stays as it is until the changes are found again.

    Raises:
        InputError: The study has no such change.
    """
    changes = study.changes or Changes()
    for number in (*accept, *reject):
        if not 1 <= number <= len(changes.made) or (number in accept and number in reject):
            text = tr(
                "Change {number} cannot be taken so. Name each of the study's {count} changes once at most.",
                number=number,
                count=len(changes.made),
            )
            raise InputError(text)
    made = tuple(
        replace(change, accepted=(change.accepted or number in accept) and number not in reject)
        for number, change in enumerate(changes.made, 1)
    )
    rejected = (*changes.rejected, *(made[number - 1] for number in reject))
    return study.with_same_networks(changes=replace(changes, made=made, rejected=rejected)) if made else study
