"""Searches a study's routes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..formats.files import PathLike
from ..front.choice import choose
from ..model.front import Front
from ..model.parameters.choice import ChoiceParameters
from ..model.parameters.design import Parameters
from ..model.route import Route
from ..progress import SILENT, Progress
from ..search.clock import Watcher
from ..search.solver import solve
from ..search.today import edge_caution, with_focus
from .protection import with_protected_routes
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
    earlier: Front | None = None,
    scheduler: str | None = None,
) -> Study:
    """Searches a study's routes and frequencies, as `solve` does an instance's.

    Args:
        study: A prepared study.
        parameters: The service, the limits and the search's length.
        kept: Lines that stay as they are, and so does their frequency if they have one. The study's `protected_lines`
            are added, unless the search goes on from `earlier`.
        start: A network to improve on. For trips from door to door, by default today's.
        progress: Hears how the search goes. When it cancels, the front so far is the result.
        watch: Is called with the front's (user cost, fleet) points whenever they have changed.
        checkpoint: A file, or an existing folder, in which a long run saves its front as it goes. The same search goes
            on from there after a kill.
        earlier: A front of the same problem to go on from, such as the study's own.
        scheduler: The address of a Dask scheduler, whose workers then do what threads would.

    Returns:
        The study with a new front, showing the best solution within the budget if there is one, else the one that
        `choose` picks.

    Raises:
        InputError: A given route or zone is not on the network.
        InfeasibleError: No network meets the limits. The message says which to change.
        CancelledError: It was cancelled before it found a network.
    """
    today = study.today if study.comparable else ()
    parameters = with_focus(parameters, study.instance.network, today)
    if earlier is None:
        kept = with_protected_routes(kept, study, parameters, progress)
    front = solve(
        study.instance,
        parameters,
        kept=kept,
        start=start,
        progress=progress,
        watch=watch,
        checkpoint=checkpoint,
        today=today,
        earlier=earlier,
        scheduler=scheduler,
    )
    designed = replace(study, front=front, changes=None)
    rule = ChoiceParameters(rule="fleet", budget=parameters.max_fleet) if parameters.max_fleet else None
    choice = choose(front, rule, today=designed.today_scored)
    progress.inform(f"{front.describe()} {front.describe_settling()}".strip())
    (progress.inform if choice.met or parameters.max_fleet else progress.warn)(
        f"{choice.solution.describe()} {choice.reason}"
    )
    if today:
        progress.inform(designed.yardstick(designed.evaluator()).verdict(choice.solution).sentence())
    caution = edge_caution(front.solutions, parameters, study.today, study.summary)
    if caution and not (designed.feed and designed.is_planned_as_a_feed):
        progress.warn(caution)
    return replace(designed, chosen=choice.solution.id)
