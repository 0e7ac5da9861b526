"""The service of one day and time window in a GTFS feed."""

from __future__ import annotations

import datetime
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from ...errors import InputError
from ...language import listed, tr
from ...model.blocks import next_lines
from ...model.calendar import usual_kind
from ...model.feed import BUS, Feed
from ...model.parameters.lines import FeedParameters
from ...model.parameters.plan import ProposalParameters
from ...model.period import SATURDAY, SUNDAY, WEEKDAYS, Period, days_text
from ...model.timetable import Timetable
from ...progress import SILENT, Progress
from ..files import PathLike
from ..tables.times import clock_text, time_window
from .calendar import Calendar
from .extras import read_shapes
from .feed import FeedFiles
from .patterns import checked, patterns_of
from .transfers import read_transfers
from .trips import LEFT_OUT, read_calls, read_routes, read_trips, served_calls
from .whole import FeedTables, calendar_of, feed_of

DEFAULT_HOURS = 2
TYPICAL_WEEKDAY = {WEEKDAYS: 2, SATURDAY: 5, SUNDAY: 6}
"""The day of the week, from Monday as 0, that stands for a kind of day that is not the one studied."""


def _departures(feed: FeedFiles, trips: pd.DataFrame, first_times: pd.Series) -> pd.DataFrame:
    """Each trip's spells, in which `count` buses leave evenly from `start` to `end`. A lone trip's is an instant.

    One that has no time starts at NaN. `row` is that of frequencies.txt, or -1.
    """
    repeated = feed.table(
        "frequencies", ["trip_id", "start_time", "end_time", "headway_secs"], ["exact_times"], needed=False
    )
    if len(unknown := repeated["trip_id"][~repeated["trip_id"].isin(first_times.index)].unique()):
        text = tr(
            "{file}/frequencies.txt: trips {trips} have no stop times, and are left out.",
            file=feed.name,
            trips=listed(unknown),
        )
        feed.notes.append(text)
    rows = repeated.index.to_series()
    start, end = (feed.hours("frequencies", repeated[column], rows) for column in ("start_time", "end_time"))
    seconds = feed.numbers("frequencies", repeated["headway_secs"], 1, 999_999, rows).fillna(3600)
    lone = first_times[~first_times.index.isin(repeated["trip_id"])]
    spells = pd.DataFrame(
        {
            "trip_id": [*repeated["trip_id"], *lone.index],
            "start": np.array([*start.where(end.notna()), *lone], float),
            "end": np.array([*end, *lone], float),
            "count": np.array([*((end - start).clip(lower=0) * 3600 / seconds), *np.ones(len(lone))], float),
            "headway": np.array([*seconds, *np.zeros(len(lone))], float),
            "exact": np.array([*(repeated["exact_times"] == "1"), *np.ones(len(lone))], bool),
            "row": np.array([*rows, *np.full(len(lone), -1)], int),
        }
    ).astype({"trip_id": object})
    return spells[spells["trip_id"].isin(first_times.index)].merge(trips, on="trip_id")


def _leaving(spells: pd.DataFrame, start: float, end: float) -> pd.Series:
    """How many of each spell's buses leave in the window."""
    first, last = (spells[column].to_numpy(float) for column in ("start", "end"))
    overlap = (np.minimum(last, end) - np.maximum(first, start)).clip(min=0)
    instant = (first >= start - 1e-9) & (first < end - 1e-9)
    return spells["count"] * np.divide(overlap, last - first, out=instant.astype(float), where=last > first)


def _around(day: int, spells: pd.DataFrame, calendar: Calendar) -> pd.DataFrame:
    """The day before runs on past 24:00, and a window may run into the next day. Duplicates are marked."""
    parts = []
    for shift in (-1, 0, 1):
        part = spells[
            spells["service_id"].isin(calendar.services(day + shift)) & (spells["start"].notna() | (shift == 0))
        ]
        parts.append(part.assign(start=part["start"] + 24 * shift, end=part["end"] + 24 * shift))
    spells = pd.concat(parts, ignore_index=True)
    # The times of a trip that frequencies.txt repeats are only a template, which two lines may share.
    keys = spells[["signature", "start", "end", "count"]].assign(line=spells["line"].where(spells["row"] >= 0, ""))
    spells.loc[keys[spells["left_out"] == ""].pipe(lambda kept: kept.index[kept.duplicated()]), "left_out"] = (
        "duplicate"
    )
    return spells


def _window(buses: pd.DataFrame, wanted: str | None) -> tuple[float, float]:
    if wanted:
        return time_window(wanted)
    start = max(np.arange(0, 24, 0.5), key=lambda hour: round(_leaving(buses, hour, hour + DEFAULT_HOURS).sum(), 6))
    return start, start + DEFAULT_HOURS


