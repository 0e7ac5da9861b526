"""The improved method for trips from door to door.

One iteration in every AHEAD carries a single network on, at the focus, and is longer than the others together. Those
spread what it has found along the front.
"""

from __future__ import annotations

import math
from typing import NamedTuple, cast

import numpy as np

from ...assignment.door_to_door.evaluator import DoorEvaluator
from ...assignment.layout import OnStreets
from ...assignment.packing import Packed
from ...front.archive import Entry
from ...kernels import COMPILED
from ..archive import KnownFront
from ..grasp import AHEAD, Iteration
from ..improved.aim import GOLDEN, aim_of
from ..problem import UNBOUNDED, Problem
from ..streets.sketch import new_streetscape, street_limits
from ..streets.ways import ways_of
from .bench import Bench
from .descent import Aim, Descent

USUAL_PRICE = 300.0
"""Passenger-minutes an hour that a bus is worth, until a budget says otherwise."""
WORK, FEWEST_STEPS, MOST_STEPS = 2e8 if COMPILED else 4e6, 7, 105
"""A long iteration has this much work, where a step's is the stops times the destinations."""
NEAR_THE_FOCUS = 1.5
"""Half the short iterations aim within this factor of the long one's fleet."""
HOT, COLD = 1.0, 0.03
"""Temperatures, in buses."""
FIRST_CYCLE, CYCLE_GROWTH, LONGEST_CYCLE = 3, 2, 7
"""In long iterations."""
FINE_LEVELS = 24
"""Of frequency with a fractional fleet, beside the allowed ones."""


class Chain(NamedTuple):
    """Where a long iteration ended."""

    network: Packed
    aim: Aim
    pressure: float
    fleet: float


class DoorMethod:
    def __init__(self, problem: Problem) -> None:
        self.problem, parameters = problem, problem.parameters
        doorsteps = cast(DoorEvaluator, problem.evaluator).doorsteps
        self._ways = ways_of(cast(OnStreets, problem.layout), problem.halt)
        self._frequencies = np.array(parameters.frequencies)
        if not parameters.whole_buses:
            between = np.geomspace(self._frequencies[0], self._frequencies[-1], FINE_LEVELS + 2)[1:-1]
            self._frequencies = np.union1d(self._frequencies, between.clip(*self._frequencies[[0, -1]]))
        self._most = max(parameters.top_regular_frequency, *(route.frequency or 0 for route in problem.today), 0)
        work = len(doorsteps.number) * len(doorsteps.ground.targets)
        self._steps = int(np.clip(WORK / work, FEWEST_STEPS, MOST_STEPS))
        self.rows = len(problem.given)
        if not parameters.frequencies_only:
            self.rows = max(self.rows + 10, parameters.max_routes or 20 + len(doorsteps.number) // 8)
        self._guide = problem.packed(problem.start)
        self._chains: dict[int, Chain] = {}
        self._first: Chain | None = None
        self._start()

    def new_workspace(self) -> Bench:
        return Bench(self.problem, self.rows)

    def _descent(self, bench: Bench, guide: Packed, generator: np.random.Generator) -> Descent:
        problem, limits = self.problem, street_limits(self.problem.parameters)
        bench.restore(guide, bench.guide)
        around = new_streetscape(
            self._ways, problem.roads, limits, bench.routes, bench.guide, len(problem.kept), bench.assigner.edit
        )
        return Descent(bench, around, self._frequencies, self._most, generator)

    def _start(self) -> None:
        problem, parameters, bench = self.problem, self.problem.parameters, self.new_workspace()
        aim = Aim(USUAL_PRICE, parameters.max_fleet or math.inf)
        if parameters.focus_bus_hours and not parameters.max_fleet:
            aim = Aim(USUAL_PRICE, parameters.focus_bus_hours, by_hours=True)
        descent = self._descent(bench, self._guide, np.random.default_rng([parameters.seed]))
        descent.begin(problem.packed(problem.given), aim)
        descent.close_pieces()
        if not problem.start:
            descent.construct(1 + MOST_STEPS // self._steps)
        descent.settle()
        self._first = _chain_of(descent)

    def plan(self, number: int, front: list[Entry], known: KnownFront, nearest: Entry | None) -> Iteration:
        parameters = self.problem.parameters
        generator = np.random.default_rng([parameters.seed, number, 1])
        # The last long iteration that has surely ended.
        chain = self._chains.get(number // AHEAD * AHEAD - AHEAD) or self._resumed(front)
        self._chains.pop(number - 2 * AHEAD, None)
        long, steps = number % AHEAD == 0, min(self._steps, 14 + 4 * number)
        network, aim = chain.network, chain.aim
        if not long:
            network, aim = self._aside(number, chain, front, generator)
            steps = max(steps // (AHEAD - 1) - 2, 1)
        guide = front[generator.integers(len(front))].network if front and generator.random() < 0.5 else self._guide

        def iteration(bench: Bench) -> None:
            descent = self._descent(bench, guide, np.random.default_rng([parameters.seed, number]))
            descent.begin(network, aim, chain.pressure)
            if not long:
                descent.settle(3)
            descent.improve(_temperatures(number // AHEAD, steps) if long else [COLD] * steps, thorough=long)
            unsettled = _chain_of(descent)
            descent.settle()
            if long:
                self._chains[number] = unsettled

        return iteration

    def _resumed(self, front: list[Entry]) -> Chain:
        """The first network, or after a checkpoint the front's best within the aim."""
        first = cast(Chain, self._first)
        used = self.problem.bus_hours if first.aim.by_hours else lambda entry: entry.fleet
        budget = first.aim.budget if first.aim.budget < math.inf else first.fleet
        best = next((entry for entry in reversed(front) if used(entry) <= budget), None)
        return first if best is None else first._replace(network=best.network, fleet=best.fleet)

    def _aside(
        self, number: int, chain: Chain, front: list[Entry], generator: np.random.Generator
    ) -> tuple[Packed, Aim]:
        if number % 2 and front:
            aim = aim_of(self.problem, number // 2, front, generator)
            budget = aim.fleet_cap if 0 < aim.fleet_cap < UNBOUNDED else math.inf
            return cast(Entry, aim.parent).network, Aim(aim.bus_price, budget)
        scale = NEAR_THE_FOCUS ** (2 * (number * GOLDEN % 1) - 1)
        if self.problem.parameters.max_fleet:
            scale = min(scale, 1 / scale)
        return chain.network, Aim(chain.aim.price / scale**2, max(scale * chain.fleet, 1.0))


def _temperatures(number: int, steps: int) -> np.ndarray:
    """Of the steps of a long iteration. They fall in cycles, as the search does not know when it must end."""
    length = FIRST_CYCLE
    while number >= length:
        number, length = number - length, min(length + CYCLE_GROWTH, LONGEST_CYCLE)
    return HOT * (COLD / HOT) ** ((number + np.arange(steps) / steps) / length)


def _chain_of(descent: Descent) -> Chain:
    now = descent.now
    fleet = np.ceil(now.frequency * now.round_trip / 60).sum()
    return Chain(now.network, descent.aim, descent.pressure, float(fleet))
