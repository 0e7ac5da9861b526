"""The arrays that one thread works in, and the networks that its iteration finds."""

from __future__ import annotations

import math
from typing import NamedTuple, cast

import numpy as np

from ...assignment.door_to_door.evaluator import DoorEvaluator
from ...assignment.door_to_door.ground import FAR
from ...assignment.door_to_door.loading import DIRECT
from ...assignment.edit import Edit, stage, swap_edit
from ...assignment.packing import HEADER, Packed, store
from ...assignment.route_table import LOOP, Routes, new_routes
from ...front.archive import Entry, non_dominated
from ...kernels import TIE, Array, kernel, table, zeros
from ...model.route import Route
from ...model.streets import stop_of
from ..findings import SearchResult
from ..halting import new_halt
from ..problem import Problem
from .pricing import Pricing, Survey, new_sample, new_survey

SAME_PLACE = 300.0
"""Metres between the end of one direction and the start of the other, for a bus to be able to run a line alone."""


class Standing(NamedTuple):
    """An assigned network. Arrays are by row, and 0 for a free one."""

    network: Packed
    frequency: np.ndarray
    driving: np.ndarray
    round_trip: np.ndarray
    extra: np.ndarray
    boardings: np.ndarray
    needed: np.ndarray
    """The frequency that would carry its peak flow."""
    worth: np.ndarray
    todays: np.ndarray
    """Whether it is one of today's lines, which may have few passengers."""
    most: np.ndarray
    """The highest frequency that it may have. A piece of a longer line runs no more often than it did."""
    loops: int
    left_behind: float
    """The passengers for whom fixed lines have no room, on the worst stretch."""
    seen_minutes: float
    """Of the served trips that the search sees."""
    seen_unserved: float
    user_cost: float
    spare: float
    """The trips that may still lose their service."""
    short: float
    """The trips by which it falls short of the shares to serve."""
    missed: int
    """Zones that must be served, and are not."""

    @property
    def fails(self) -> bool:
        return self.short > 0 or self.missed > 0

    @property
    def running(self) -> np.ndarray:
        return np.flatnonzero(self.frequency > 0)


@kernel
def _store(routes: Routes, cells: Array, frequency: Array) -> int:
    return store(routes, cells, frequency, 0)


@kernel
def _withdraw(routes: Routes, edit: Edit, row: int, arc_minutes: Array) -> None:
    stage(edit, 0, row, 0.0, True)
    edit.size[0] = edit.platform_count[0] = 0
    edit.extra[0] = 0.0
    swap_edit(routes, edit, arc_minutes, 0.0)


