"""Picks the next move of the improved method, and gives its routes their buses."""

from __future__ import annotations

import math

from ..assignment.edit import stage
from ..assignment.frequencies import frequency_at_least, frequency_at_most, within_range
from ..assignment.loads import buses, lacking_frequency
from ..assignment.plan import NOW, UNSERVED_PAIRS, Plan
from ..assignment.route_table import Routes, is_served
from ..assignment.town import Service, Town
from ..kernels import Array, inline, step
from .dice import below, uniform
from .drafts import Sketch
from .frequency_search import next_frequency
from .limits import Limits
from .moves import (
    BORROW,
    DROP,
    FORK,
    JOIN,
    NEW_TAIL,
    OPEN,
    PATH_MOVES,
    SERVE_PAIR,
    SPLIT,
    pick_route,
    pick_route_at,
    propose_paths,
)

RETIME, SHIFT_BUS = PATH_MOVES, PATH_MOVES + 1


@step
def _needy_pair(town: Town, limits: Limits, plan: Plan, dice: Array) -> tuple[int, int]:
    """Two zones that deserve a better connection: unserved ones first, else the worst served of a few."""
    journeys, pairs = plan.journeys, len(town.trips)
    if limits.required_count > 0:
        zone = int(limits.required[below(dice, limits.required_count)])
        route = pick_route(plan.routes, dice, 0)
        if route >= 0 and not is_served(plan.routes, zone):
            return zone, int(plan.routes.zones[route, below(dice, plan.routes.size[route])])
    chosen = below(dice, pairs)
    if journeys.totals[NOW, UNSERVED_PAIRS] > 0 and below(dice, 4) > 0:
        while journeys.legs[chosen, NOW] != 0:
            chosen = chosen + 1 if chosen + 1 < pairs else 0
    else:
        worst = -1.0
        for _ in range(4):
            pair = int(pairs * uniform(dice) ** 2)
            lost = town.trips[pair] * (
                journeys.cost[pair, NOW] - town.shortest[town.origin[pair], town.destination[pair]]
            )
            if lost > worst:
                chosen, worst = pair, lost
    return int(town.origin[chosen]), int(town.destination[chosen])


@inline
def _frequency_with(service: Service, count: float, round_trip: float, ceiling: float) -> float:
    """The best service that so many buses give."""
    wanted = min(60 * count / round_trip, max(ceiling, service.top_regular_frequency))
    return (
        frequency_at_most(service.frequencies, wanted)
        if service.whole_buses
        else within_range(service.frequencies, wanted)
    )


@step
def _retimed(service: Service, plan: Plan, dice: Array, route: int, up: bool) -> float:
    """A route's frequency with a little more or less service."""
    frequency, round_trip = plan.routes.frequency[route], plan.routes.round_trip[route]
    lacking = lacking_frequency(service, plan.loads.peak[route], frequency)
    if not service.whole_buses:
        if lacking > 0 and up:
            return within_range(service.frequencies, frequency + lacking * (1 + uniform(dice)))
        change = math.exp((0.3 if up else -0.3) * uniform(dice) * uniform(dice))
        wanted = min(frequency * change, max(frequency, service.top_regular_frequency))
        return within_range(
            service.frequencies,
            max(wanted, min(frequency, plan.loads.peak[route] / service.places)) if below(dice, 2) else wanted,
        )
    if lacking > 0 and up:
        return frequency_at_least(service.frequencies, frequency + lacking)
    neighbour = next_frequency(service, frequency, up)
    if below(dice, 8) == 0:
        return neighbour
    if up:
        return max(neighbour, _frequency_with(service, buses(service, neighbour, round_trip), round_trip, frequency))
    return _frequency_with(service, buses(service, frequency, round_trip) - 1, round_trip, frequency)


@inline
def _add_retiming(service: Service, limits: Limits, plan: Plan, dice: Array, draft: int, route: int, up: bool) -> bool:
    if route < 0 or not limits.free[route] or (draft == 1 and route == plan.edit.route[0]):
        return False
    frequency = _retimed(service, plan, dice, route, up)
    if frequency == plan.routes.frequency[route]:
        return False
    stage(plan.edit, draft, route, frequency, False)
    return True


@inline
def _rival(routes: Routes, dice: Array, route: int) -> int:
    """Half the time a route that shares a zone with this one, else any."""
    if routes.size[route] == 0 or below(dice, 2) == 0:
        return pick_route(routes, dice, 0)
    return pick_route_at(routes, dice, 0, int(routes.zones[route, below(dice, routes.size[route])]), route)


@inline
def _staff(service: Service, plan: Plan, dice: Array, move: int, source: int, driving: Array) -> None:
    """Gives the staged routes a frequency: mostly with the buses they had, sometimes with the frequency they had."""
    routes, edit = plan.routes, plan.edit
    same_frequency = move == SPLIT or below(dice, 4 if service.whole_buses else 2) == 0
    for draft in range(edit.count[0]):
        route = source if move == SPLIT else edit.route[draft]
        frequency, round_trip = routes.frequency[route], driving[draft] + 2 * service.layover
        count = buses(service, frequency, routes.round_trip[route])
        if edit.size[draft] == 0:
            continue
        if routes.size[route] == 0:
            frequency = (
                service.frequencies[0] if service.whole_buses else 0.5 * uniform(dice) * routes.frequency[source]
            )
            count = buses(service, frequency, round_trip) + (below(dice, 2) if service.whole_buses else 0)
        elif move == JOIN:
            count += buses(service, routes.frequency[edit.route[1]], routes.round_trip[edit.route[1]])
            count -= below(dice, 2) if service.whole_buses else 0
        elif same_frequency:
            count = buses(service, frequency, round_trip)
        edit.frequency[draft] = _frequency_with(service, count, round_trip, frequency)


@step
def propose(
    town: Town,
    service: Service,
    limits: Limits,
    sketch: Sketch,
    plan: Plan,
    guide: Routes,
    dice: Array,
    move: int,
    driving: Array,
) -> bool:
    """Stages a random move of this kind, if there is one."""
    routes = plan.routes
    if move >= RETIME:
        route = pick_route(routes, dice, 0)
        if not _add_retiming(service, limits, plan, dice, 0, route, move == SHIFT_BUS or below(dice, 2) == 0):
            return False
        return move == RETIME or _add_retiming(service, limits, plan, dice, 1, _rival(routes, dice, route), False)
    origin = destination = 0
    if move in (SERVE_PAIR, OPEN, NEW_TAIL, FORK):
        origin, destination = _needy_pair(town, limits, plan, dice)
    source = propose_paths(sketch, routes, guide, dice, move, limits.kept, origin, destination, driving)
    if source < 0:
        return False
    _staff(service, plan, dice, move, source, driving)
    opened = move in (OPEN, FORK, BORROW) and routes.size[plan.edit.route[0]] == 0
    if (opened or move == DROP) and below(dice, 3) > 0:  # The buses come from, or go to, another route.
        _add_retiming(
            service, limits, plan, dice, 1, source if move == FORK else _rival(routes, dice, source), move == DROP
        )
    return True
