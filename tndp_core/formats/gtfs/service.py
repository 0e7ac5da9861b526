"""The service of one day and time window in a GTFS feed."""

from __future__ import annotations

import datetime
from collections import defaultdict
from statistics import mode

import numpy as np
import pandas as pd

from ...errors import InputError
from ...language import tr
from ...model.parameters.lines import FeedParameters
from ...model.timetable import Pattern, Timetable
from ..files import PathLike
from ..tables.numbers import clock_text, time_window
from .extras import read_duties, read_shapes
from .feed import Feed, parse_date

WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
BUS_TYPES = {3, 11, 800, *range(200, 300), *range(700, 800)}
"""Bus and trolleybus, and their extended route types."""
FIXED_MODES = {
    **dict.fromkeys((0, 5, 6, 7, *range(900, 1000), *range(1300, 1500)), "tram"),
    **dict.fromkeys((1, 12, *range(400, 700)), "metro"),
    **dict.fromkeys((2, *range(100, 200), *range(300, 400)), "rail"),
    **dict.fromkeys((4, *range(1000, 1100), *range(1200, 1300)), "ferry"),
}
"""By route type. Cable cars and funiculars count as trams."""
BUS = "bus"
DEFAULT_HOURS = 2


class _Calendar:
    def __init__(self, feed: Feed) -> None:
        self.weekly = feed.table("calendar", ["service_id", *WEEK, "start_date", "end_date"], needed=False)
        self.first, self.last = (feed.dates("calendar", self.weekly[column]) for column in ("start_date", "end_date"))
        exceptions = feed.table("calendar_dates", ["service_id", "date", "exception_type"], needed=False)
        self.exceptions: defaultdict[int, dict[str, bool]] = defaultdict(dict)
        for day, service, kind in zip(
            feed.dates("calendar_dates", exceptions["date"]), exceptions["service_id"], exceptions["exception_type"]
        ):
            self.exceptions[day][service] = kind == "1"

    def services(self, day: int) -> set[str]:
        runs = (self.weekly[WEEK[(day - 1) % 7]] == "1") & (self.first <= day) & (day <= self.last)
        changes = self.exceptions.get(day, {})
        return {service for service in {*self.weekly["service_id"][runs], *changes} if changes.get(service, True)}

    def days(self) -> list[int]:
        """Days among which the busiest must be: those of exceptions, and the first weeks of each period."""
        periods = {
            day for first in set(self.first) for day in range(first, min(first + 28, datetime.date.max.toordinal()))
        }
        return sorted(periods | set(self.exceptions))[:5000]


def _departures(feed: Feed, trips: pd.DataFrame, first_times: pd.Series) -> pd.DataFrame:
    """Each trip's spells, in which `count` buses leave evenly from `start` to `end`. A lone trip's is an instant."""
    repeated = feed.table("frequencies", ["trip_id", "start_time", "end_time", "headway_secs"], needed=False)
    start, end = (feed.hours("frequencies", repeated[column]) for column in ("start_time", "end_time"))
    count = (end - start).clip(lower=0) * 3600 / feed.numbers("frequencies", repeated["headway_secs"], 1, 1e6)
    lone = first_times[~first_times.index.isin(repeated["trip_id"])].dropna()
    spells = pd.DataFrame(
        {
            "trip_id": [*repeated["trip_id"], *lone.index],
            "start": np.array([*start, *lone], float),
            "end": np.array([*end, *lone], float),
            "count": np.array([*count, *np.ones(len(lone))], float),
        }
    ).astype({"trip_id": object})
    return spells[spells["trip_id"].isin(first_times.index)].merge(trips, on="trip_id")


def _leaving(spells: pd.DataFrame, start: float, end: float) -> pd.Series:
    """How many of each spell's buses leave in the window."""
    overlap = (spells["end"].clip(upper=end) - spells["start"].clip(lower=start)).clip(lower=0)
    instant = (spells["start"] >= start - 1e-9) & (spells["start"] < end - 1e-9)
    return spells["count"] * (overlap / (spells["end"] - spells["start"])).where(
        spells["end"] > spells["start"], instant.astype(float)
    )


