"""Random changes to the routes' paths. Each move draws its routes in drafts 0 and 1 and stages them."""

from __future__ import annotations

from ..assignment.edit import stage
from ..assignment.route_table import PLAIN, Routes, free_row
from ..kernels import INFINITY, Array, inline, step
from .dice import below
from .drafts import (
    SOURCE,
    TRIED,
    Sketch,
    approve,
    copy_route,
    copy_zones,
    cut_loops,
    has_twin,
    push,
    reverse,
    same_path,
    visit,
)
from .insertion import insert_pair, join_routes, least_added
from .roads import Roads

EXTEND, TRIM, SLIDE, NEW_TAIL, DETOUR, SWAP_TAILS, COPY_TAIL, FOLLOW = range(8)
"""Moves that redraw part of a route."""
SERVE_PAIR, OPEN, FORK, DROP, JOIN, SPLIT, BORROW = range(8, 15)
PATH_MOVES = 15


@inline
def pick_route(routes: Routes, dice: Array, first: int) -> int:
    """A route from row `first` on, or -1."""
    for _ in range(64 if first < len(routes.size) else 0):
        route = first + below(dice, len(routes.size) - first)
        if routes.size[route] > 0:
            return route
    return -1


@step
def pick_route_at(routes: Routes, dice: Array, first: int, zone: int, besides: int) -> int:
    """A plain route through a zone, from row `first` on, or -1."""
    chosen, count = -1, 0
    for route in range(first, len(routes.size)):
        if routes.position[route, zone] >= 0 and route != besides and routes.shape[route] == PLAIN:
            count += 1
            if below(dice, count) == 0:
                chosen = route
    return chosen


@inline
def _wander(roads: Roads, dice: Array, zone: int, steps: int) -> int:
    for _ in range(steps):
        if roads.degree[zone] > 0:
            zone = int(roads.neighbour[zone, below(dice, roads.degree[zone])])
    return zone


@inline
def _start_with(sketch: Sketch, start: int, stop: int) -> None:
    sketch.edit.size[0] = 0
    copy_zones(sketch.edit, 0, sketch.edit.zones, SOURCE, start, stop, 1)


@step
def _extend(sketch: Sketch, dice: Array, draft: int) -> None:
    edit, roads = sketch.edit, sketch.roads
    last, before = edit.zones[draft, edit.size[draft] - 1], edit.zones[draft, max(edit.size[draft] - 2, 0)]
    side = below(dice, roads.degree[last])
    if roads.neighbour[last, side] == before and roads.degree[last] > 1:
        side = (side + 1 + below(dice, roads.degree[last] - 1)) % roads.degree[last]
    push(edit, draft, roads.neighbour[last, side])


@inline
def _trimmed_size(sketch: Sketch, dice: Array) -> int:
    size = sketch.edit.size[SOURCE] - 1 - below(dice, 1 + below(dice, 4))
    while size > 1 and not sketch.roads.terminal[sketch.edit.zones[SOURCE, size - 1]]:
        size -= 1
    return max(size, 1)


@inline
def _detour(sketch: Sketch, dice: Array) -> None:
    """Redraws a stretch through a zone nearby, or straightens it."""
    edit, size = sketch.edit, sketch.edit.size[SOURCE]
    leave = below(dice, size - 1)
    rejoin = min(size - 1, leave + 1 + below(dice, 6))
    via = _wander(sketch.roads, dice, int(edit.zones[SOURCE, leave + below(dice, rejoin - leave + 1)]), below(dice, 4))
    _start_with(sketch, 0, leave + 1)
    visit(sketch, 0, via)
    visit(sketch, 0, edit.zones[SOURCE, rejoin])
    copy_zones(edit, 0, edit.zones, SOURCE, rejoin + 1, size, 1)


