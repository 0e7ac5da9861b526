"""Scores given networks, and merges fronts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..assignment.strategies.evaluator import assign_strategies
from ..errors import InputError
from ..language import tr
from ..model.front import Front
from ..model.instance import Instance
from ..model.parameters.design import Parameters
from ..model.parameters.evaluation import EvaluationParameters
from ..model.route import Route
from ..progress import SILENT, Progress
from .compilation import compile_with_notice, tiny_instance
from .problem import Problem


def evaluate(
    instance: Instance,
    networks: Mapping[str, Sequence[Route]],
    parameters: Parameters | None = None,
    evaluation: EvaluationParameters | None = None,
    *,
    progress: Progress = SILENT,
) -> Front:
    """Scores each named set of routes, whatever limits it breaks. A route with no frequency gets the least feasible."""
    evaluation = evaluation or EvaluationParameters()
    if evaluation.crowding and evaluation.model != "strategies":
        raise InputError(
            tr(
                "{crowding} needs the strategies model. Choose it in {model}.",
                crowding=evaluation.label("crowding"),
                model=evaluation.label("model"),
            )
        )
    problem = Problem(instance, replace(parameters or Parameters(), frequencies_only=False), (), ())
    compile_with_notice(
        lambda: Problem(tiny_instance(), Parameters(), (), ()).evaluator.solution([Route(("a", "b"))]),
        progress,
        quiet=True,
    )
    solutions = []
    for number, (name, routes) in enumerate(networks.items()):
        part = progress.part(number / len(networks), (number + 1) / len(networks))
        part.step(0.0, tr("Assigning passengers"))
        if evaluation.least_frequencies:
            routes = [replace(route, frequency=None) for route in routes]
        if evaluation.model == "search":
            solutions.append(replace(problem.evaluator.solution(routes), name=name))
            continue
        strategies = assign_strategies(problem.evaluator, routes, evaluation, part)
        solutions.append(replace(strategies.solution, name=name, gap=strategies.gap))
        if evaluation.crowding:
            say = progress.inform if strategies.gap <= evaluation.target_gap else progress.warn
            say(
                tr(
                    '"{name}": crowding was solved to a gap of {gap:.2%} in {rounds} rounds.',
                    name=name,
                    gap=strategies.gap,
                    rounds=strategies.rounds,
                )
            )
    return replace(problem.front_of(solutions), evaluation=evaluation)


def evaluate_again(front: Front, instance: Instance, progress: Progress = SILENT) -> Front:
    """The same routes at the same frequencies under a second demand, numbered on from the first front."""
    networks = {
        tr("{name}, second matrix", name=solution.name or solution.id): solution.routes for solution in front.solutions
    }
    again = evaluate(
        instance,
        networks,
        front.parameters,
        replace(front.evaluation or EvaluationParameters(), least_frequencies=False),
        progress=progress,
    )
    return replace(
        again, solutions=tuple(replace(solution, id=len(front.solutions) + solution.id) for solution in again.solutions)
    )
