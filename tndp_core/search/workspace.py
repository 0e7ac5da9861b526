"""The arrays that one thread works in, and the steps of an iteration as Python calls them."""

from __future__ import annotations

import numpy as np

from ..assignment.frequencies import MAX_ROUNDS, assign
from ..assignment.options import overflowed
from ..assignment.packing import Packed, restore
from ..assignment.plan import new_plan, with_more_options
from ..assignment.route_table import new_routes
from ..kernels import zeros
from .annealing import Schedule
from .construction import Draw, construct, new_worklist
from .dice import new_dice
from .drafts import Sketch
from .finds import Known, new_finds
from .frequency_search import search_frequencies
from .pricing import Pricing, Trial, anneal_network, new_state
from .problem import Problem

PATIENCE = 500


class OutOfRoom(Exception):
    """The workspace was too small and has grown: the iteration must start over."""


class Workspace:
    def __init__(self, problem: Problem, rows: int) -> None:
        self.problem = problem
        self._allocate(rows)

    def _allocate(self, rows: int) -> None:
        problem, zones = self.problem, len(self.problem.network.zones)
        self.limits = problem.limits(rows)
        self.plan = new_plan(problem.town, rows, problem.width)
        self.guide = new_routes(rows, zones, problem.width)
        self.finds = new_finds(self.plan.routes)
        self._worklist = new_worklist(problem.town, self.plan.routes)
        self._seen = zeros(zones, np.uint8)

    def _sketch(self, growth_limit: float) -> Sketch:
        return Sketch(self.problem.roads, self.problem.shape(growth_limit), self.plan.edit, self._seen)

    def _check_room(self) -> None:
        if overflowed(self.plan.options):
            self.plan = with_more_options(self.plan)
            raise OutOfRoom

    def restore(self, packed: Packed) -> None:
        restore(self.plan.routes, packed, self.problem.town.arc_minutes, self.problem.service.layover)

    def construct(self, draw: Draw, growth_limit: float, generator: np.random.Generator, *, any_number: bool) -> None:
        """Adds to the routes in the table: as many as it takes, or else as many as there are rows."""
        problem = self.problem
        cramped = construct(
            problem.town,
            problem.service,
            self.limits,
            self._sketch(growth_limit),
            self.plan.routes,
            self._worklist,
            draw,
            new_dice(generator),
            0 if any_number else PATIENCE,
            problem.halt,
        )
        if cramped and any_number:
            self._allocate(2 * len(self.plan.routes.size))
            raise OutOfRoom

    def assign(self, *, least_frequencies: bool) -> None:
        assign(
            self.problem.town, self.problem.service, self.plan, self.limits.free, MAX_ROUNDS if least_frequencies else 0
        )
        self._check_room()

    def search_frequencies(self, known: Known, cost_weight: float, fleet_weight: float) -> None:
        problem = self.problem
        search_frequencies(
            problem.town,
            problem.service,
            self.limits,
            self.plan,
            known,
            self.finds,
            cost_weight,
            fleet_weight,
            problem.halt,
        )
        self._check_room()

    def anneal(
        self, known: Known, guide: Packed, pricing: Pricing, schedule: Schedule, generator: np.random.Generator
    ) -> None:
        problem, sketch = self.problem, self._sketch(self.problem.parameters.growth_limit)
        restore(self.guide, guide, problem.town.arc_minutes, problem.service.layover)
        trial = Trial(
            problem.town,
            problem.service,
            self.limits,
            sketch,
            self.plan,
            self.guide,
            known,
            self.finds,
            pricing,
            *new_state(),
        )
        anneal_network(trial, schedule, new_dice(generator), problem.halt)
        self._check_room()