@inline
def _cross(sketch: Sketch, routes: Routes, dice: Array, move: int, route: int, kept: int) -> int:
    """Takes over another route's tail, or its way to the next zone they share. Returns that route, or -1."""
    edit, size = sketch.edit, sketch.edit.size[SOURCE]
    here = below(dice, size)
    other = pick_route_at(routes, dice, kept if move == SWAP_TAILS else 0, int(edit.zones[SOURCE, here]), route)
    if other < 0:
        return -1
    there, other_size = int(routes.position[other, edit.zones[SOURCE, here]]), routes.size[other]
    _start_with(sketch, 0, here)
    if move == FOLLOW:
        rejoin = here + 1 + below(dice, size - here)
        while rejoin < size and routes.position[other, edit.zones[SOURCE, rejoin]] < 0:
            rejoin += 1
        if rejoin == size:
            return -1
        goal = int(routes.position[other, edit.zones[SOURCE, rejoin]])
        copy_zones(edit, 0, routes.zones, other, there, goal, 1 if goal > there else -1)
        copy_zones(edit, 0, edit.zones, SOURCE, rejoin, size, 1)
        return other
    onward = below(dice, 2) == 0
    copy_zones(edit, 0, routes.zones, other, there, other_size if onward else -1, 1 if onward else -1)
    if move == SWAP_TAILS:
        edit.size[1] = 0
        copy_zones(edit, 1, routes.zones, other, 0 if onward else other_size - 1, there, 1 if onward else -1)
        copy_zones(edit, 1, edit.zones, SOURCE, here, size, 1)
        if not onward:
            reverse(edit, 1)
    return other


@step
def _redraw(sketch: Sketch, routes: Routes, dice: Array, move: int, route: int, kept: int, target: int) -> bool:
    edit = sketch.edit
    backwards = below(dice, 2) == 0
    copy_route(edit, SOURCE, routes, route, backwards)
    size = edit.size[SOURCE]
    stage(edit, 0, route, 0.0, True)
    if move in (EXTEND, SLIDE):
        _start_with(sketch, 1 if move == SLIDE else 0, size)
        _extend(sketch, dice, 0)
    elif move == TRIM:
        _start_with(sketch, 0, _trimmed_size(sketch, dice))
    elif move == NEW_TAIL:
        _start_with(sketch, 0, size - below(dice, 1 + below(dice, size)))
        near = _wander(sketch.roads, dice, int(edit.zones[SOURCE, size - 1]), 1 + below(dice, 4))
        visit(sketch, 0, near if below(dice, 2) == 0 else target)
    elif move == DETOUR:
        _detour(sketch, dice)
    else:
        other = _cross(sketch, routes, dice, move, route, kept)
        if other < 0:
            return False
        if move == SWAP_TAILS:
            stage(edit, 1, other, 0.0, True)
    if backwards:  # The route keeps its direction, so that its unchanged stretches are recognised.
        reverse(edit, 0)
    return True


@inline
def _most_alike(routes: Routes, sketch: Sketch, kept: int) -> int:
    """The route that overlaps draft 0 most."""
    edit, chosen, best = sketch.edit, -1, 0.0
    for route in range(kept, len(routes.size)):
        if routes.size[route] > 0:
            shared = 0
            for position in range(edit.size[0]):
                shared += routes.position[route, edit.zones[0, position]] >= 0
            overlap = shared / (routes.size[route] + edit.size[0] - shared)
            if overlap > best:
                chosen, best = route, overlap
    return chosen


