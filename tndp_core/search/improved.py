"""The improved method: each iteration anneals a new construction, or a network of the front, towards one part of the front."""

from __future__ import annotations

import math
from bisect import bisect_right
from contextlib import suppress

import numpy as np

from ..assignment.route_table import route_count
from ..front.archive import Entry
from ..kernels import table
from . import moves, proposals
from .annealing import Schedule
from .construction import Draw
from .finds import known_of
from .grasp import Iteration
from .problem import UNBOUNDED, Problem
from .workspace import OutOfRoom, Workspace

T = {}
GOLDEN = (math.sqrt(5) - 1) / 2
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
    proposals.RETIME: 8,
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
        self.rows = len(problem.kept) if parameters.frequencies_only else parameters.max_routes or self._ample_rows()
        self.rows = max(self.rows, len(problem.kept) + len(problem.start))
        if T.get("un"):
            problem.service = problem.service._replace(unserved_penalty=problem.service.unserved_penalty * T["un"])

    def _ample_rows(self) -> int:
        """Half as many routes again as a construction needs."""
        problem = self.problem
        workspace = Workspace(problem, len(problem.kept) + 62)
        while True:
            with suppress(OutOfRoom):
                workspace.restore(problem.packed(problem.kept))
                workspace.construct(
                    Draw(0.2, 2.0, True), problem.parameters.growth_limit, np.random.default_rng(0), any_number=True
                )
                return max(20, math.ceil(1.5 * route_count(workspace.plan.routes)))

    def _aim(self, number: int, front: list[Entry], generator: np.random.Generator) -> tuple[float, Entry | None]:
        problem = self.problem
        cost, fleet = problem.reference
        place = (number * GOLDEN) % 1
        if len(front) < 3:
            return T.get("w0", 0.3) * cost / fleet * 100 ** (0.5 - place), front[0] if front else None
        fleets = np.array([e.fleet for e in front])
        costs = np.array([e.cost for e in front])
        low, high = fleets[0], max(min(fleets[-1], fleet), fleets[0] * 1.1)
        lo, hi = T.get("lo", 0.12), T.get("hi", 0.08)
        at = min(max((place - lo) / (1 - lo - hi), 0), 1)
        target = low * (high / low) ** (at ** T.get("pw", 1.0))
        span = (high / low) ** 0.12
        a, b = max(target / span, low), min(target * span, fleets[-1])
        slope = (np.interp(a, fleets, costs) - np.interp(b, fleets, costs)) / (b - a)
        if place < lo:
            slope *= T.get("lof", 4) ** (1 - place / lo)
        elif place > 1 - hi:
            slope /= 6 ** ((place - 1 + hi) / hi)
        return float(slope), front[max(bisect_right(fleets, target) - 1, 0)]

    def plan(self, number: int, front: list[Entry], nearest: Entry | None) -> Iteration:
        problem, parameters, known = self.problem, self.problem.parameters, known_of(front)
        generator = np.random.default_rng([parameters.seed, number, 0])
        bus_price, parent = self._aim(number, front, generator)
        guide = front[generator.integers(len(front))] if front else None
        if parent is not None and T.get("near", 1):
            guide = min(
                (front[i] for i in generator.integers(len(front), size=3)),
                key=lambda e: abs(e.fleet - parent.fleet) or 1e9,
            )
        fresh = parent is None or generator.uniform() < T.get("fresh", 0.05)
        hot = T.get("hot", 1e-3) * T.get("hr", 4) ** generator.uniform(-1, 1)
        schedule = Schedule(
            effort=int(T.get("e0", 200_000) + T.get("e1", 100_000) * number),
            bus_price=bus_price,
            fleet_cap=UNBOUNDED,
            first_temperature=T.get("fhot", 3e-3) if fresh else hot,
            last_temperature=T.get("cold", 3e-5),
            first_penalty=float(T.get("p0", 0.5)),
            last_penalty=float(T.get("p1", 5.0)),
            overload_price=float(T.get("op", 2.0)),
            moves=self.moves,
        )

        def iteration(workspace: Workspace) -> None:
            generator = np.random.default_rng([parameters.seed, number])
            if fresh:
                workspace.restore(problem.packed(problem.kept))
                growth_limit = generator.uniform(
                    min(parameters.growth_limit_low, parameters.growth_limit), parameters.growth_limit
                )
                workspace.construct(
                    Draw(generator.uniform(0.05, 0.6), 2.0, True), growth_limit, generator, any_number=False
                )
            else:
                workspace.restore(parent.network)
            workspace.assign(least_frequencies=fresh)
            workspace.anneal(known, guide.network if guide else problem.packed(problem.kept), schedule, generator)

        return iteration
