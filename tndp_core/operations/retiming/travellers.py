"""A sample of one day's passengers, with the paths that they take on a few different timetables."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...appraisal.figures import FeedFigures, slices_of
from ...assignment.spans import places_in
from ...assignment.timetable.calls import TimedTrip
from ...assignment.timetable.connections import LONGEST_SPAN, MARGIN
from ...assignment.timetable.journeys import Journeys
from ...assignment.timetable.router import journeys_of
from ...assignment.timetable.schedule import Timetable
from ...kernels import table
from ...model.period import Period
from ...search.door_to_door.sampling import Detail, drawn, new_sample
from ...search.retiming.scoring import WISHES, Paths
from .groups import LONGEST_SHIFT, Groups

WEIGHT_OF_THE_HOURS_STUDIED = 3.0
"""Their demand is known best, so their trips count so many times as much as those of other hours."""
MOST_PATHS = 12
LONGEST_FELT_WAIT = 120.0
"""A wish with no journey costs so many perceived minutes more than the traveller's cheapest path without any wait."""
LONGEST_WAITS = 75.0
"""Each further leg may take the trips that leave so many more minutes after the last wish, and the next one."""


class Leg(NamedTuple):
    pattern: int
    boarding: int
    alighting: int
    """Its two calls, by their places in the pattern."""
    walk: float = 0.0
    needed: float = 0.0
    unplanned_wait: float = -1.0


class Path(NamedTuple):
    access: float
    fixed_cost: float
    legs: tuple[Leg, ...]


