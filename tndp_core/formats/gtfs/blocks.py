"""Turns headways into trips, and gives each trip to a bus that can be there in time."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...model.period import Period
from ...model.service import Run
from .patterns import METRES_A_DEGREE

Schedule = Sequence[tuple[Period, Sequence[Run]]]
SAME_TERMINAL = 300.0
"""Metres that a bus can move within its layover."""
EMPTY_PACE = 1.3 * 3600 / 20_000
"""Seconds for each metre of the straight line, for a bus that drives empty to another terminal at 20 km/h."""
OTHER_LINE = 600.0
"""Seconds of empty driving that it is worth to keep a bus on its line."""
STAGGER = 0.618
"""Of a headway, from one route to the next, so that they do not all leave at once."""


class Trip(NamedTuple):
    period: Period
    run: Run
    leaves: int
    """Seconds since midnight."""
    block: int
    """Its bus, counted anew for each kind of day."""


def trips_in_blocks(
    schedule: Schedule, stops: Mapping[str, tuple[float, float, str]], rest: Callable[[float], float]
) -> list[Trip]:
    """`rest` gives the minutes that a bus lays over after a trip of so many."""
    squeeze = math.cos(math.radians(next(iter(stops.values()), (0, 0))[1]))
    place = {stop: METRES_A_DEGREE * complex(x * squeeze, y) for stop, (x, y, _) in stops.items()}
    trips = []
    for days in dict.fromkeys(period.days for period, _ in schedule):
        leaving = [each for period, runs in schedule if period.days == days for each in _departures(period, runs, rest)]
        free_at, at, line = np.zeros(len(leaving)), np.zeros(len(leaving), complex), np.zeros(len(leaving), int)
        buses = 0
        for trip in sorted(leaving, key=lambda trip: trip.leaves):
            metres = np.abs(at[:buses] - place[trip.run.stops[0]])
            empty = np.where(metres > SAME_TERMINAL, EMPTY_PACE * metres, 0.0)
            able = np.flatnonzero(free_at[:buses] + empty <= trip.leaves + 1)
            cost = empty[able] + OTHER_LINE * (line[able] != trip.run.number) + 1e-6 * free_at[able]
            bus = int(able[cost.argmin()]) if len(able) else buses
            buses, driving = max(buses, bus + 1), trip.run.minutes[-1]
            free_at[bus] = trip.leaves + max(60 * (driving + rest(driving)), round(60 * driving) + 1)
            at[bus], line[bus] = place[trip.run.stops[-1]], trip.run.number
            trips.append(trip._replace(block=bus + 1))
    return trips


def _departures(period: Period, runs: Sequence[Run], rest: Callable[[float], float]) -> list[Trip]:
    """A route's way back leaves as its way out has rested."""
    trips, ready = [], dict[int, int]()
    for run in runs:
        headway, start = 3600 / run.frequency, round(3600 * period.start)
        first: float = ready.get(run.number, 60 * math.floor(run.number * STAGGER % 1 * headway / 60))
        ready[run.number] = round(first) + math.ceil(60 * (run.minutes[-1] + rest(run.minutes[-1])) - 1e-6)
        first = max((first + 1e-3) % headway - 1e-3, 0)  # Rounding must not leave a whole headway, and lose a trip.
        times = np.floor(np.arange(first, 3600 * period.hours - 1e-6, headway) + 1e-6).astype(int).tolist()
        trips += [Trip(period, run, start + time, 0) for time in times or [0]]
    return trips


def fleet_of(trips: Sequence[Trip]) -> int:
    """The buses that the busiest kind of day needs."""
    return max((trip.block for trip in trips), default=0)