def _service_day(feed: Feed, calendar: _Calendar, spells: pd.DataFrame, wanted: str | None) -> int:
    by_service = spells.groupby("service_id")["count"].sum().to_dict()

    def trips_on(day: int) -> float:
        return sum(by_service.get(service, 0) for service in sorted(calendar.services(day)))

    if wanted and parse_date(wanted) is None:
        raise InputError(
            tr(
                '{option} is "{value}". Write it as 2025-03-18.',
                option=FeedParameters.label("service_day"),
                value=wanted,
            )
        )
    if (date := parse_date(wanted or "")) and trips_on(date.toordinal()):
        return date.toordinal()
    busy = {day: count for day in calendar.days() if (count := trips_on(day))}
    if not busy:
        raise InputError(
            tr(
                "{file} has no bus trips on any day. Check its calendar.txt, calendar_dates.txt and trips.txt.",
                file=feed.name,
            )
        )
    busiest = max(busy, key=lambda day: ((day - 1) % 7 < 5, busy[day], (day - 1) % 7 in (1, 2, 3)))
    if wanted:
        raise InputError(
            tr(
                "{file} has no bus trips on {day}. Leave the day empty to take its busiest, {busiest}.",
                file=feed.name,
                day=wanted,
                busiest=datetime.date.fromordinal(busiest),
            )
        )
    return busiest


def _trips(feed: Feed, notes: list[str]) -> pd.DataFrame:
    routes = feed.table("routes", ["route_id"], ["route_short_name", "route_long_name", "route_type"]).drop_duplicates(
        "route_id"
    )
    kinds = feed.numbers("routes", routes["route_type"], 0, 9999, blank=True).fillna(3)
    modes = pd.Series([BUS if kind in BUS_TYPES else FIXED_MODES.get(kind, "") for kind in kinds], routes.index, object)
    if count := (modes == "").sum():
        notes.append(
            tr(
                "{file}: {count} routes are not bus, rail, tram or ferry, and are left out.",
                file=feed.name,
                count=count,
            )
        )
    names = [
        short or long or route
        for short, long, route in zip(routes["route_short_name"], routes["route_long_name"], routes["route_id"])
    ]
    routes = routes.assign(line=pd.Series(names, routes.index, dtype=object), mode=modes)
    trips = feed.table(
        "trips", ["route_id", "service_id", "trip_id"], ["direction_id", "shape_id", "block_id"]
    ).drop_duplicates("trip_id")
    if (stray := ~trips["route_id"].isin(routes["route_id"])).any():
        raise feed.error(
            "trips",
            stray.idxmax(),
            tr('route "{id}" is not in routes.txt. Add it or correct the id.', id=trips["route_id"][stray.idxmax()]),
        )
    return trips.merge(routes.loc[modes != "", ["route_id", "line", "mode"]], on="route_id")


def _calls(feed: Feed, stops: pd.DataFrame) -> pd.DataFrame:
    calls = feed.table("stop_times", ["trip_id", "stop_id", "stop_sequence"], ["arrival_time", "departure_time"])
    if (stray := ~calls["stop_id"].isin(stops.index)).any():
        raise feed.error(
            "stop_times",
            stray.idxmax(),
            tr('stop "{id}" is not in stops.txt. Add it or correct the id.', id=calls["stop_id"][stray.idxmax()]),
        )
    arrival, departure = (
        feed.hours("stop_times", calls[column], blank=True) for column in ("arrival_time", "departure_time")
    )
    calls = calls.assign(
        order=feed.numbers("stop_times", calls["stop_sequence"], 0, 1e10), hours=departure.fillna(arrival)
    ).sort_values(["trip_id", "order"])
    # A trip ends on arrival.
    calls["hours"] = calls["hours"].where(calls.duplicated("trip_id", keep="last"), arrival.fillna(departure))
    return calls


