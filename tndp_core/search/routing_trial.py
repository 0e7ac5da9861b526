"""How the routing benchmark scores a move. The moves and the annealing loop are the main search's."""

from __future__ import annotations

from typing import NamedTuple

from ..assignment.edit import swap_edit
from ..assignment.packing import store
from ..assignment.quickest_trips import (
    TOTAL_WEIGHT,
    Trips,
    cut_off_zones,
    end_trial,
    mend_times,
    note_changed_links,
    note_edit,
)
from ..assignment.route_table import Routes, route_count
from ..kernels import Array, bundle, inline, kernel, step
from .annealing import SCALE, Schedule, annealer
from .dice import below
from .drafts import Sketch
from .moves import NEW_TAIL, OPEN, SERVE_PAIR, propose_paths

BEST = SCALE + 1
"""The cell of `state` with the lowest score of a feasible route set."""
BROKEN = 1e9
"""The score of each missing route and each zone cut off."""


@bundle
class RoutingTrial(NamedTuple):
    sketch: Sketch
    routes: Routes
    guide: Routes
    trips: Trips
    arc_ticks: Array
    shortest_ticks: Array
    trip_weight: float
    route_weight: float
    weighted_time: Array  # [0]
    state: Array
    driving: Array  # scratch
    best_cells: Array  # [0, cell]: the best route set, packed
    best_frequency: Array


@inline
def _route_score(trial: RoutingTrial) -> float:
    ticks = 0.0
    for route in range(len(trial.routes.size)):
        ticks += trial.routes.round_trip[route]
    return trial.route_weight * ticks / 2 + BROKEN * (len(trial.routes.size) - route_count(trial.routes))


@inline
def _trip_score(trial: RoutingTrial, weighted_time: int) -> float:
    return trial.trip_weight * weighted_time / TOTAL_WEIGHT + BROKEN * cut_off_zones(trial.trips)


@step
def _begin_stage(trial: RoutingTrial, done: float) -> float:
    return _route_score(trial) + _trip_score(trial, trial.weighted_time[0])


@inline
def _propose(trial: RoutingTrial, dice: Array, move: int) -> bool:
    trips, zones = trial.trips, len(trial.trips.dirty)
    origin = destination = 0
    worst = -1.0
    for _ in range(8 if move in (NEW_TAIL, OPEN, SERVE_PAIR) else 0):  # The worst served of a few pairs.
        start, end = below(dice, zones), below(dice, zones)
        lost = (trips.weight[start, end] + 1.0) * (
            trips.time[start, end] - trips.penalty - trial.shortest_ticks[start, end]
        )
        if start != end and lost > worst:
            origin, destination, worst = start, end, lost
    return (
        propose_paths(trial.sketch, trial.routes, trial.guide, dice, move, 0, origin, destination, trial.driving) >= 0
    )


@step
def _try_move(trial: RoutingTrial, score: float, bar: float) -> tuple[float, int]:
    trips, routes, edit = trial.trips, trial.routes, trial.sketch.edit
    swap_edit(routes, edit, trial.arc_ticks, 0.0)
    new_score, weighted_time = _route_score(trial), trial.weighted_time[0]
    if new_score <= bar:
        note_edit(trips, routes, edit)
        weighted_time += mend_times(trips)
        new_score += _trip_score(trial, weighted_time)
    spent = trips.changes[0]
    end_trial(trips, new_score <= bar)
    if new_score > bar:
        swap_edit(routes, edit, trial.arc_ticks, 0.0)
        return score, spent
    trial.weighted_time[0] = weighted_time
    if new_score < trial.state[BEST]:
        trial.state[BEST] = new_score
        store(routes, trial.best_cells, trial.best_frequency, 0)
    return new_score, spent


_anneal = annealer(_begin_stage, _propose, _try_move)


@kernel
def anneal_routes(trial: RoutingTrial, schedule: Schedule, dice: Array, halt: Array) -> float:
    """Anneals the routes in the table, which may be none, and returns their last score."""
    routes = trial.routes
    _anneal(trial, schedule, dice, halt)
    return _begin_stage(trial, 1.0) if route_count(routes) else BROKEN * len(routes.size)


@kernel
def time_routes(trial: RoutingTrial) -> None:
    """Takes up the routes that were restored into a fresh trial."""
    for route in range(len(trial.routes.size)):
        note_changed_links(trial.trips, trial.routes, trial.routes.zones, route, trial.routes.size[route], 0, 0)
    trial.weighted_time[0] += mend_times(trial.trips)
    end_trial(trial.trips, True)