class Travellers:
    """Each is a pair of doors in about two hours of the day, drawn by its trips."""

    def __init__(
        self,
        figures: FeedFigures,
        groups: Groups,
        periods: Sequence[Period],
        hub_stops: Sequence[tuple[float, float]],
        detail: Detail,
        generator: np.random.Generator,
    ) -> None:
        """`hub_stops` are the places at which buses may be made to wait for each other."""
        window = figures.feed.window
        appraiser = figures.appraiser
        self._day = Period("", groups.kind, periods[0].start, periods[-1].end)
        everyone = appraiser.passengers()[0].doorsteps(figures.all_rides(groups.kind), unseen=False)
        hours = [(place, part) for place, period in enumerate(periods) for part in slices_of(period)]
        weights = np.array([part.hours * (part.demand or 0.1) for _, part in hours])
        weights *= [WEIGHT_OF_THE_HOURS_STUDIED if part.overlaps(window) else 1 for _, part in hours]
        sample = new_sample(everyone, Detail(detail.destinations, math.inf), generator)
        trips = np.outer(weights, sample.trips).ravel()
        stands_for = drawn(trips, detail.pairs, generator)
        part, place = np.divmod(np.flatnonzero(stands_for), len(sample.trips))
        order = np.argsort(place, kind="stable")
        part = part[order]
        self._doorsteps = everyone.with_pairs(np.asarray(sample.pair, np.int64)[place[order]])
        self._trips = (trips * stands_for)[stands_for > 0][order]
        self._period = np.array([place for place, _ in hours])[part]
        self._hours = 60 * np.array([(each.start, each.end) for _, each in hours])[part]
        self._phase = generator.random(len(part))
        self._laid = figures.laid(everyone, self._day)
        self._group = np.array([groups.of_trip(each.line, each.trip) if each else 0 for each in self._laid.departures])
        number = {(x, y): stop for stop, (x, y) in enumerate(everyone.stop_xy.tolist())}
        self._at_a_hub = np.isin(np.arange(len(everyone.stop_xy)), [number.get(place, -1) for place in hub_stops])
        self._paths: list[dict[tuple, tuple[float, Path]]] = [{} for _ in part]
        """Each traveller's by their legs, with how much they have been taken."""

    def learn(self, shifts: np.ndarray, weight: float = 1.0, *, is_as_given: bool = False) -> None:
        """Adds the paths that are taken when each group has moved by some minutes.

        Away from the hubs, a connection is held only if it is so in the timetable as it was given.
        """
        moves = shifts[self._group].tolist()
        trips = [
            trip._replace(
                arrivals=trip.arrivals + move,
                departures=trip.departures + move,
                carries_on=trip.carries_on and move == then,
            )
            for trip, move, then in zip(self._laid.trips, moves, [*moves[1:], 0])
        ]
        day = (60 * self._day.start, 60 * self._day.end)
        timetable = Timetable(self._doorsteps, trips, day, self._laid.rules)
        journeys = journeys_of(timetable, np.round(self._hours - day[0]).astype(int))
        calls = timetable.calls
        keys = journeys.pair
        for call in np.hstack([journeys.boarded, journeys.alighted]).T:
            columns = np.where(call >= 0, (calls.pattern * (calls.place.max() + 1) + calls.place)[call] + 1, 0)
            keys = np.unique(keys * (columns.max(initial=0) + 1) + columns, return_inverse=True)[1]
        _, distinct, same = np.unique(keys, return_index=True, return_inverse=True)
        taken = np.bincount(same, journeys.minutes, len(distinct)) * weight
        some = Journeys(*(part[distinct] for part in journeys))
        for pair, minutes, path in zip(some.pair.tolist(), taken.tolist(), self._traced(timetable, some, is_as_given)):
            key = tuple(leg[:3] for leg in path.legs)
            earlier, known = self._paths[pair].get(key, (0.0, path))
            self._paths[pair][key] = (earlier + minutes, known)

    def _traced(self, timetable: Timetable, journeys: Journeys, is_as_given: bool) -> Iterator[Path]:
        """Staying aboard into another trip becomes a change that needs no time and has no penalty."""
        calls = timetable.calls
        doorsteps = timetable.doorsteps
        legs_made = (journeys.boarded >= 0).sum(axis=1)
        costs = doorsteps.walking_weight * (journeys.access + journeys.walk.sum(axis=1))
        costs += doorsteps.ground.transfer_penalty * (legs_made - 1)
        may_hold = (is_as_given & (journeys.wait < MARGIN)) | self._at_a_hub[calls.stop[journeys.alighted]]
        needed = np.where(may_hold | (journeys.needed > 0), journeys.needed, MARGIN + 1)
        is_inexact = calls.headway[journeys.boarded] > 0
        unplanned = np.where(is_inexact | np.roll(is_inexact, -1, axis=1), journeys.wait, -1.0)
        ends = [of_call[end] for end in (journeys.boarded, journeys.alighted) for of_call in (calls.trip, calls.place)]
        rows = zip(*(part.tolist() for part in (*ends, journeys.walk, needed, unplanned)))
        for access, cost, count, row in zip(journeys.access.tolist(), costs.tolist(), legs_made.tolist(), rows):
            legs = []
            change: Sequence[float] = ()
            for first_trip, boarding, last_trip, alighting, *after in list(zip(*row))[:count]:
                for number in range(first_trip, last_trip + 1):
                    trip = calls.trips[number]
                    end = alighting if number == last_trip else len(trip.stops) - 1
                    legs.append(Leg(trip.pattern, boarding if number == first_trip else 0, end, *change))
                    change = ()
                change = after
            yield Path(access, cost, tuple(legs))

    def paths(self) -> tuple[Paths, list[np.ndarray]]:
        """Returns what the kernel scores, and for each group the travellers whom its shift might concern."""
        times = _Columns(self._laid.trips, self._group)
        chosen = [sorted(its.values(), key=lambda each: -each[0])[:MOST_PATHS] for its in self._paths]
        paths = [path for its in chosen for _, path in its]
        traveller = np.repeat(np.arange(len(chosen)), [*map(len, chosen)])
        counts = np.array([len(path.legs) for path in paths], np.int64)
        path = np.repeat(np.arange(len(paths)), counts)
        legs = np.array([leg for each in paths for leg in each.legs], float).reshape(-1, len(Leg._fields))
        pattern, boarding, alighting = legs[:, :3].astype(np.int64).T
        access = np.array([each.access for each in paths])
        fixed_cost = np.array([each.fixed_cost for each in paths])
        starts = [times.start_of(pattern, call) for call in (boarding, alighting)]
        riding = times.arrives[starts[1]] - times.leaves[starts[0]]
        first_leg = np.append(0, np.cumsum(counts))
        before = np.cumsum(riding) - riding
        before -= before[first_leg[path]]
        rank = np.arange(len(path)) - first_leg[path]
        earliest, latest = (self._hours[traveller[path]] + (access[path] + before)[:, None]).T
        latest = latest + LONGEST_SHIFT + LONGEST_WAITS * rank
        earliest -= np.where(rank, 2, 1) * LONGEST_SHIFT
        first, end = (times.trips_before(starts[0], time) for time in (earliest, latest))
        end += 1
        first = np.minimum(first, times.trip_counts[pattern] - 1)
        count = np.maximum(np.minimum(end, times.trip_counts[pattern]) - first, 1)
        most = np.full(len(chosen), np.inf)
        np.minimum.at(most, traveller, fixed_cost + np.bincount(path, riding, len(paths)) + LONGEST_FELT_WAIT)
        step = np.diff(self._hours, axis=1)[:, 0] / WISHES
        found = Paths(
            waiting_weight=self._doorsteps.waiting_weight,
            first_wish=table(self._hours[:, 0] + step * self._phase, np.float64),
            wish_step=table(step, np.float64),
            trips=table(self._trips, np.float64),
            most=table(np.where(np.isfinite(most), most, 0), np.float64),
            period=table(self._period, np.int64),
            first_path=table(np.searchsorted(traveller, np.arange(len(chosen) + 1)), np.int64),
            access=table(access, np.float64),
            fixed_cost=table(fixed_cost, np.float64),
            first_leg=table(first_leg, np.int64),
            boarding=table(starts[0] + first, np.int64),
            alighting=table(starts[1] + first, np.int64),
            count=table(count, np.int64),
            walk=table(legs[:, 3], np.float64),
            needed=table(legs[:, 4], np.float64),
            unplanned_wait=table(legs[:, 5], np.float64),
            leaves=table(times.leaves, np.float64),
            arrives=table(times.arrives, np.float64),
            group=table(times.group, np.int64),
            column=table(times.column, np.int64),
        )
        leg, place = places_in(starts[0] + first, count)
        concerned = np.unique(times.group[place] * len(chosen) + traveller[path[leg]])
        bounds = np.searchsorted(concerned, np.arange(self._group.max(initial=0) + 1) * len(chosen))
        return found, np.split(concerned % len(chosen), bounds[1:])


