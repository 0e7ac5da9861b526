"""Draws the best route for one row of the table, by the moves on the streets, each priced against the rest."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...assignment.edit import swap_edit
from ...assignment.hop_table import hop_between
from ...assignment.route_table import LOOP
from ...kernels import INFINITY, TIE, Array, bundle, inline, kernel, step, switch
from ..moves.neighbourhood import pick_route
from ..random_numbers import below, uniform
from ..streets.approval import stage_sketch, stands_apart
from ..streets.detours import detour, reach_zone
from ..streets.grafts import carry_on, copy_tail, pick_route_through
from ..streets.openings import stage_loop_for_pair, stage_route_for_pair
from ..streets.sketch import BACK, OLD_BACK, OLD_OUT, OUT, Streetscape, keep, load
from ..streets.tails import draw_new_tail, extend, new_tail, take_up, trim
from .pricing import Pricing, minutes_saved

TRIES_A_PRICING = 12
"""Most tries draw nothing that is allowed, and cost little."""
RETIMING = 25
"""The frequency is looked at again after so many pricings."""
EXTRA_WEIGHT, EXTRA_FREQUENCY = 0.2, 4.0
"""A minute of a route's extras costs as this share of a minute's driving, at its frequency and this much more."""
LOOP_BUSES = 0.15
"""What a loop costs beyond a route that rests at both ends, and so keeps time better."""
BEFORE, AFTER = range(2)


@bundle
class Terms(NamedTuple):
    """What a route costs, in passenger-minutes an hour."""

    price: float  # of a bus, or of a bus-hour
    by_hours: bool
    whole_buses: bool
    frequencies: Array  # that it may have, rising
    bounty: Array  # [zone]: for calling in one that must be served, and that the rest does not


@bundle
class Drawing(NamedTuple):
    pricing: Pricing
    around: Streetscape
    terms: Terms
    wanted: Array  # [draw, end]: the zones of badly served trips
    arc_minutes: Array
    merit: Array  # [BEFORE], [AFTER]: the minutes that the row's route saves, less its cost


@step
def _open(around: Streetscape, rng: Array, row: int) -> int:
    return row if stage_route_for_pair(around, rng, row) else -1


@step
def _open_loop(around: Streetscape, rng: Array, row: int) -> int:
    return row if stage_loop_for_pair(around, rng, row) else -1


@step
def _fork(around: Streetscape, rng: Array, row: int) -> int:
    """Copies a route that passes one end of the pair, with a new tail."""
    other = pick_route_through(around, rng, 0, around.pair[below(rng, 2)], row)
    return row if take_up(around, rng, other) and draw_new_tail(around, rng) and stage_sketch(around, 0, row) else -1


@step
def _stage_old_ways(around: Streetscape, row: int) -> bool:
    sketch = around.sketch
    keep(around.ways, sketch, OUT, sketch, OLD_OUT, 0, sketch.size[OLD_OUT])
    keep(around.ways, sketch, BACK, sketch, OLD_BACK, 0, sketch.size[OLD_BACK])
    return stage_sketch(around, 0, row)


@step
def _stage_copy(around: Streetscape, of_guide: bool, route: int, row: int) -> bool:
    """A given line is closed, and driven round any hop that designed routes may not take."""
    routes, sketch = around.guide if of_guide else around.routes, around.sketch
    if route < 0 or not load(around.ways, sketch, routes, route, False):
        return False
    around.loop[0] = routes.kind[route] == LOOP
    return _stage_old_ways(around, row)


@step
def _borrow(around: Streetscape, rng: Array, row: int) -> int:
    return row if _stage_copy(around, True, pick_route(around.guide, rng, 0), row) else -1


@step
def _reach(around: Streetscape, rng: Array, row: int) -> int:
    return reach_zone(around, rng, row, around.pair[below(rng, 2)])


@step
def _carry_on(around: Streetscape, rng: Array, row: int) -> int:
    return row if carry_on(around, rng, row, 0) >= 0 else -1


@step
def _loop_or_line(around: Streetscape, rng: Array, row: int) -> int:
    """Lets people stay aboard at one end of a route, or lets its buses rest at both."""
    if not take_up(around, rng, row):
        return -1
    around.loop[0] = not around.loop[0]
    return row if _stage_old_ways(around, row) else -1


_MOVES = (
    _open,
    _fork,
    _borrow,
    _open_loop,
    extend,
    trim,
    new_tail,
    detour,
    _reach,
    copy_tail,
    _carry_on,
    _loop_or_line,
)
_OPENING = (0, 0, 0, 0, 1, 1, 1, 2, 2, 3)
_CHANGING = (4, 4, 4, 4, 5, 5, 5, 6, 6, 7, 7, 7, 7, 7, 7, 7, 8, 9, 9, 9, 10, 11)
_propose = switch(dict(enumerate(_MOVES)))


@inline
def _cost(terms: Terms, frequency: float, driving: float, round_trip: float, extra: float, loop: bool) -> float:
    used = frequency * (driving if terms.by_hours else round_trip) / 60
    if terms.whole_buses:
        used = math.ceil(used - TIE)
    return terms.price * (
        used + EXTRA_WEIGHT * (frequency + EXTRA_FREQUENCY) * extra / 60 + (LOOP_BUSES if loop else 0.0)
    )


@step
def _merit(drawing: Drawing, row: int, frequency: float) -> float:
    routes, hops, terms = drawing.around.routes, drawing.pricing.hops, drawing.terms
    count, out, driving, bounty = routes.platform_count[row], routes.platforms_out[row], 0.0, 0.0
    for place in range(1, count):
        if place != out:
            driving += hops.minutes[hop_between(hops, routes.platforms[row, place - 1], routes.platforms[row, place])]
    for position in range(routes.size[row]):
        if routes.position[row, routes.zones[row, position]] == position:
            bounty += terms.bounty[routes.zones[row, position]]
    saved = minutes_saved(drawing.pricing, routes, row, frequency)
    return (
        saved
        + bounty
        - _cost(terms, frequency, driving, routes.round_trip[row], routes.extra[row], routes.kind[row] == LOOP)
    )


@step
def _retimed(drawing: Drawing, row: int, merit: float) -> float:
    """Moves the row's frequency up or down for as long as that pays. Returns its merit."""
    frequencies, frequency = drawing.terms.frequencies, drawing.around.routes.frequency
    for way in (1, -1):
        level = 0
        while level < len(frequencies) and frequencies[level] < frequency[row] + way * TIE:
            level += 1
        level -= 1 if way < 0 else 0
        while 0 <= level < len(frequencies):
            other = _merit(drawing, row, frequencies[level])
            if other <= merit:
                break
            merit, frequency[row] = other, frequencies[level]
            level += way
    return merit


