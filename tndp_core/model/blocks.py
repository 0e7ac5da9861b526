"""Which trips one bus can drive in turn, and so how many buses a timetable needs."""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import maximum_flow

from .departures import even_times
from .feed import Feed, Trip

Rest = Callable[[float], float]
"""Takes the minutes of a trip, and returns the minutes that its bus then lays over."""
SAME_TERMINAL = 300.0
"""A bus can move this many metres within its layover."""
EMPTY_PACE = 1.3 * 3600 / 20_000
"""The seconds for each metre of the straight line, for a bus that drives empty to another terminal at 20 km/h."""
NEAREST_TERMINALS = 40
"""A bus is sent empty to no other terminals than so many nearest ones."""
LONGEST_BREAK = 3600
"""After a break of more seconds, a block's bus counts as having been in the depot."""


def _empty_seconds(metres: np.ndarray) -> np.ndarray:
    metres = np.nan_to_num(metres)
    return np.where(metres > SAME_TERMINAL, EMPTY_PACE * metres, 0.0)


def rest_seconds(trip: Trip, rest: Rest) -> int:
    return int(60 * rest(trip.seconds / 60))


def can_follow(feed: Feed, earlier: Trip, later: Trip, rest: Rest) -> bool:
    """Whether a bus can rest after one trip, and reach the first stop of the other in time.

    The times for which the feed has it stand at the two termini must not overlap either.
    """
    metres = np.abs(np.diff(feed.places([earlier.stops[-1], later.stops[0]])))
    in_time = earlier.end + rest_seconds(earlier, rest) + _empty_seconds(metres)[0] <= later.start
    return bool(in_time and earlier.departures[-1] <= later.arrivals[0])