class Bench:
    def __init__(self, problem: Problem, rows: int) -> None:
        self.problem, self.halt = problem, new_halt(problem.halt)
        self.evaluator = cast(DoorEvaluator, problem.evaluator)
        fixed = self.evaluator.doorsteps.fixed_lines
        self._fixed_room = np.array([line.frequency * line.places for line in fixed for _ in line.stations])
        self.assigner = self.evaluator.new_assigner(rows, problem.width)
        self.routes, self.guide = self.assigner.routes, new_routes(rows, len(problem.network.zones), problem.width)
        self.limits = problem.limits(rows)
        self._cells, self._frequency = zeros((1, rows * (HEADER + problem.width)), np.uint16), zeros((1, rows))
        self._survey: Survey | None = None
        self._found, number = SearchResult(), self.evaluator.layout.paths.number

        def key(route: Route) -> bytes:
            return np.array([number[platform] for way in route.calls for platform in way], np.uint16).tobytes()

        self._todays = set(map(key, problem.staying))
        self._pieces = {key(line): line.frequency or math.inf for line in problem.start if not self._runs_alone(line)}

    def _runs_alone(self, route: Route) -> bool:
        """Unlike a piece of a line that the study area's edge has cut, whose buses come back unseen."""
        doorsteps, ways = self.evaluator.doorsteps, route.calls
        ends = [
            [doorsteps.number[stop_of(way[-1])], doorsteps.number[stop_of(on[0])]] for way, on in zip(ways, ways[::-1])
        ]
        return all(math.dist(*doorsteps.stop_xy[pair]) <= SAME_PLACE for pair in ends)

    def begin(self) -> None:
        self._found = SearchResult()

    def found(self) -> SearchResult:
        return SearchResult(non_dominated(self._found.front), self._found.nearest, 1, focused=self._found.focused)

    def pricing(self, generator: np.random.Generator) -> Pricing:
        """With a new sample of the trips."""
        doorsteps, assigner = self.evaluator.doorsteps, self.assigner
        sample = new_sample(doorsteps, generator)
        if self._survey is None or len(self._survey.cost) < len(sample.trips):
            self._survey = new_survey(doorsteps, len(sample.trips) * 9 // 8, self.problem.width)
        return Pricing(assigner.ground, assigner.hops, assigner.lines, sample, self._survey)

    def restore(self, network: Packed, routes: Routes | None = None) -> None:
        self.problem.layout.restore(routes or self.routes, self.assigner.edit, network, self.problem.town)

    def withdraw(self, row: int) -> None:
        _withdraw(self.routes, self.assigner.edit, row, self.problem.town.arc_minutes)

    def packed(self) -> Packed:
        used = _store(self.routes, self._cells, self._frequency)
        cells, frequency = np.array(self._cells)[0, :used], np.array(self._frequency)[0]
        return Packed(table(cells.copy(), np.uint16), table(frequency, np.float64))

    def assigned(self) -> Standing:
        """Assigns the route table, and keeps the network if it is among the best."""
        assigner, routes, limits, service = self.assigner, self.routes, self.limits, self.problem.service
        assigner.assign()
        loads, minutes = assigner.loads, np.asarray(assigner.lines.minutes)
        trips, seen = np.asarray(assigner.ground.trips), np.asarray(assigner.ground.seen)
        served, fixed = np.less(loads.cost, FAR), slice(assigner.lines.fixed)
        cost, unserved = np.where(served, loads.cost, 0.0), trips[~served].sum()
        spare = (1 - limits.min_served_share + 1e-12) * limits.trips - unserved
        short = max(-spare, 0.0)
        if limits.min_direct_share > 0:
            direct = (trips * np.asarray(loads.parts)[:, DIRECT]).sum()
            short += max((limits.min_direct_share - 1e-12) * limits.trips - direct, 0.0)
        keys = [row[:count].tobytes() for row, count in zip(np.asarray(routes.platforms), routes.platform_count)]
        standing = Standing(
            network=self.packed(),
            frequency=np.array(routes.frequency),
            driving=assigner.by_route(np.where(minutes[: assigner.calls] < FAR, minutes[: assigner.calls], 0), np.add),
            round_trip=np.array(routes.round_trip),
            extra=np.array(routes.extra),
            boardings=assigner.by_route(loads.boardings, np.add),
            needed=assigner.by_route(loads.flow, np.maximum) / service.places,
            worth=np.array(loads.worth)[:-1],
            todays=np.array([key in self._todays for key in keys]),
            most=np.array([self._pieces.get(key, math.inf) for key in keys]),
            loops=int(np.count_nonzero(np.equal(routes.kind, LOOP) & np.greater(routes.size, 0))),
            left_behind=float((np.asarray(loads.flow)[fixed] - self._fixed_room).max(initial=0.0)),
            seen_minutes=float((seen * cost).sum()),
            seen_unserved=float(seen[~served].sum()),
            user_cost=float((trips * cost).sum() + unserved * service.unserved_penalty),
            spare=float(spare),
            short=float(short),
            missed=len(self.unserved_zones()),
        )
        self._offer(standing)
        return standing

    def unserved_zones(self, besides: int = -1) -> list[int]:
        """Of those that must be served."""
        calls = np.asarray(self.routes.position)[:, self.problem.required] >= 0
        calls[besides] &= besides < 0
        return [zone for zone, called in zip(self.problem.required, calls.any(axis=0)) if not called]

    def lifelines(self, row: int, spare: float) -> list[int]:
        """The zones in which a route is the only one near some doors, if those have more than `spare` trips.

        The lines must have been laid without it.
        """
        doorsteps, ground, lines = self.evaluator.doorsteps, self.assigner.ground, self.assigner.lines
        platforms = np.asarray(self.routes.platforms)[row, : self.routes.platform_count[row]]
        zone = np.full(len(lines.halt_of), -1)
        zone[np.asarray(ground.stop)[platforms]] = np.asarray(self.assigner.hops.zone)[platforms]
        door, stop, cost = doorsteps.access
        covered = np.bincount(door, np.asarray(lines.halt_of)[stop] >= 0, doorsteps.door_count) > 0
        links = np.flatnonzero(~covered[door] & (zone[stop] >= 0))
        links = links[np.argsort(cost[links], kind="stable")]
        doors, nearest = np.unique(door[links], return_index=True)
        return np.unique(zone[stop[links[nearest]]]).tolist() if doorsteps.door_trips[doors].sum() > spare else []

    def too_empty(self, standing: Standing) -> np.ndarray:
        rows = standing.running[standing.running >= self.limits.kept]
        return rows[(standing.boardings[rows] < self.limits.min_boardings) & ~standing.todays[rows]]

    def lacking(self, standing: Standing) -> float:
        """The buses that overloaded routes lack, and roughly those that empty ones waste."""
        over, limits = standing.needed - standing.frequency, self.limits
        idle = 2 - standing.boardings[self.too_empty(standing)] / max(limits.min_boardings, TIE)
        return float((over * standing.round_trip)[over > TIE].sum() / 60 + idle.sum())

    def _offer(self, standing: Standing) -> None:
        found, parameters, count = self._found, self.problem.parameters, len(standing.running)
        buses = standing.frequency * standing.round_trip / 60
        fleet = float((np.ceil(buses - TIE) if parameters.whole_buses else buses).sum())
        distance = standing.short / self.limits.trips + standing.missed + self.lacking(standing) / max(fleet, TIE)
        distance += max(count - self.limits.max_routes, 0)
        if distance == 0 and count > 0:
            entry = Entry(fleet, standing.user_cost, standing.network)
            found.front.append(entry)
            hours = (standing.frequency * standing.driving).sum() / 60
            if hours <= (parameters.focus_bus_hours or 0) and fleet <= (parameters.max_fleet or fleet) + TIE:
                found.add(SearchResult(focused=entry))
        elif count > 0:
            found.add(SearchResult(nearest=Entry(0.0, distance, standing.network)))
