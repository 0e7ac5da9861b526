"""All that is worked out about one network, for the report, the atlas and comparison.json."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ...language import tr
from ...model.route import Route, same_service
from ...model.solution import Solution
from ...progress import SILENT, Progress
from ...search.today import edge_caution
from ..comparison import Comparison, compare_networks
from ..study import Study
from .access import Access, measure_access
from .steps import Step, change_steps, redesign_gain
from .week import WeekPlan, plan_week


@dataclass
class Dossier:
    """Each part is None, or empty, where the study lacks what it needs."""

    study: Study
    solution: Solution
    progress: Progress = SILENT

    @cached_property
    def comparison(self) -> Comparison | None:
        study = self.study
        return (
            compare_networks(study, study.evaluator(), study.today, self.solution.routes) if study.comparable else None
        )

    @cached_property
    def steps(self) -> list[Step]:
        """Those of the study's changes that lead to this network."""
        routes, made = set(self.solution.routes), self.study.changes.made if self.study.changes else ()
        if not (
            self.study.changes_fit
            and self.study.is_today_changed(self.solution.routes)
            and made
            and routes >= set(made[0].after)
        ):
            return []
        steps = change_steps(self.study, self.progress)
        return next(
            (steps[: step.number] for step in steps if same_service(step.solution.routes, self.solution.routes)), []
        )

    @cached_property
    def redesign_gain(self) -> float | None:
        return redesign_gain(self.study) if self.steps else None

    @cached_property
    def week(self) -> WeekPlan | None:
        return plan_week(self.study, self.solution.routes, self.progress) if self.study.week and self._walks else None

    @cached_property
    def access(self) -> Access | None:
        return (
            measure_access(self.study, self.solution.routes, self.progress)
            if self.study.people and self._walks
            else None
        )

    @property
    def _walks(self) -> bool:
        return self.study.designed.parameters.door_to_door

    @cached_property
    def untouched(self) -> list[bool]:
        """For each route, whether it is one of today's lines as it runs now."""
        today = {(line.path, line.frequency) for line in self.study.todays_routes}
        return [(route.path, route.frequency) in today for route in self.solution.routes]

    def lines_behind(self, route: Route) -> list[Route]:
        """Those of today's lines that a route has its number from."""
        today, names = self.study.todays_routes, {route.name, *route.name.split(" + ")}
        own = [line for line in today if line.name == route.name]
        return own or [line for line in today if line.name in names or line.name == f"{route.name}/1"]

    @cached_property
    def withdrawn(self) -> list[Route]:
        """Today's lines that no route stands for."""
        staying = {line for route in self.solution.routes for line in self.lines_behind(route)}
        paths = {route.path for route in self.solution.routes}
        return [line for line in self.study.todays_routes if line not in staying and line.path not in paths]

    def edge_caution(self) -> str:
        """Empty where every line that leaves the study area keeps its path and its buses."""
        study = self.study
        return edge_caution([self.solution], study.designed.parameters, study.todays_routes, study.summary)

    def share_sentence(self) -> str:
        return share_sentence(self.steps, self.redesign_gain)

    def as_dict(self) -> dict[str, Any]:
        """What comparison.json holds."""
        content = {**self.study.verdict(self.solution).as_dict(), "solution": self.solution.id}
        content["changes"] = [step.as_dict() for step in self.steps]
        if self.steps:
            content["redesign_gain"] = self.redesign_gain
        if self.week:
            content["year"] = self.week.as_dict()
        if self.access:
            content["access"] = self.access.as_list()
        return content


def share_sentence(steps: list[Step], redesign: float | None) -> str:
    """What the changes gain, against the full redesign if that gains more."""
    if not steps:
        return ""
    if not redesign or redesign <= max(steps[-1].gain_so_far, 0):
        return tr("The changes gain {gain:.1%}.", gain=steps[-1].gain_so_far)
    values = {"gain": steps[-1].gain_so_far, "whole": redesign, "share": steps[-1].gain_so_far / redesign}
    return tr(
        "The changes gain {gain:.1%}, which is {share:.0%} of the {whole:.1%} that a full redesign gains.", **values
    )
