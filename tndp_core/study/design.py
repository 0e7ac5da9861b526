"""Searches a study's routes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..front.choice import choose
from ..language import tr
from ..model.choice_parameters import ChoiceParameters
from ..model.parameters import Parameters
from ..model.route import Route
from ..model.solution import Solution
from ..progress import SILENT, Progress
from ..search.solver import Watcher, solve
from .study import Study


def design(
    study: Study,
    parameters: Parameters,
    *,
    kept: Sequence[Route] = (),
    start: Sequence[Route] = (),
    progress: Progress = SILENT,
    watch: Watcher | None = None,
) -> Study:
    """The study with a new front, showing the best solution within the budget if there is one, else the knee."""
    required = dict.fromkeys([*(parameters.required_zones or ()), *study.map.must_serve])
    front = solve(
        study.instance,
        replace(parameters, required_zones=tuple(required)),
        kept=kept,
        start=start,
        progress=progress,
        watch=watch,
    )
    choice = choose(
        front, ChoiceParameters(rule="fleet" if parameters.max_fleet else "knee", budget=parameters.max_fleet)
    )
    progress.inform(
        tr(
            "Found {count} solutions, with {fewest:g} to {most:g} buses.",
            count=len(front.solutions),
            fewest=round(front.solutions[0].fleet, 1),
            most=round(front.solutions[-1].fleet, 1),
        )
    )
    progress.inform(f"{describe(choice.solution)} {choice.reason}")
    return replace(study, front=front, chosen=choice.solution.id)


def describe(solution: Solution) -> str:
    return tr(
        "Solution {name} has {routes} routes and {fleet:g} buses. A trip takes {minutes:.1f} minutes; {direct:.1%} of "
        "trips are direct and {unserved:.1%} unserved.",
        name=f'"{solution.name}"' if solution.name else solution.id,
        routes=len(solution.routes),
        fleet=round(solution.fleet, 1),
        minutes=solution.minutes_per_trip,
        direct=solution.direct_share,
        unserved=solution.unserved_share,
    )
