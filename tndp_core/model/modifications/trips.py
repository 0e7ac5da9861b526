"""Modifications that add, remove and move trips, and that change how long they take."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...errors import InputError
from ...language import listed, tr
from ..feed import Feed, Trip
from ..period import days_text
from .editor import FeedEditor, Modification, Trips, time_text


@dataclass(frozen=True)
class AddTrips(Modification):
    """Adds trips on one pattern. Each takes the times of the pattern's trip that leaves nearest to it."""

    line: str
    pattern: str
    days: tuple[str, ...]
    departures: tuple[int, ...]

    def apply_to(self, editor: FeedEditor) -> None:
        editor.check_patterns(self.line, [self.pattern])
        examples = self._examples(editor)
        service = editor.service_for(editor.services_of_line(self.line), self.days)
        added = (_leaving_nearest(examples, time).leaving_at(time) for time in self.departures)
        editor.put(self.line, (editor.copy_of(replace(trip, service=service, block="", spells=())) for trip in added))

    def _examples(self, editor: FeedEditor) -> list[Trip]:
        """Returns the pattern's trips on the typical day of the first kind, or on any day if it has none then."""
        versions = ((*line.trips, *line.new_patterns) for line in editor.versions_of(self.line))
        of_pattern = ([trip for trip in trips if trip.pattern == self.pattern] for trips in versions)
        trips = next(filter(None, of_pattern))
        services = editor.services_on(self.days[0])
        return [trip for trip in trips if trip.service in services] or trips

    def sentence(self, feed: Feed) -> str:
        times = listed(map(time_text, self.departures))
        return tr(
            "Add trips to line {line} at {times} ({days}).", line=self.line, times=times, days=days_text(self.days)
        )


def _leaving_nearest(trips: list[Trip], time: int) -> Trip:
    return min(trips, key=lambda trip: min(abs(start - time) for start in trip.starts()))


@dataclass(frozen=True)
class RemoveTrips(Modification):
    """Takes some trips out. Their line stays in the feed, even if it has none left."""

    trips: Trips

    def apply_to(self, editor: FeedEditor) -> None:
        editor.take(self.trips)

    def sentence(self, feed: Feed) -> str:
        if not self.trips.patterns:
            return tr("Remove the trips of line {line} ({when}).", line=self.trips.line, when=self.trips.when())
        return tr(
            "Remove a branch or a direction of line {line} ({when}).", line=self.trips.line, when=self.trips.when()
        )


@dataclass(frozen=True)
class ShiftTrips(Modification):
    """Moves departures later, or with negative `seconds` earlier."""

    trips: Trips
    seconds: int

    def apply_to(self, editor: FeedEditor) -> None:
        editor.put(self.trips.line, map(self._shifted, editor.take(self.trips)))

    def _shifted(self, trip: Trip) -> Trip:
        if min(trip.starts()) + self.seconds < 0:
            raise InputError(
                tr("A trip of line {line} would leave before its day begins. Shift it less.", line=self.trips.line)
            )
        if not trip.spells:
            return trip.leaving_at(trip.start + self.seconds)
        spells = (
            spell._replace(start=spell.start + self.seconds, end=spell.end + self.seconds) for spell in trip.spells
        )
        return replace(trip, spells=tuple(spells))

    def sentence(self, feed: Feed) -> str:
        values = {"line": self.trips.line, "when": self.trips.when(), "minutes": self.seconds / 60}
        return tr("Move the departures of line {line} by {minutes:+g} minutes ({when}).", **values)


@dataclass(frozen=True)
class ChangeRunningTime(Modification):
    """Makes the drive between two stops take `factor` times as long. The trips leave as before, and arrive otherwise.

    An empty `from_stop` is each trip's first stop, and an empty `to_stop` is its last.
    """

    trips: Trips
    factor: float
    from_stop: str = ""
    to_stop: str = ""

    def apply_to(self, editor: FeedEditor) -> None:
        editor.check_stops(filter(None, (self.from_stop, self.to_stop)))
        taken = editor.take(self.trips, lambda trip: 0 if self._stretch(trip) else None)
        editor.put(self.trips.line, map(self._retimed, taken))

    def _stretch(self, trip: Trip) -> slice | None:
        """Returns the hops that change, or None for a trip that does not drive from the one stop to the other."""
        try:
            first = trip.stops.index(self.from_stop) if self.from_stop else 0
            return slice(first, trip.stops.index(self.to_stop, first + 1) if self.to_stop else len(trip.stops) - 1)
        except ValueError:
            return None

    def _retimed(self, trip: Trip) -> Trip:
        driving = trip.arrivals[1:] - trip.departures[:-1]
        added = np.zeros(len(driving))
        added[self._stretch(trip)] = (self.factor - 1) * driving[self._stretch(trip)]
        later = np.floor(np.append(0, np.cumsum(added)) + 0.5).astype(np.int64)
        return replace(trip, arrivals=trip.arrivals + later, departures=trip.departures + later)

    def sentence(self, feed: Feed) -> str:
        return tr(
            "Change the running time of line {line} by {change:+.0%} from {start} to {end} ({when}).",
            line=self.trips.line,
            change=self.factor - 1,
            start=feed.stops[self.from_stop].name if self.from_stop else tr("its first stop"),
            end=feed.stops[self.to_stop].name if self.to_stop else tr("its last stop"),
            when=self.trips.when(),
        )
