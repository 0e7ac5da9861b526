"""Does what the kernels of `labels.py` do, in numpy, for computers that lack numba."""

from __future__ import annotations

import numpy as np

from ...kernels import Array
from ...kernels.lanes import WIDTH
from ..door_to_door.ground import FAR, Ground
from ..spans import by_rank, places_in
from .labels import ON_TIME, Choices, Labels
from .schedule import FIRST_WISH, Schedule

BOARDINGS_AT_ONCE = 1_000_000


def label_block(ground: Ground, schedule: Schedule, labels: Labels, block: int) -> None:
    lane, link = _links_from(ground, np.asarray(ground.targets)[block * WIDTH : (block + 1) * WIDTH])
    labels.egress[:] = FAR
    labels.egress[np.asarray(ground.access.end)[link], lane] = np.asarray(ground.access.cost)[link]
    calls = len(schedule.stop)
    slots = len(schedule.slot_call)
    first_link = np.asarray(schedule.first_link, np.int64)
    walked = labels.egress[np.asarray(schedule.stop)] + np.asarray(schedule.arrives)[:, None]
    for leg in range(schedule.legs):
        alighted = walked.copy()
        for call, link in by_rank(first_link[:-1], np.diff(first_link)) if leg else ():
            onward = labels.waiting[(leg - 1) * slots + np.asarray(schedule.link_slot)[link]]
            onward += np.asarray(schedule.link_cost)[link, None]
            alighted[call] = np.minimum(alighted[call], onward, out=onward)
        aboard = labels.aboard[leg * calls : (leg + 1) * calls]
        aboard[:-1] = alighted[1:]
        aboard[np.asarray(schedule.ends_run, bool)] = FAR
        _least_from_each_on(aboard, schedule.ends_run)
        if leg + 1 < schedule.legs:
            waiting = labels.waiting[leg * slots : (leg + 1) * slots]
            waiting[:] = aboard[np.asarray(schedule.slot_call)] + np.asarray(schedule.slot_cost)[:, None]
            _least_from_each_on(waiting, schedule.ends_slots)


def _least_from_each_on(rows: np.ndarray, is_last: Array) -> None:
    """Gives each row the least of itself and the later rows of its group."""
    last = np.flatnonzero(is_last)
    for _, backwards in by_rank(1 - last, np.diff(last, prepend=-1) - 1):
        rows[-backwards] = np.minimum(rows[-backwards], rows[1 - backwards])


def _links_from(ground: Ground, doors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    first = np.asarray(ground.access.first, np.int64)
    return places_in(first[doors], np.diff(first)[doors])


def _boardings_from(ground: Ground, schedule: Schedule, doors: np.ndarray) -> tuple[np.ndarray, ...]:
    """Returns each boarding from some doors, by door and then by the last minute from which it can be made.

    They are the door's place, that minute, the walk's link, the boarding, and when one must leave for it.
    """
    place, link = _links_from(ground, doors)
    first = np.asarray(schedule.first_boarding, np.int64)
    stops = np.asarray(ground.access.end)[link]
    walk, boarding = places_in(first[stops], np.diff(first)[stops])
    link = link[walk]
    minutes_on_foot = np.asarray(ground.access.cost, float)[link] / schedule.walking_weight
    time = np.asarray(schedule.boarding_time)[boarding] - minutes_on_foot
    minute = np.floor(time - FIRST_WISH + ON_TIME).astype(np.int64)
    leaves = np.where(np.asarray(schedule.is_exact)[boarding], time, minute + FIRST_WISH)
    minute = np.minimum(minute, schedule.minutes - 1)
    in_time = np.flatnonzero(minute >= 0)
    order = in_time[np.argsort((place[walk] * schedule.minutes + minute)[in_time], kind="stable")]
    return place[walk][order], minute[order], link[order], boarding[order], leaves[order]


def choose(
    ground: Ground, schedule: Schedule, labels: Labels, origins: Array, lanes: Array, spare: Choices, found: Choices
) -> None:
    walks_a_door = len(ground.access.end) / len(ground.access.first)
    boardings_a_stop = len(schedule.boarding_call) / len(schedule.first_boarding)
    step = max(int(BOARDINGS_AT_ONCE / (1 + walks_a_door * boardings_a_stop)), 1)
    for first in range(0, len(origins), step):
        some = slice(first, min(first + step, len(origins)))
        chosen = _chosen(ground, schedule, labels, np.asarray(origins)[some], np.asarray(lanes)[some])
        for part, values in zip(found, chosen):
            np.asarray(part)[some] = values


def _chosen(ground: Ground, schedule: Schedule, labels: Labels, origins: np.ndarray, lanes: np.ndarray) -> Choices:
    pair, minute, link, boarding, leaves = _boardings_from(ground, schedule, origins)
    rows = (schedule.legs - 1) * len(schedule.stop) + np.asarray(schedule.boarding_call)[boarding]
    onward = labels.aboard[rows, lanes[pair]].astype(float) + np.asarray(schedule.boarding_cost)[boarding]
    onward += np.asarray(ground.access.cost)[link]
    shape = (len(origins), schedule.minutes)
    next_one = np.searchsorted(pair * shape[1] + minute, np.arange(shape[0] * shape[1])).reshape(shape)
    has_one = np.append(pair, -1)[next_one] == np.arange(shape[0])[:, None]
    wishes = np.arange(shape[1]) + FIRST_WISH
    least = np.full(shape, FAR)
    taken = np.zeros(shape, np.int64)
    for weight, added in ((schedule.waiting_weight, 0.0), (schedule.weight_elsewhere, schedule.cost_at_the_stop)):
        costs = onward + weight * leaves + added
        # Each pair's costs lie above those of the pairs before it, so that one running minimum serves them all.
        raised = np.append(costs + 8 * FAR * pair, np.inf)
        records = np.flatnonzero(raised <= np.minimum.accumulate(raised[::-1])[::-1])
        best = records[np.searchsorted(records, next_one)]
        cost = np.where(has_one, np.append(costs, FAR)[best] - weight * wishes, FAR)
        taken = np.where(cost < least, best, taken)
        least = np.minimum(least, cost)
    return Choices(least, np.append(link, 0)[taken], np.append(boarding, 0)[taken])


def reach(
    ground: Ground, schedule: Schedule, labels: Labels, origins: Array, limits: Array, spare: Array, found: Array
) -> None:
    wishes = (np.arange(schedule.minutes, dtype=np.float32) + FIRST_WISH)[:, None]
    last_round = (schedule.legs - 1) * len(schedule.stop)
    for place, door in enumerate(origins):
        _, minute, link, boarding, leaves = _boardings_from(ground, schedule, np.array([door]))
        arrivals = np.full((len(link) + 1, WIDTH), FAR, np.float32)
        added = np.asarray(schedule.boarding_cost)[boarding] + np.asarray(ground.access.cost)[link] + leaves
        arrivals[:-1] = labels.aboard[last_round + np.asarray(schedule.boarding_call)[boarding]]
        arrivals[:-1] += added.astype(np.float32)[:, None]
        earliest = np.minimum.accumulate(arrivals[::-1], axis=0)[::-1]
        minutes = earliest[np.searchsorted(minute, np.arange(schedule.minutes))] - wishes
        row = place * (len(limits) + 1)
        found[row] = minutes.sum(axis=0)
        for number, limit in enumerate(limits, 1):
            found[row + number] = (minutes <= limit + ON_TIME).sum(axis=0)
