"""The departures that move together, and the sets of them that the search tries to move."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...model.blocks import next_lines
from ...model.departures import by_direction
from ...model.feed import Feed, Trip
from ...model.modifications.editor import END_OF_THE_DAY, Trips
from ...model.modifications.trips import ShiftTrips
from ...model.period import Period

LONGEST_SHIFT = 30
"""No departure moves by more minutes."""


class LineDirection(NamedTuple):
    line: str
    patterns: tuple[str, ...]
    headway: float
    """Its usual one, in minutes."""


class Unit(NamedTuple):
    """Some groups that the search tries to move by the same minutes."""

    groups: np.ndarray
    headway: float
    """The longest of theirs. Moving them by a whole headway would change little."""


class Groups:
    """A *group* is one direction of one line in one period. Group 0 holds all the departures that stay as they are."""

    def __init__(self, feed: Feed, lines: Collection[str], periods: Sequence[Period]) -> None:
        """`lines` may move. The periods are those of one kind of day, in order."""
        self._feed = feed
        self.kind = periods[0].days
        self._starts = [0, *(period.seconds[0] for period in periods[1:])]
        self.directions: list[LineDirection] = []
        for line in (line for line in feed.bus_lines if line.name in lines):
            running = feed.trips_on(self.kind, [line])
            is_exact = all(spell.exact for trip in running for spell in trip.spells)
            for trips in by_direction(feed, line.trips) if is_exact else ():
                patterns = {trip.pattern for trip in trips if not trip.left_out}
                starts = sorted(start for trip in running if trip.pattern in patterns for start in trip.starts())
                headway = float(np.median(np.diff(starts))) / 60 if starts[1:] else 60.0
                self.directions += [LineDirection(line.name, tuple(sorted(patterns)), headway)] * bool(starts)
        self._direction_of = {
            (each.line, pattern): place for place, each in enumerate(self.directions) for pattern in each.patterns
        }
        self.count = 1 + len(self.directions) * len(periods)

    def of_trip(self, line: str, trip: Trip) -> int:
        direction = self._direction_of.get((line, trip.pattern))
        if direction is None:
            return 0
        return 1 + direction * len(self._starts) + int(np.searchsorted(self._starts, min(trip.starts()), "right")) - 1

    def by_direction(self, values: np.ndarray) -> np.ndarray:
        """Takes a value for each group, and returns them as [direction, period]."""
        return values[1:].reshape(len(self.directions), len(self._starts))

    def units(self, parts: Sequence[Sequence[int]]) -> list[Unit]:
        """Returns lines that share their buses, single lines and single directions, in each of some sets of periods."""
        numbers = self.by_direction(np.arange(self.count))
        of_line = defaultdict(list)
        for place, direction in enumerate(self.directions):
            of_line[direction.line].append(place)
        following = {line: other for line, other in next_lines(self._feed).items() if {line, other} <= of_line.keys()}
        sets = [*_joined(following), *({line, other} for line, other in following.items()), *({line} for line in of_line)]
        directions = [tuple(sorted(place for line in lines for place in of_line[line])) for lines in sets]
        directions += [(place,) for place in range(len(self.directions))]
        return [
            Unit(numbers[np.ix_(its, part)].ravel(), max(self.directions[place].headway for place in its))
            for part in parts
            for its in dict.fromkeys(directions)
        ]

    def changes(self, shifts: np.ndarray) -> int:
        """Returns how many different shifts a timetable would have to be told by."""
        minutes = self.by_direction(shifts)
        return int(np.count_nonzero(minutes.any(axis=1)) + np.count_nonzero(np.diff(minutes, axis=1)))

    def modifications(self, shifts: np.ndarray) -> list[ShiftTrips]:
        """Takes each group's minutes. Directions of a line that move alike get one modification."""
        patterns: defaultdict[tuple, tuple[str, ...]] = defaultdict(tuple)
        for direction, minutes in zip(self.directions, self.by_direction(shifts)):
            spans = [next(its) for _, its in groupby(zip(self._starts, minutes.tolist()), key=lambda each: each[1])]
            if minutes.any():
                patterns[direction.line, tuple((start, round(60 * shift)) for start, shift in spans)] += direction.patterns
        found = []
        for (line, spans), its in patterns.items():
            end = END_OF_THE_DAY if spans[-1][1] else spans[-1][0]
            spans = spans[not spans[0][1] : None if spans[-1][1] else -1]
            is_whole = set(its) >= self._feed.lines[line].patterns.keys()
            trips = Trips(line, () if is_whole else its, (self.kind,), spans[0][0], end)
            found.append(ShiftTrips(trips, spans[0][1], spans[1:]))
        return found


def _joined(following: dict[str, str]) -> list[set[str]]:
    """Returns the sets of lines that are linked by their buses."""
    sets: list[set[str]] = []
    for pair in map(set, following.items()):
        sets = [*(each for each in sets if not each & pair), pair.union(*(each for each in sets if each & pair))]
    return sets
