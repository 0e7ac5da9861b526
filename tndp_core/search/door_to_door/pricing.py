"""What one more route would save, given the rest of the network: the search's stand-in for a whole assignment.

The rest is surveyed once, for the minutes from each stop to each destination and from each origin to each stop. A
route then joins the lines that wait at its stops, and each trip takes the best stop at which to board it, as its first
leg or a later one. It errs in four ways. The minutes from an origin are only near the truth, a line that stops being
worth taking still counts, two calls of the route at one stop count apart, and a trip may get more legs than are
allowed. So a whole assignment has the last word.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...assignment.door_to_door.ground import FAR, Doorsteps, Ground, Links, links_of
from ...assignment.door_to_door.labels import Labels, best_start, label_block
from ...assignment.door_to_door.lines import SERVED, Lines
from ...assignment.hop_table import Hops, hop_between
from ...assignment.route_table import Routes
from ...kernels import COMPILED, Array, bundle, inline, kernel, step, table, zeros
from ...kernels.lanes import WIDTH, any_below, greater, lane_rows, lesser, pick, read, same, total, write

MOST_PAIRS = 12_000 if COMPILED else 3000
"""More are sampled down to about this many."""
SPARE_STOPS = 300
ALIGHTED, WAITING, COMBINED, BAR, KINDS = range(5)


@bundle
class Sample(NamedTuple):
    """The pairs priced. A *slot* is a row of lanes, with a pair for each destination of one block."""

    first_slot: Array  # [block], and then the end of the last one's
    source: Array  # [slot, lane]: the origin's place in `sources`, or -1
    pair: Array  # [slot, lane]
    trips: Array  # lanes by slot
    sources: Array  # [origin]: its door
    source_of: Array  # [door]: or -1
    target_of: Array
    doors: Links  # from a stop to its doors


@bundle
class Survey(NamedTuple):
    """Rows of lanes. The first four are by block and halt. The others are gathered for a stop when it is first met."""

    waiting: Array
    combined: Array
    onward: Array  # waiting, with a leg fewer
    arrived: Array  # from the origins
    cost: Array  # [slot]: with no such route
    entry_of: Array  # [stop]: or -1
    entries: Array  # [0]: how many are in use
    at_stop: Array  # [entry, block, kind]. BAR is the most of the block's budgets.
    budget: Array  # [entry, slot]: the minutes from this stop, wait included, below which the trip gains
    reached: Array  # [block of origins]: scratch
    arriving: Array  # [block]: scratch
    saved: Array  # [slot]: scratch, all 0 between uses


def new_sample(doorsteps: Doorsteps, generator: np.random.Generator) -> Sample:
    ground, trips = doorsteps.ground, np.array(doorsteps.ground.seen)
    if np.count_nonzero(trips) > MOST_PAIRS:  # The large stay, and the small are drawn in proportion to their trips.
        floor = trips.sum() / MOST_PAIRS
        for _ in range(10):
            floor = trips[trips < floor].sum() / max(MOST_PAIRS - np.count_nonzero(trips >= floor), 1) or floor
        reached = np.floor(np.cumsum(np.where(trips < floor, trips, 0)) / floor + generator.random())
        trips = np.where(trips < floor, floor * np.diff(reached, prepend=0), trips)
    pairs = np.flatnonzero(trips)
    target = doorsteps.destination[pairs]
    rank, slots = np.arange(len(pairs)) - np.searchsorted(target, target), np.zeros(doorsteps.blocks, int)
    np.maximum.at(slots, target // WIDTH, rank + 1)
    first_slot = np.append(0, np.cumsum(slots))
    cells = first_slot[target // WIDTH] + rank, target % WIDTH
    sources, origin = np.unique(np.asarray(ground.origin)[pairs], return_inverse=True)
    source, pair = np.full((2, first_slot[-1], WIDTH), -1)
    weights, (source_of, target_of) = lane_rows(first_slot[-1]), np.full((2, doorsteps.door_count), -1)
    source[cells], pair[cells], weights[cells] = origin, pairs, trips[pairs]
    source_of[sources], target_of[np.asarray(ground.targets)] = np.arange(len(sources)), np.arange(len(ground.targets))
    door, stop, cost = doorsteps.access
    return Sample(
        table(first_slot, np.int64),
        table(source, np.int32),
        table(pair, np.int32),
        weights,
        table(sources, np.uint32),
        table(source_of, np.int64),
        table(target_of, np.int64),
        links_of(stop, door, cost, len(doorsteps.number)),
    )


def new_survey(doorsteps: Doorsteps, slots: int, width: int) -> Survey:
    stops, blocks, origins = len(doorsteps.number), doorsteps.blocks, -(-doorsteps.door_count // WIDTH)
    entries = min(width + SPARE_STOPS, stops)
    return Survey(
        waiting=lane_rows(blocks * stops),
        combined=lane_rows(blocks * stops),
        onward=lane_rows(blocks * stops),
        arrived=lane_rows(origins * stops),
        cost=lane_rows(slots),
        entry_of=zeros(stops, np.int64),
        entries=zeros(1, np.int64),
        at_stop=lane_rows(entries * blocks * KINDS),
        budget=lane_rows(entries * slots),
        reached=lane_rows(origins),
        arriving=lane_rows(blocks),
        saved=lane_rows(slots),
    )


@bundle
class Pricing(NamedTuple):
    ground: Ground
    hops: Hops
    lines: Lines  # of the rest of the network
    sample: Sample
    survey: Survey


@kernel
def survey_the_rest(pricing: Pricing, labels: Labels, unserved: float) -> None:
    """`unserved` is the cost of a trip that has no service, and the most that any counts."""
    ground, lines, sample, survey = pricing.ground, pricing.lines, pricing.sample, pricing.survey
    halts, legs = lines.count[SERVED], ground.legs
    for block in range(len(sample.first_slot) - 1):
        label_block(ground, lines, labels, ground.targets, block, legs, False)
        for halt in range(halts):
            write(survey.waiting, block * halts + halt, read(labels.waiting, (legs - 1) * halts + halt))
            write(survey.onward, block * halts + halt, read(labels.waiting, max(legs - 2, 0) * halts + halt))
            write(survey.combined, block * halts + halt, read(labels.combined, halt))
        for slot in range(sample.first_slot[block], sample.first_slot[block + 1]):
            write(survey.cost, slot, same(-FAR))
            for lane in range(WIDTH):
                if sample.source[slot, lane] >= 0:
                    cost = best_start(ground, lines, labels, sample.sources[sample.source[slot, lane]], lane)[0]
                    survey.cost[slot, lane] = min(cost, unserved)
    before = legs - 1
    for block in range((len(sample.sources) + WIDTH - 1) // WIDTH if before > 0 else 0):
        label_block(ground, lines, labels, sample.sources, block, before, True)
        for halt in range(halts):
            write(survey.arrived, block * halts + halt, read(labels.waiting, (before - 1) * halts + halt))
    _forget_stops(survey)


@inline
def _forget_stops(survey: Survey) -> None:
    survey.entries[0] = 0
    for stop in range(len(survey.entry_of)):
        survey.entry_of[stop] = -1


@step
def _gather(pricing: Pricing, stop: int) -> None:
    ground, lines, sample, survey = pricing.ground, pricing.lines, pricing.sample, pricing.survey
    blocks, slots, halts, changes = len(survey.arriving), len(survey.cost), lines.count[SERVED], ground.changes
    origins, halt = (len(sample.sources) + WIDTH - 1) // WIDTH, lines.halt_of[stop]
    if (survey.entries[0] + 1) * slots > len(survey.budget):
        _forget_stops(survey)
    entry = survey.entry_of[stop] = survey.entries[0]
    survey.entries[0] += 1
    for block in range(blocks):
        row = (entry * blocks + block) * KINDS
        write(survey.at_stop, row + ALIGHTED, same(FAR))
        write(survey.at_stop, row + WAITING, same(FAR))
        write(survey.at_stop, row + COMBINED, same(1.0))
        if halt >= 0:
            write(survey.at_stop, row + WAITING, read(survey.waiting, block * halts + halt))
            write(survey.at_stop, row + COMBINED, read(survey.combined, block * halts + halt))
    for block in range(origins):
        write(survey.reached, block, same(FAR))
    for link in range(sample.doors.first[stop], sample.doors.first[stop + 1]):
        source, target = sample.source_of[sample.doors.end[link]], sample.target_of[sample.doors.end[link]]
        if source >= 0:
            survey.reached[source // WIDTH, source % WIDTH] = sample.doors.cost[link]
        if target >= 0:
            row = (entry * blocks + target // WIDTH) * KINDS
            survey.at_stop[row + ALIGHTED, target % WIDTH] = sample.doors.cost[link]
    for link in range(changes.first[stop], changes.first[stop + 1]):
        other, walk = lines.halt_of[changes.end[link]], same(changes.cost[link])
        if other >= 0 and ground.legs > 1:
            for block in range(blocks):
                row, onward = (entry * blocks + block) * KINDS + ALIGHTED, read(survey.onward, block * halts + other)
                write(survey.at_stop, row, lesser(read(survey.at_stop, row), onward + walk))
            for block in range(origins):
                arrived = read(survey.arrived, block * halts + other)
                write(survey.reached, block, lesser(read(survey.reached, block), arrived + walk))
    for block in range(blocks):
        row, bar = (entry * blocks + block) * KINDS, same(-FAR)
        for slot in range(sample.first_slot[block], sample.first_slot[block + 1]):
            reached = pick(survey.reached, sample.source, slot)
            budget = lesser(read(survey.cost, slot) - reached, read(survey.at_stop, row + WAITING))
            write(survey.budget, entry * slots + slot, budget)
            bar = greater(bar, budget)
        write(survey.at_stop, row + BAR, bar)


@step
def _find_savings(pricing: Pricing, routes: Routes, row: int, frequency: float) -> None:
    sample, survey, hops = pricing.sample, pricing.survey, pricing.hops
    platforms, count, out = routes.platforms, routes.platform_count[row], routes.platforms_out[row]
    blocks, slots = len(survey.arriving), len(survey.cost)
    wait, often = same(pricing.ground.half_wait / frequency), same(frequency)
    for place in range(count - 1, -1, -1):
        stop, ride = pricing.ground.stop[platforms[row, place]], same(FAR)
        if place + 1 != count and place + 1 != out:
            ride = same(hops.minutes[hop_between(hops, platforms[row, place], platforms[row, place + 1])])
        if survey.entry_of[stop] < 0:
            _gather(pricing, stop)
        entry = survey.entry_of[stop]
        for block in range(blocks):
            at = (entry * blocks + block) * KINDS
            aboard, combined = read(survey.arriving, block) + ride, read(survey.at_stop, at + COMBINED)
            write(survey.arriving, block, lesser(aboard, read(survey.at_stop, at + ALIGHTED)))
            pooled = (combined * read(survey.at_stop, at + WAITING) + often * aboard) / (combined + often)
            waiting = lesser(aboard + wait, pooled)
            if any_below(waiting, read(survey.at_stop, at + BAR)):
                for slot in range(sample.first_slot[block], sample.first_slot[block + 1]):
                    saved = read(survey.budget, entry * slots + slot) - waiting
                    write(survey.saved, slot, greater(read(survey.saved, slot), saved))


@kernel
def count_in(pricing: Pricing, routes: Routes, row: int) -> None:
    """Lets the trips that a new route helps keep that gain, so that more can be drawn before the next survey."""
    survey = pricing.survey
    _find_savings(pricing, routes, row, routes.frequency[row])
    for slot in range(len(pricing.sample.trips)):
        write(survey.cost, slot, read(survey.cost, slot) - read(survey.saved, slot))
        write(survey.saved, slot, same(0.0))
    _forget_stops(survey)


@step
def minutes_saved(pricing: Pricing, routes: Routes, row: int, frequency: float) -> float:
    """By a row's route, which the survey did not count."""
    sample, survey, saved = pricing.sample, pricing.survey, same(0.0)
    _find_savings(pricing, routes, row, frequency)
    for slot in range(len(sample.trips)):
        saved = saved + read(survey.saved, slot) * read(sample.trips, slot)
        write(survey.saved, slot, same(0.0))
    return total(saved)
