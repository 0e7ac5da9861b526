"""The improved method: each iteration anneals a new construction, or a network of the front, towards one aim."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..assignment.route_table import route_count
from ..front.archive import Entry
from ..kernels import table
from ..model.route import Route
from . import moves, proposals
from .aim import T, aim_of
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


class ImprovedMethod:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        parameters = problem.parameters
        shares = {
            move: T.get(f"m{move}", share)
            for move, share in MOVE_SHARES.items()
            if move >= proposals.RETIME or not parameters.frequencies_only
        }
        self.moves = table(np.repeat(list(shares), list(shares.values())), np.uint8)
        self.start = problem.packed([*problem.kept, *map(self._at_allowed_frequency, problem.start)])
        self.rows = len(problem.kept) + len(problem.start)
        if not parameters.frequencies_only:
            self.rows = max(self.rows, parameters.max_routes or self._ample_rows())
        # One move changes less of a large network's score, so a large network anneals at lower temperatures.
        self.coolness = min(1.0, 400 / len(problem.town.trips)) ** T.get("cool", 0.8)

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

    def plan(self, number: int, front: list[Entry], nearest: Entry | None) -> Iteration:
        problem, parameters, known = self.problem, self.problem.parameters, known_of(front)
        generator = np.random.default_rng([parameters.seed, number, 0])
        aim = aim_of(problem, number, front, generator)
        parent = aim.parent or nearest
        from_start = parameters.frequencies_only or bool(problem.start) and number < AHEAD
        fresh = parent is None or generator.uniform() < T.get("fresh", 0.1) * self.coolness ** T.get("fc", 0.5)
        guide = self.start
        if front and aim.parent:
            others = (front[index] for index in generator.integers(len(front), size=3))
            guide = min(others, key=lambda entry: abs(entry.fleet - aim.parent.fleet) or math.inf).network
        heat = T.get("fhot", 3e-3) if fresh else T.get("hot", 1.5e-3) * T.get("hr", 5) ** generator.uniform(-1, 1)
        effort = (
            T.get("e0", 100_000)
            + T.get("e1", 20_000) * number
            + T.get("ep", 100) * len(problem.town.trips)
            + T.get("ee", 0) * number * len(problem.town.trips)
        )
        schedule = Schedule(int(effort), heat * self.coolness, T.get("cold", 4e-5) * self.coolness, self.moves)
        pricing = Pricing(
            aim.bus_price,
            float(aim.fleet_cap),
            float(T.get("p0", 1.5)),
            float(T.get("p1", 4.0)),
            float(T.get("op", 2.0 if problem.service.whole_buses else 0.3)),
            float(T.get("sl", 0.1)),
        )

        def iteration(workspace: Workspace) -> None:
            generator = np.random.default_rng([parameters.seed, number])
            if parent is not None and not fresh:
                workspace.restore(parent.network)
            elif from_start:
                workspace.restore(self.start)
            else:
                workspace.restore(problem.packed(problem.kept))
                longest = parameters.growth_limit
                growth_limit = generator.uniform(min(parameters.growth_limit_low, longest), longest)
                draw = Draw(T.get("alpha", generator.uniform(0.05, 0.6)), float(T.get("bias", 2.0)), True)
                workspace.construct(draw, growth_limit, generator, any_number=False)
            timed = from_start and problem.start and all(route.frequency for route in problem.start)
            workspace.assign(least_frequencies=fresh and not timed)
            workspace.anneal(known, guide, pricing, schedule, generator)

        return iteration
