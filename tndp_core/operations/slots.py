"""Moves today's departures of a route to the minutes that its design gives it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ..model.departures import Direction
from ..model.feed import Feed
from ..model.modifications.editor import Trips
from ..model.modifications.trips import ShiftTrips
from .rerouting import PlannedWay

HOUR = 3600


def clock_face_of(feed: Feed, way: PlannedWay) -> tuple[int, int] | None:
    """Returns one of a direction's departures and its headway, if in the hours studied they repeat every hour."""
    trips = feed.trips_on(feed.window.days, [feed.lines[way.line]])
    trips = [trip for trip in trips if trip.pattern in way.patterns]
    if not trips or (direction := Direction(trips, main=way.main)).by_headway:
        return None
    start, end = feed.window.seconds
    slots = np.sort([slot for trip in direction.regular for slot in direction.slots(trip)])
    slots = 60 * np.round(slots[(slots >= start - HOUR / 2) & (slots < end + HOUR / 2)] / 60).astype(int)
    gaps = set(np.diff(slots).tolist())
    return (int(slots[0]), min(gaps)) if len(gaps) == 1 and min(gaps) and HOUR % min(gaps) == 0 else None


def shifts_to_slots(
    feed: Feed, ways: Sequence[PlannedWay], frequency: float, days: tuple[str, ...]
) -> Iterator[ShiftTrips]:
    """Takes a feed in which a route has its new stops. Only a direction that has a clock face today can be moved.

    The way back moves about as far as the way out, so that the day's first and last trips still follow each other.
    """
    seconds = 0
    for way in ways:
        if way.minute is not None and days and (today := clock_face_of(feed, way)):
            step = math.gcd(today[1], round(HOUR / frequency))
            seconds += (round(60 * way.minute) - today[0] - seconds + step // 2) % step - step // 2
            earliest = min(min(trip.starts()) for trip in feed.lines[way.line].trips if trip.pattern in way.patterns)
            seconds += step * (earliest + seconds < 0)
            if seconds:
                yield ShiftTrips(Trips(way.line, way.patterns, days), seconds)
