"""The improved method: each iteration anneals a new construction, or a network of the front, towards one aim.

The constants were measured with benchmarks/parts.py, and hold for every instance.
"""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..assignment.packing import Packed
from ..assignment.route_table import route_count
from ..front.archive import Entry
from ..kernels import table
from ..model.route import Route
from . import moves, proposals
from .aim import aim_of
from .annealing import Schedule
from .construction import Draw
from .finds import known_of
from .grasp import AHEAD, Iteration
from .pricing import Pricing
from .problem import Problem
from .workspace import OutOfRoom, Workspace

MOVE_SHARES = {
    moves.EXTEND: 10,
    moves.TRIM: 8,
    moves.SLIDE: 2,
    moves.NEW_TAIL: 10,
    moves.DETOUR: 18,
    moves.SWAP_TAILS: 12,
    moves.COPY_TAIL: 6,
    moves.FOLLOW: 5,
    moves.SERVE_PAIR: 4,
    moves.OPEN: 1,
    moves.FORK: 3,
    moves.DROP: 2,
    moves.JOIN: 1,
    moves.SPLIT: 1,
    moves.BORROW: 3,
    proposals.RETIME: 10,
    proposals.SHIFT_BUS: 6,
}
FRESH_SHARE = 0.1
"""Of the iterations that construct anew once there is a front."""
ALPHAS, DRAW_BIAS = (0.05, 0.6), 2.0
FRESH_HEAT, RESTART_HEATS, LAST_HEAT = 3e-3, (3e-4, 7.5e-3), 4e-5
"""Temperatures, as shares of the score."""


class ImprovedMethod:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        parameters = problem.parameters
        shares = {
            move: share
            for move, share in MOVE_SHARES.items()
            if move >= proposals.RETIME or not parameters.frequencies_only
        }
        self.moves = table(np.repeat(list(shares), list(shares.values())), np.uint8)
        self.start = problem.packed([*problem.kept, *map(self._at_allowed_frequency, problem.start)])
        self.rows = len(problem.kept) + len(problem.start)
        if not parameters.frequencies_only:
            self.rows = max(self.rows, parameters.max_routes or self._ample_rows())
        # One move changes less of a large network's score, so a large network anneals at lower temperatures.
        self.coolness = min(1.0, 400 / len(problem.town.trips)) ** 0.8

    def _at_allowed_frequency(self, route: Route) -> Route:
        allowed = self.problem.parameters.frequencies
        return replace(route, frequency=min(allowed, key=lambda frequency: abs(frequency - (route.frequency or 0))))

    def _ample_rows(self) -> int:
        """Half as many routes again as a construction needs."""
        problem = self.problem
        workspace = Workspace(problem, len(problem.kept) + 62)
        while True:
            with suppress(OutOfRoom):
                workspace.restore(problem.packed(problem.kept))
                generator = np.random.default_rng(0)
                workspace.construct(Draw(0.2, 2.0, True), problem.parameters.growth_limit, generator, any_number=True)
                return max(20, math.ceil(1.5 * route_count(workspace.plan.routes)))

    def _schedule(self, number: int, *, fresh: bool, generator: np.random.Generator) -> Schedule:
        """Descents start short, for a good front within seconds, and grow longer whatever the time limit."""
        effort = 100_000 + 15_000 * min(number, 200) + min(100 * len(self.problem.town.trips), 1_500_000)
        heat = FRESH_HEAT if fresh else math.exp(generator.uniform(*np.log(RESTART_HEATS)))
        return Schedule(effort, heat * self.coolness, LAST_HEAT * self.coolness, self.moves)

    def _guide(self, front: list[Entry], parent: Entry | None, generator: np.random.Generator) -> Packed:
        """The network to borrow routes from: another of the front, of a similar fleet."""
        if parent is None:
            return self.start
        others = (front[index] for index in generator.integers(len(front), size=3))
        guide: Packed = min(others, key=lambda entry: abs(entry.fleet - parent.fleet) or math.inf).network
        return guide

    def _construct(self, workspace: Workspace, generator: np.random.Generator) -> None:
        parameters = self.problem.parameters
        shorter = max(parameters.growth_limit - parameters.growth_limit_low, 0) * generator.uniform() * self.coolness
        workspace.restore(self.problem.packed(self.problem.kept))
        draw = Draw(generator.uniform(*ALPHAS), DRAW_BIAS, True)
        workspace.construct(draw, parameters.growth_limit - shorter, generator, any_number=False)

    def plan(self, number: int, front: list[Entry], nearest: Entry | None) -> Iteration:
        problem, parameters, known = self.problem, self.problem.parameters, known_of(front)
        generator = np.random.default_rng([parameters.seed, number, 1])
        aim = aim_of(problem, number, front, generator)
        fresh = generator.uniform() < FRESH_SHARE * self.coolness**0.5 or (not front and number % 2 == 0)
        parent = None if fresh else aim.parent or nearest
        from_start = parameters.frequencies_only or (bool(problem.start) and number < AHEAD)
        schedule = self._schedule(number, fresh=parent is None, generator=generator)
        pricing, guide = Pricing(float(aim.bus_price), float(aim.fleet_cap)), self._guide(front, aim.parent, generator)

        def iteration(workspace: Workspace) -> None:
            generator = np.random.default_rng([parameters.seed, number])
            if parent is not None or from_start:
                workspace.restore(self.start if parent is None else parent.network)
            else:
                self._construct(workspace, generator)
            timed = from_start and problem.start and all(route.frequency for route in problem.start)
            workspace.assign(least_frequencies=parent is None and not timed)
            workspace.anneal(known, guide, pricing, schedule, generator)

        return iteration