def single_trips(trips: Iterable[Trip], rest: Rest) -> list[Trip]:
    """Takes one line's trips of one service, and returns a trip for each departure. Copies have their trip's id.

    Where a feed gives only headways, each pattern leaves as the buses of the one before it have rested.
    """
    found: list[Trip] = []
    by_pattern: defaultdict[tuple[str, ...], list[Trip]] = defaultdict(list)
    for trip in trips:
        if not trip.spells:
            found.append(trip)
        elif all(spell.exact for spell in trip.spells):
            found += [replace(trip.leaving_at(start), spells=(), block="") for start in trip.starts()]
        else:
            by_pattern[trip.stops].append(trip)
    ready = None
    for _, its_trips in sorted(by_pattern.items(), key=lambda item: (item[1][0].direction, item[0])):
        spells = sorted(((spell, trip) for trip in its_trips for spell in trip.spells), key=lambda each: each[0])
        busiest, example = min(spells, key=lambda each: each[0].headway)
        anchor = busiest.start + (0 if ready is None else (ready - busiest.start) % busiest.headway)
        ready = anchor + 60 * -(-(example.seconds + rest_seconds(example, rest)) // 60)
        for start, place in even_times([spell for spell, _ in spells], anchor):
            found.append(replace(spells[place][1].leaving_at(start), spells=(), block=""))
    return found


def ready_times(trips: Sequence[Trip], rest: Rest) -> np.ndarray:
    """Returns when the bus of each single trip has rested. It rests no longer than the feed's own block lets it."""
    ready = np.array([trip.end + rest_seconds(trip, rest) for trip in trips], np.int64)
    last_of_block: dict[str, int] = {}
    for place in sorted(range(len(trips)), key=lambda place: trips[place].start):
        trip = trips[place]
        before = last_of_block.get(trip.block)
        if trip.block and before is not None and trips[before].end <= trip.start:
            ready[before] = min(ready[before], trip.start)
        last_of_block[trip.block] = place
    return np.maximum(ready, [trip.start + 1 for trip in trips])


def bus_of_each_trip(feed: Feed, trips: Sequence[Trip], rest: Rest) -> list[int]:
    """Shares single trips among the fewest buses that can drive them, and returns each one's bus, counted from 0.

    It is a maximum flow from the ends of trips to later departures. Buses first go on from the terminal where they
    are, and drive empty to another only where that saves a bus.
    """
    if not trips:
        return []
    count = len(trips)
    terminals, terminal = np.unique([trip.stops[0] for trip in trips], return_inverse=True)
    starts = np.array([trip.start for trip in trips], np.int64)
    order = np.lexsort((starts, terminal))
    # A trip's end is the node of its place, and departures follow in `order`. Source and sink come last.
    ending, departure, is_empty_run = _first_departures(feed, trips, rest, terminals, terminal[order], starts[order])
    waiting = np.flatnonzero(np.diff(terminal[order]) == 0)
    source = 2 * count
    sink = source + 1
    every = np.arange(count)

    def network(links: np.ndarray) -> csr_matrix:
        tails = np.concatenate([np.full(count, source), ending[links], count + waiting, count + every])
        heads = np.concatenate([every, count + departure[links], count + waiting + 1, np.full(count, sink)])
        capacities = np.concatenate([np.ones(count + links.sum()), np.full(len(waiting), count), np.ones(count)])
        nodes = (tails.astype(np.int32), heads.astype(np.int32))
        return csr_matrix((capacities.astype(np.int32), nodes), shape=(sink + 1, sink + 1))

    flow = maximum_flow(network(~is_empty_run), source, sink).flow
    left = csr_matrix(network(np.ones(len(ending), bool)) - flow, dtype=np.int32)
    flow = (flow + maximum_flow(left, source, sink).flow).tocoo()
    return _buses_of_flow(flow, order, starts)


def _first_departures(
    feed: Feed, trips: Sequence[Trip], rest: Rest, terminals: np.ndarray, terminal: np.ndarray, starts: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Returns each trip with the first departure that its bus could take at each terminal, and if it drives empty."""
    ends, end = np.unique([trip.stops[-1] for trip in trips], return_inverse=True)
    seconds = _empty_seconds(np.abs(feed.places(ends.tolist())[:, None] - feed.places(terminals.tolist())))
    nearest = np.argsort(seconds, axis=1, kind="stable")[:, :NEAREST_TERMINALS]
    ending = np.repeat(np.arange(len(trips)), nearest.shape[1])
    target = nearest[end].ravel().astype(np.int64)
    empty = seconds[end[ending], target]
    earliest = ready_times(trips, rest)[ending] + np.ceil(empty).astype(np.int64)
    day = max(starts.max(), earliest.max()) + 1
    departure = np.searchsorted(terminal.astype(np.int64) * day + starts, target * day + earliest)
    found = np.append(terminal, -1)[departure] == target
    return ending[found], departure[found], empty[found] > 0


def _buses_of_flow(flow: csr_matrix, order: np.ndarray, starts: np.ndarray) -> list[int]:
    """At each terminal, the bus that has waited longest leaves first."""
    count = len(order)
    arriving = defaultdict(list)
    taken = set()
    for tail, head in zip(flow.row[flow.data > 0].tolist(), flow.col[flow.data > 0].tolist()):
        if tail < count:
            arriving[head - count].append(tail)
        elif head == 2 * count + 1:
            taken.add(tail - count)
    previous = {}
    queue: deque[int] = deque()
    for place, trip in enumerate(order.tolist()):
        queue.extend(arriving[place])
        if place in taken:
            previous[trip] = queue.popleft()
    buses = [0] * count
    used = 0
    for trip in np.argsort(starts, kind="stable").tolist():
        buses[trip] = buses[previous[trip]] if trip in previous else used
        used += trip not in previous
    return buses


def next_lines(feed: Feed) -> dict[str, str]:
    """Returns the line that most of a line's buses drive next on the day studied, by the feed's own blocks."""
    trips = {line.name: feed.trips_on(feed.window.days, [line]) for line in feed.bus_lines}
    in_blocks = sorted((trip.block, trip.start, line) for line, its in trips.items() for trip in its if trip.block)
    turns = Counter((one[2], other[2]) for one, other in pairwise(in_blocks) if one[0] == other[0])
    return {line: following for (line, following), count in turns.items() if 2 * count > len(trips[line])}


def most_at_once(spans: Iterable[tuple[float, float]]) -> int:
    """Takes starts and ends, and returns how many overlap at most. One that ends as another starts does not."""
    changes = sorted(change for start, end in spans for change in ((start, 1), (end, -1)))
    return max(accumulate(step for _, step in changes), default=0)


def buses_in_blocks(trips: Sequence[Trip]) -> int:
    """Returns the most buses that are at work at once by the trips' own blocks."""
    spans: list[tuple[int, int]] = []
    latest: dict[str, int] = {}
    for trip in sorted(trips, key=lambda trip: trip.start):
        place = latest.get(trip.block)
        if trip.block and place is not None and trip.start - spans[place][1] <= LONGEST_BREAK:
            spans[place] = (spans[place][0], max(spans[place][1], trip.end))
        else:
            latest[trip.block] = len(spans)
            spans.append((trip.start, trip.end))
    return most_at_once(spans)
