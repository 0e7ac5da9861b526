"""What looks wrong in a feed that can be read."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from ..appraisal.profiles import DayProfile
from ..language import listed, tr
from ..model.feed import Feed, Line
from ..model.ids import line_order, readable
from ..model.period import DAYS
from ..sequences import pairwise

FASTEST = 130.0
"""No bus does more km an hour than this, in a straight line and with a minute more than its timetable says."""


def faults_of(feed: Feed) -> list[str]:
    """Returns a sentence for each kind of fault that the feed has."""
    checks = (_repeated_trips, _overlapping_blocks, _impossible_speeds, _idle_lines, _stops, _shapes)
    return [sentence for check in checks for sentence in check(feed)]


def _names(lines: Iterable[str]) -> str:
    names = sorted(set(lines), key=line_order)
    return listed(names, 12)


def _repeated_trips(feed: Feed) -> Iterator[str]:
    services = feed.services_of(feed.window.days)
    repeats = {}
    for line in feed.bus_lines:
        distinct = set(line.trips_of(services))
        if trips := [trip for trip in line.trips if trip.service in services and trip not in distinct]:
            repeats[line.name] = trips
    if repeats:
        day = DayProfile.of([trip for trips in repeats.values() for trip in trips])
        yield tr(
            "{count:,} of the day's trips repeat another to the second, on lines {lines}. They add {hours:,.1f} hours "
            "to those given here, and a study counts each once.",
            count=day.trips,
            hours=day.hours,
            lines=_names(repeats),
        )


def _overlapping_blocks(feed: Feed) -> Iterator[str]:
    blocks = defaultdict(list)
    for line in feed.bus_lines:
        for trip in feed.trips_on(feed.window.days, [line]):
            if trip.block and not trip.spells:
                blocks[trip.block].append((trip.start, trip.end, line.name))
    clashes = [other[2] for trips in blocks.values() for one, other in pairwise(sorted(trips)) if other[0] < one[1]]
    if clashes:
        yield tr(
            "{count:,} of the day's trips leave before their block's last one has arrived, on lines {lines}.",
            count=len(clashes),
            lines=_names(clashes),
        )


def _where_too_fast(feed: Feed, line: Line) -> str:
    """Names the line and its first such hop, if it has one."""
    metres: dict[tuple[str, ...], np.ndarray] = {}
    for trip in line.trips:
        if trip.stops not in metres:
            metres[trip.stops] = np.nan_to_num(np.abs(np.diff(feed.places(trip.stops))))
        for hop in np.flatnonzero(3.6 * metres[trip.stops] > FASTEST * (trip.arrivals[1:] - trip.departures[:-1] + 60)):
            start, end = (readable(feed.stops[stop].name) for stop in trip.stops[hop : hop + 2])
            return tr("line {line} from {start} to {end}", line=line.name, start=start, end=end)
    return ""


def _impossible_speeds(feed: Feed) -> Iterator[str]:
    if places := [place for line in feed.bus_lines if (place := _where_too_fast(feed, line))]:
        yield tr(
            "Buses would drive at over {speed:g} km/h, so a stop's place or a time is wrong: {places}.",
            places=listed(places, 6),
            speed=FASTEST,
        )


def _idle_lines(feed: Feed) -> Iterator[str]:
    if lines := [line.name for line in feed.bus_lines if not any(feed.trips_on(kind, [line]) for kind in DAYS)]:
        yield tr("Lines that have no trip on a typical weekday, Saturday or Sunday: {lines}.", lines=_names(lines))


def _stops(feed: Feed) -> Iterator[str]:
    called = {stop for line in feed.lines.values() for stop in line.stops}
    if placeless := [feed.stops[stop].name for stop in sorted(called) if np.isnan(feed.stops[stop].lat)]:
        yield tr("Buses call at stops that have no place: {stops}.", stops=listed(placeless))
    if unused := [stop.name for name, stop in feed.stops.items() if name not in called]:
        yield tr("Stops at which nothing calls: {count:,}, such as {stop}.", count=len(unused), stop=unused[0])


def _shapes(feed: Feed) -> Iterator[str]:
    if len(feed.files.get("shapes.txt", b"").split(b"\n", 3)) < 3:
        yield tr("The feed has no shapes. Lengths, speeds and detours are over straight lines from stop to stop.")