class _Columns:
    """The times of every pattern's trips, call by call."""

    def __init__(self, trips: Sequence[TimedTrip], groups: np.ndarray) -> None:
        of_pattern = defaultdict(list)
        for number, trip in sorted(enumerate(trips), key=lambda each: each[1].departures[0]):
            of_pattern[trip.pattern].append(number)
        self.trip_counts = np.zeros(max(of_pattern, default=0) + 1, np.int64)
        self._starts = self.trip_counts.copy()
        parts = [(np.empty(0), np.empty(0), np.empty(0, np.int64), np.empty(0, np.int64))]
        cells = 0
        for pattern, numbers in of_pattern.items():
            leaves = np.array([trips[number].departures for number in numbers]).T
            arrives = np.array([trips[number].arrivals for number in numbers]).T
            self.trip_counts[pattern] = len(numbers)
            self._starts[pattern] = cells
            columns = np.repeat(cells + len(numbers) * np.arange(len(leaves)), len(numbers))
            parts.append((leaves.ravel(), arrives.ravel(), np.tile(groups[numbers], len(leaves)), columns))
            cells += leaves.size
        self.leaves, self.arrives, self.group, self.column = map(np.concatenate, zip(*parts))
        self._keys = np.maximum.accumulate(self.column * LONGEST_SPAN + self.leaves)

    def start_of(self, pattern: np.ndarray, call: np.ndarray) -> np.ndarray:
        return self._starts[pattern] + call * self.trip_counts[pattern]

    def trips_before(self, start: np.ndarray, time: np.ndarray) -> np.ndarray:
        """Takes where some columns start, and returns how many of each one's trips leave before some time."""
        return np.searchsorted(self._keys, start * LONGEST_SPAN + time) - start