def _check(feed: FeedFiles, spells: pd.DataFrame) -> None:
    """Raises InputError for the first fault in the rows of these spells, of their trips or of their routes."""
    feed.check(spells["trip_id"], ("stop_times", "trips"))
    feed.check(spells["route_id"], ("routes",))
    feed.check(spells["row"], ("frequencies",))


def _used(feed: FeedFiles, spells: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """The spells that count. Only a fault in these, or in one of the day whose time it hides, refuses the feed."""
    spells = spells[(spells["frequency"] > 0) | spells["start"].isna()]
    for reason, text in LEFT_OUT.items():
        if len(gone := spells[spells["left_out"] == reason]):
            count = max(round(gone["count"].sum()), 1)
            notes.append(tr(text, file=feed.name, count=count, lines=listed(gone["line"].unique(), 20)))
    spells = spells[spells["left_out"] == ""]
    _check(feed, spells)
    if len(timeless := spells[spells["start"].isna()]):
        text = tr("{file}: {count} trips have no times, and are left out.", file=feed.name, count=len(timeless))
        notes.append(text)
    return spells[spells["start"].notna()]


def read_timetable(path: PathLike, parameters: FeedParameters | None = None) -> Timetable:
    """Reads the service of one day and time window from a GTFS feed.

    Args:
        path: A zip file, a folder, or the `stops.txt` in one.
        parameters: The day and the window. By default, the busiest two hours of a typical weekday.

    Returns:
        Each line's patterns of stops, with their times and frequencies, for `with_timetable`.

    Raises:
        InputError: The feed cannot be read, or has no buses then.
    """
    parameters = parameters or FeedParameters()
    service = FeedService(FeedFiles(path))
    day = service.day(parameters.service_day)
    start, end = _window(_buses(service.spells_of(day)), parameters.service_window)
    timetable = service.timetable(day, start, end)
    if not timetable.patterns:
        raise InputError(
            tr(
                "{file}: no bus leaves from {start} to {end} on {day}. Choose other hours, or leave them empty.",
                **_when(timetable.name, day, start, end),
            )
        )
    return timetable


def read_feed_like(path: PathLike, other: Feed, progress: Progress = SILENT) -> Feed:
    """Reads a whole feed on another's typical days and in its hours. Where it has no buses then, it has its own days.

    `progress` is warned of the trips that are left out. Raises InputError for a fault in a trip of those days.
    """
    service = FeedService(FeedFiles(path))
    window = other.window
    typical = {kind: day for kind, day in other.calendar.typical.items() if service.has_buses_on(day)}
    day = typical.get(window.days) or service.typical_day(window.days)
    feed = service.whole(day, window.start, window.end, typical)
    for note in service.check_whole(feed):
        progress.warn(note)
    return feed


def read_other_feed(path: PathLike, today: Feed, day: str | None) -> tuple[Feed, list[str]]:
    """Reads someone else's feed in today's hours, with notes of what is left out.

    It is read on the day given, or else on typical days of its own. One that has the same first and last dates as
    today's is taken for an edit of it, and is read on today's days.
    """
    service = FeedService(FeedFiles(path))
    window = today.window
    date = service.day(day, ProposalParameters.label("proposal_day")) if day else service.typical_day(window.days)
    if usual_kind(date) != window.days:
        text = tr(
            "{file} would be read on {day}, but the study is of the service {days}. Give such a day in {option}.",
            file=Path(path).name,
            day=datetime.date.fromordinal(date),
            days=days_text([window.days]),
            option=ProposalParameters.label("proposal_day"),
        )
        raise InputError(text)
    feed = service.whole(date, window.start, window.end)
    typical = {kind: each for kind, each in today.calendar.typical.items() if service.has_buses_on(each)}
    if not day and window.days in typical and feed.calendar.span == today.calendar.span:
        feed = service.whole(typical[window.days], window.start, window.end, typical)
    return feed, service.check_whole(feed)


def read_with_its_faults(path: PathLike, parameters: FeedParameters) -> tuple[Feed, list[str]]:
    """Reads a whole feed, with notes of what is left out. A fault in a trip refuses nothing, and is among the notes."""
    service = FeedService(FeedFiles(path))
    day = service.day(parameters.service_day)
    feed = service.whole(day, *_window(_buses(service.spells_of(day)), parameters.service_window))
    return feed, service.faults(feed)


def _buses(spells: pd.DataFrame) -> pd.DataFrame:
    return spells[(spells["mode"] == BUS) & (spells["left_out"] == "") & spells["start"].notna()]


def _when(name: str, day: int, start: float, end: float) -> dict[str, object]:
    times = {"start": clock_text(start)[:-3], "end": clock_text(end)[:-3]}
    return {"file": name, "day": datetime.date.fromordinal(day), **times}


class FeedService:
    """A feed, read once, from which the service of any day and hours can be taken."""

    def __init__(self, feed: FeedFiles) -> None:
        self._feed = feed
        self._notes = feed.notes
        self._stops = feed.stops()
        self._all_calls = read_calls(feed, self._stops)
        self._calls = served_calls(self._all_calls)
        self._routes = read_routes(feed, self._notes)
        self._trips = read_trips(feed, self._all_calls, self._routes, self._notes)
        self._spells = _departures(feed, self._trips, self._all_calls.groupby("trip_id")["hours"].first())
        self._transfers = read_transfers(feed, self._stops)
        self._calendar = Calendar(feed)
        self._calendar.check_services(self._trips["service_id"], self._notes)
        self._buses = _buses(self._spells).groupby("service_id")["count"].sum().to_dict()

    def day(self, wanted: str | None, option: str = "") -> int:
        """Returns the day that is wanted, or else a typical weekday. An error names the `option` that gave it."""
        return self._calendar.service_day(self._buses, wanted, option or FeedParameters.label("service_day"))

    def typical_day(self, kind: str) -> int:
        """Returns a typical day of a kind, or a typical weekday if no bus runs on such days."""
        weekday = self.day(None)
        if usual_kind(weekday) == kind:
            return weekday
        return self._calendar.day_like(self._buses, weekday, TYPICAL_WEEKDAY[kind]) or weekday

    def has_buses_on(self, day: int) -> bool:
        return any(self._buses.get(service) for service in self._calendar.services(day))

    def check_whole(self, whole: Feed) -> list[str]:
        """Raises InputError for a fault in a trip of the typical days. Returns notes of what else is left out."""
        for day in whole.calendar.typical.values():
            running = self._spells[self._spells["service_id"].isin(self._calendar.services(day))]
            _check(self._feed, running[running["left_out"] == ""])
        return [*self._notes, *self._unread_notes(whole)]

    def faults(self, whole: Feed) -> list[str]:
        """Returns the first cell that cannot be read, if there is one, and notes of all that is left out."""
        try:
            self._feed.check(None)
        except InputError as error:
            return [str(error), *self._notes, *self._unread_notes(whole)]
        return [*self._notes, *self._unread_notes(whole)]

    def _unread_notes(self, whole: Feed) -> list[str]:
        """Trips that are on demand or of another mode have notes of their own."""
        trips = self._trips["trip_id"][self._trips["left_out"] != "on_demand"]
        unread = sorted(whole.unread_trips.intersection(trips))
        text = tr(
            "{file}: the times or stops of trips {trips} cannot be read. They are in no figure.",
            file=self._feed.name,
            trips=listed(unread),
        )
        return [text] if unread else []

    def spells_of(self, day: int) -> pd.DataFrame:
        return _around(day, self._spells, self._calendar)

    def whole(self, day: int, start: float, end: float, typical: Mapping[str, int] | None = None) -> Feed:
        """Returns the whole feed. The day stands for its kind. Other kinds get `typical` days, or else ones near it."""
        near = {kind: self._calendar.day_like(self._buses, day, weekday) for kind, weekday in TYPICAL_WEEKDAY.items()}
        typical = {
            kind: date for kind, date in {**near, **(typical or {}), usual_kind(day): day}.items() if date is not None
        }
        calendar = calendar_of(self._calendar.service_dates(), typical, self._buses)
        tables = FeedTables(self._stops, self._routes, self._trips, self._all_calls, self._spells, self._transfers)
        return feed_of(self._feed, tables, calendar, Period("", usual_kind(day), float(start), float(end)))

    def timetable(self, day: int, start: float, end: float) -> Timetable:
        feed, calls, notes, spells = self._feed, self._calls, list(self._notes), self.spells_of(day)
        used = _used(feed, spells.assign(frequency=_leaving(spells, start, end) / (end - start)), notes)
        whole = self.whole(day, start, end)
        patterns, stops = checked(feed.name, patterns_of(_buses(used), calls), self._stops, notes, next_lines(whole))
        notes.append(
            tr("{file}: read the trips that leave from {start} to {end} on {day}.", **_when(feed.name, day, start, end))
        )
        shapes = read_shapes(feed, {pattern.shape for pattern in patterns}, notes)
        notes += self._unread_notes(whole)
        fixed = tuple(
            (str(mode), pattern)
            for mode, its_spells in used[used["mode"] != BUS].groupby("mode")
            for pattern in patterns_of(its_spells, calls)
        )
        timezone = next(iter(feed.table("agency", [], ["agency_timezone"], needed=False)["agency_timezone"]), "")
        stops = stops[["x", "y", "stop_name"]]
        return Timetable(feed.name, stops, patterns, tuple(notes), shapes, fixed, timezone, (start, end), whole)
