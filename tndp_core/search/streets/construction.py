"""Builds a network on the streets: a route for a pair that lacks one, grown for as long as that serves more trips."""

from __future__ import annotations

import math

from ...assignment.edit import swap_edit
from ...assignment.route_table import Routes, first_route, free_row, is_served, leg
from ...assignment.town import Service, Town
from ...kernels import INFINITY, Array, kernel, step
from ..drafting.construction import Draw, Worklist, mark_direct, mark_transfers, share_met, strike
from ..halting import Halt, halted
from ..limits import Limits
from ..random_numbers import below, uniform
from .approval import stands_apart
from .detours import detour
from .openings import stage_loop_for_pair, stage_route_for_pair
from .sketch import Streetscape
from .tails import extend, new_tail

GROWING_TRIES = 120
UNSERVED_WORTH = 3.0
"""Of a trip that has no service yet, against one that would only lose its transfer."""
ROUTE_OVERHEAD = 30.0
"""Minutes that a route costs beyond its round trip, so that a few long ones are preferred to many short ones."""
EXTRA_WEIGHT = 3.0
"""Of a minute of its hops' extras, against a minute of its round trip."""
MOST_FAILURES = 200


@kernel
def construct_on_streets(
    town: Town,
    service: Service,
    limits: Limits,
    around: Streetscape,
    work: Worklist,
    draw: Draw,
    least_minutes: float,
    rng: Array,
    halt: Halt,
) -> bool:
    """Adds routes until enough trips are served and the round trips total `least_minutes`. True if rows ran out."""
    routes, failures = around.routes, 0
    for pair in range(len(town.trips)):
        work.legs[pair] = 0
    for route in range(len(routes.size)):
        mark_direct(town, routes, work, route)
    while failures < MOST_FAILURES and not halted(halt):
        if service.max_transfers > 0:
            _mark_one_transfer(town, routes, work)
        if service.max_transfers > 1:
            mark_transfers(town, routes, work, service.max_transfers)
        direct_met, row = share_met(town, limits, work, limits.min_direct_share, 1), free_row(routes)
        # It aims beyond the limit, as routes that stay nearly empty will be withdrawn.
        served_met = share_met(town, limits, work, 1 - (1 - draw.alpha) * (1 - limits.min_served_share), 2)
        minutes = 0.0
        for route in range(len(routes.size)):
            minutes += routes.round_trip[route]
        for pair in range(len(town.trips)):
            work.waiting[pair] = pair
        count = strike(work, len(town.trips), 2 if direct_met and not served_met else 1)
        if count == 0 or (direct_met and served_met and minutes > least_minutes):
            return False
        if row < 0:
            return True
        pair = work.waiting[int(max(math.ceil(draw.alpha * count), 1) * uniform(rng) ** draw.bias)]
        if failures > MOST_FAILURES // 10:
            pair = work.waiting[below(rng, count)]
        around.pair[0], around.pair[1] = town.origin[pair], town.destination[pair]
        opened = stage_route_for_pair(around, rng, row)
        if not opened and failures > MOST_FAILURES // 2:  # In some towns no bus can turn but by a loop.
            opened = stage_loop_for_pair(around, rng, row)
        if opened and stands_apart(around, 0) and _grow(town, service, around, work, count, rng, row):
            mark_direct(town, routes, work, row)
        else:
            failures += 1
    return False


@step
def _mark_one_transfer(town: Town, routes: Routes, work: Worklist) -> None:
    """Exactly, since the two directions of a route on the streets need not pass the same zones."""
    for pair in range(len(town.trips)):
        origin, destination = town.origin[pair], town.destination[pair]
        if work.legs[pair] == 0 and is_served(routes, destination):
            for route in range(len(routes.size)):
                if routes.position[route, origin] >= 0 and _leads_to_a_change(routes, route, origin, destination):
                    work.legs[pair] = 2
                    break


@step
def _leads_to_a_change(routes: Routes, route: int, origin: int, destination: int) -> bool:
    for position in range(routes.size[route]):
        change = routes.zones[route, position]
        for word in range(routes.serving.shape[1]):
            onward = routes.serving[change, word] & routes.serving[destination, word]
            while onward and change != origin and leg(routes, route, origin, change)[2] < INFINITY:
                if leg(routes, first_route(word, onward), change, destination)[2] < INFINITY:
                    return True
                onward &= onward - 1
    return False


@step
def _grow(town: Town, service: Service, around: Streetscape, work: Worklist, count: int, rng: Array, row: int) -> bool:
    """Puts the staged route in the table, and keeps each change that adds to its merit. One with none is taken out."""
    best = 0.0
    for tries in range(GROWING_TRIES):
        pair, move = work.waiting[below(rng, count)], below(rng, 4)
        if tries > 0:
            around.pair[0], around.pair[1] = town.origin[pair], town.destination[pair]
            if move == 0:
                source = detour(around, rng, row)
            else:
                source = new_tail(around, rng, row) if move == 1 else extend(around, rng, row)
            if source < 0 or not stands_apart(around, 0):
                continue
        around.edit.frequency[0] = service.frequencies[0]
        swap_edit(around.routes, around.edit, town.arc_minutes, 0.0)
        merit = _merit(town, around, work, row)
        if merit > best:
            best = merit
        else:
            swap_edit(around.routes, around.edit, town.arc_minutes, 0.0)
            if tries == 0:
                return False
    return True


@step
def _merit(town: Town, around: Streetscape, work: Worklist, route: int) -> float:
    """The trips that a route makes direct, and those of zones that only it serves, for each minute that it costs."""
    routes, worth = around.routes, 0.0
    for position in range(routes.size[route]):
        zone = routes.zones[route, position]
        for link in range(town.first_link[zone, 0], town.first_link[zone, len(town.tier_share)]):
            pair = town.link_pair[link]
            if routes.position[route, zone] != position or work.legs[pair] == 1:
                continue
            on_route = routes.position[route, town.link_other[link]] >= 0
            if on_route and leg(routes, route, town.origin[pair], town.destination[pair])[2] < INFINITY:
                worth += town.trips[pair] * (UNSERVED_WORTH if work.legs[pair] == 0 else 1.0)
            elif work.legs[pair] == 0:
                worth += 0.5 * town.trips[pair]
    return worth / (routes.round_trip[route] + EXTRA_WEIGHT * routes.extra[route] + ROUTE_OVERHEAD)