@step
def _regroup(
    sketch: Sketch,
    routes: Routes,
    guide: Routes,
    dice: Array,
    move: int,
    route: int,
    kept: int,
    origin: int,
    destination: int,
) -> bool:
    edit, row = sketch.edit, free_row(routes)
    edit.size[0] = edit.size[1] = 0
    if move == SERVE_PAIR:
        route = (
            pick_route_at(routes, dice, kept, origin if below(dice, 2) == 0 else destination, -1)
            if below(dice, 4)
            else route
        )
        if route < 0 or routes.shape[route] != PLAIN:
            return False
        least = least_added(sketch.roads, routes, route, origin) + least_added(sketch.roads, routes, route, destination)
        bound = least + 0.1 * sketch.roads.path[origin, destination]  # Worse places would take long to rule out.
        if insert_pair(sketch, routes, route, origin, destination, bound) == bound:
            return False
    elif move == OPEN:
        route = row if row >= 0 else route
        visit(sketch, 0, origin)
        visit(sketch, 0, destination)
    elif move == BORROW:
        lent = pick_route(guide, dice, kept)
        if lent < 0:
            return False
        copy_route(edit, 0, guide, lent, False)
        route = _most_alike(routes, sketch, kept) if row < 0 or below(dice, 3) else row
    elif move == JOIN and route >= 0:
        other = pick_route_at(
            routes, dice, kept, int(routes.zones[route, (routes.size[route] - 1) * below(dice, 2)]), route
        )
        other = other if other >= 0 else pick_route(routes, dice, kept)
        if other < 0 or other == route or join_routes(sketch, routes, route, other) == INFINITY:
            return False
        stage(edit, 0, route, 0.0, True)
        stage(edit, 1, other, 0.0, True)
        return True
    elif move == SPLIT and route >= 0:
        copy_route(edit, TRIED, routes, route, False)
        size = edit.size[TRIED]
        if row < 0 or size < 3:
            return False
        cut = 1 + below(dice, size - 2)
        copy_zones(edit, 0, edit.zones, TRIED, 0, cut + 1 + below(dice, 1 + below(dice, size - cut)), 1)
        copy_zones(edit, 1, edit.zones, TRIED, cut, size, 1)
        stage(edit, 0, route, 0.0, True)
        stage(edit, 1, row, 0.0, True)
        return True
    stage(edit, 0, route, 0.0, True)
    return route >= 0


@inline
def _fit_size(sketch: Sketch, dice: Array, draft: int) -> None:
    """Trims a draft with too many zones at a random end, or lengthens one with too few."""
    edit, shape = sketch.edit, sketch.shape
    if edit.size[draft] > edit.zones.shape[1] or shape.min_zones <= edit.size[draft] <= shape.max_zones:
        return
    at_head = below(dice, 2) == 0
    if at_head:
        reverse(edit, draft)
    edit.size[draft] = min(edit.size[draft], shape.max_zones)
    for _ in range(shape.min_zones - edit.size[draft]):
        _extend(sketch, dice, draft)
    if at_head:
        reverse(edit, draft)


@step
def propose_paths(
    sketch: Sketch,
    routes: Routes,
    guide: Routes,
    dice: Array,
    move: int,
    kept: int,
    origin: int,
    destination: int,
    round_trip: Array,
) -> int:
    """Stages a move if it gives allowed routes that are all different, with their driving times in `round_trip`.

    `origin` and `destination` are a pair worth serving better; `guide` is another network to borrow routes from.
    Returns the route that the move started from, which is draft 0's own unless it forks; -1 when there is no move.
    """
    edit = sketch.edit
    route = pick_route(routes, dice, kept)
    if move < SERVE_PAIR or move == FORK:
        redrawn = move if move != FORK else (TRIM, NEW_TAIL, DETOUR, COPY_TAIL)[below(dice, 4)]
        if route < 0 or (move == FORK and free_row(routes) < 0):
            return -1
        if not _redraw(sketch, routes, dice, redrawn, route, kept, origin if below(dice, 2) == 0 else destination):
            return -1
        if move == FORK:
            edit.route[0] = free_row(routes)
    elif not _regroup(sketch, routes, guide, dice, move, route, kept, origin, destination):
        return -1
    for draft in range(edit.count[0]):
        round_trip[draft] = 0.0
        if edit.size[draft] > 0:
            cut_loops(edit, draft, sketch.seen)
            _fit_size(sketch, dice, draft)
            round_trip[draft] = approve(sketch, draft)
            if round_trip[draft] == INFINITY or has_twin(routes, edit, draft):
                return -1
    if edit.count[0] == 2 and edit.size[0] == edit.size[1] and same_path(edit.zones, 0, edit.zones, 1, edit.size[0]):
        return -1
    return route if move == FORK else edit.route[0]