@kernel
def redraw(drawing: Drawing, rng: Array, row: int, openings: int, changes: int, slack: float) -> None:
    """Prices so many new routes for a row and then so many changes, at the frequency that the row has.

    With `openings`, the best of those takes the place of any route there. A change may lose about `slack` at first.
    """
    around, routes, edit = drawing.around, drawing.around.routes, drawing.around.edit
    merit = drawing.merit[BEFORE] = _merit(drawing, row, routes.frequency[row]) if routes.size[row] > 0 else 0.0
    merit = -INFINITY if openings > 0 else _retimed(drawing, row, merit)
    priced = tries = 0
    while priced < openings + changes and tries < TRIES_A_PRICING * (openings + changes):
        tries += 1
        opening = merit == -INFINITY or (priced < openings and tries < TRIES_A_PRICING * openings)
        draw = below(rng, len(drawing.wanted))
        around.pair[0], around.pair[1] = drawing.wanted[draw, 0], drawing.wanted[draw, 1]
        move = _OPENING[below(rng, len(_OPENING))] if opening else _CHANGING[below(rng, len(_CHANGING))]
        if _propose(move, around, rng, row) < 0 or not stands_apart(around, 0):
            continue
        edit.frequency[0] = routes.frequency[row]
        swap_edit(routes, edit, drawing.arc_minutes, 0.0)
        priced += 1
        cooled = 0.0 if opening else max(1 - 1.3 * (priced - openings) / changes, 0.0)
        other = _merit(drawing, row, routes.frequency[row])
        if other > merit + slack * cooled * math.log(uniform(rng)):
            merit = other
        else:
            swap_edit(routes, edit, drawing.arc_minutes, 0.0)
        if priced % RETIMING == 0:
            merit = _retimed(drawing, row, merit)
    drawing.merit[AFTER] = _retimed(drawing, row, merit) if merit > -INFINITY else merit


@kernel
def close_route(around: Streetscape, row: int, arc_minutes: Array) -> bool:
    """Makes a given line one that may be designed. Returns whether it could."""
    closed = _stage_copy(around, False, row, row) and stands_apart(around, 0)
    if closed:
        around.edit.frequency[0] = around.routes.frequency[row]
        swap_edit(around.routes, around.edit, arc_minutes, 0.0)
    return closed