def read_timetable(path: PathLike, parameters: FeedParameters | None = None) -> Timetable:
    """Reads the service of one day and time window from a GTFS feed.

    Args:
        path: A zip file, a folder, or the `stops.txt` in one.
        parameters: The day and the window. By default, the busiest two hours of the busiest weekday.

    Returns:
        Each line's patterns of stops, with their times and frequencies, for `with_timetable`.

    Raises:
        InputError: The feed cannot be read, or has no buses then.
    """
    parameters, feed = parameters or FeedParameters(), Feed(path)
    notes: list[str] = []
    stops = feed.stops()
    calls = _calls(feed, stops)
    spells = _departures(feed, _trips(feed, notes), calls.groupby("trip_id")["hours"].first())
    calendar = _Calendar(feed)
    day = _service_day(feed, calendar, spells[spells["mode"] == BUS], parameters.service_day)
    # The day before runs on past 24:00, and a window may run into the next day.
    days = [(spells[spells["service_id"].isin(calendar.services(day + shift))], 24 * shift) for shift in (-1, 0, 1)]
    spells = pd.concat(
        [part.assign(start=part["start"] + shift, end=part["end"] + shift) for part, shift in days], ignore_index=True
    )
    spells, others = spells[spells["mode"] == BUS].copy(), spells[spells["mode"] != BUS]
    if parameters.service_window:
        start, end = time_window(parameters.service_window)
    else:
        start = max(
            np.arange(0, 24, 0.5), key=lambda hour: round(_leaving(spells, hour, hour + DEFAULT_HOURS).sum(), 6)
        )
        end = start + DEFAULT_HOURS
    spells["frequency"] = _leaving(spells, start, end) / (end - start)
    when = {
        "file": feed.name,
        "day": datetime.date.fromordinal(day),
        "start": clock_text(start)[:-3],
        "end": clock_text(end)[:-3],
    }
    patterns = _patterns(spells[spells["frequency"] > 0], calls)
    if not patterns:
        raise InputError(
            tr("{file}: no bus leaves from {start} to {end} on {day}. Choose other hours, or leave them empty.", **when)
        )
    notes.append(tr("{file}: read the trips that leave from {start} to {end} on {day}.", **when))
    shapes, hours = read_shapes(feed, {pattern.shape for pattern in patterns}, notes), calls.groupby("trip_id")["hours"]
    duties = read_duties(spells, hours.max() - hours.min(), start, end)
    others = others.assign(frequency=_leaving(others, start, end) / (end - start))
    fixed = tuple(
        (str(mode), pattern)
        for mode, its_spells in others[others["frequency"] > 0].groupby("mode")
        for pattern in _patterns(its_spells, calls)
    )
    timezone = next(iter(feed.table("agency", [], ["agency_timezone"], needed=False)["agency_timezone"]), "")
    return Timetable(feed.name, stops[["x", "y", "stop_name"]], patterns, tuple(notes), shapes, duties, fixed, timezone)


def _patterns(spells: pd.DataFrame, calls: pd.DataFrame) -> tuple[Pattern, ...]:
    trips = spells.groupby(["route_id", "line", "direction_id", "trip_id", "shape_id"])["frequency"].sum()
    rows, stop_ids, hours = calls.groupby("trip_id").indices, calls["stop_id"].to_numpy(), calls["hours"].to_numpy()
    alike = defaultdict(list)
    shapes: defaultdict[tuple, list[str]] = defaultdict(list)
    for (route, line, direction, trip, shape), frequency in trips.items():
        if len(rows[trip]) > 1:
            key = route, line, direction, tuple(stop_ids[rows[trip]])
            alike[key].append((frequency, 60 * (hours[rows[trip]] - np.nanmin([*hours[rows[trip]], np.inf]))))
            shapes[key] += [shape] if shape else []
    return tuple(
        Pattern(
            line,
            direction,
            stops,
            tuple(pd.DataFrame([times for _, times in runs]).median().tolist()),
            sum(frequency for frequency, _ in runs),
            mode(shapes[route, line, direction, stops] or [""]),
        )
        for (route, line, direction, stops), runs in alike.items()
    )
