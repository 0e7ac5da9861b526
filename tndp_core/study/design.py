"""Searches a study's routes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..formats.files import PathLike
from ..front.choice import choose
from ..model.parameters.choice import ChoiceParameters
from ..model.parameters.design import Parameters
from ..model.route import Route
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
    checkpoint: PathLike | None = None,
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
        checkpoint=checkpoint,
    )
    choice = choose(
        front, ChoiceParameters(rule="fleet" if parameters.max_fleet else "knee", budget=parameters.max_fleet)
    )
    progress.inform(front.describe())
    progress.inform(f"{choice.solution.describe()} {choice.reason}")
    return replace(study, front=front, chosen=choice.solution.id)
