"""Which services of a feed run on which day, and the day that stands for its weekdays."""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from ...errors import InputError
from ...language import listed, tr
from ...model.calendar import ServiceDates
from ...model.ids import spelling
from .feed import FeedFiles, parse_date

WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
LONGEST_EVENT = 10
"""Weekdays. Service that is no busier on so many of them is an event's."""
THINNEST_DAY = 0.4
"""Of a busy weekday's trips. Fewer are a holiday's, or those of a few lines whose calendar outlasts the others'."""


class Calendar:
    def __init__(self, feed: FeedFiles) -> None:
        self._feed = feed
        self._weekly = feed.table("calendar", ["service_id", *WEEK, "start_date", "end_date"], needed=False)
        self._first, self._last = (
            feed.dates("calendar", self._weekly[column], self._weekly["service_id"])
            for column in ("start_date", "end_date")
        )
        flags = [self._weekly[day].str.lower().replace({"true": "1", "false": "0", "": "0"}) for day in WEEK]
        # A service whose cell cannot be read may run on that day, and so its fault refuses the day.
        self._runs = [feed.numbers("calendar", flag, 0, 1, self._weekly["service_id"]) != 0 for flag in flags]
        exceptions = feed.table("calendar_dates", ["service_id", "date", "exception_type"], needed=False)
        days = feed.dates("calendar_dates", exceptions["date"], exceptions["service_id"]).dropna()
        kinds = feed.numbers("calendar_dates", exceptions["exception_type"], 1, 2, exceptions["service_id"])
        self._exceptions: defaultdict[int, dict[str, bool]] = defaultdict(dict)
        for day, service, kind in zip(days, exceptions["service_id"][days.index], kinds[days.index]):
            self._exceptions[int(day)][service] = kind != 2

    def services(self, day: int) -> set[str]:
        runs = self._runs[(day - 1) % 7].to_numpy() & (self._first.to_numpy() <= day) & (day <= self._last.to_numpy())
        changes = self._exceptions.get(day, {})
        weekly = self._weekly["service_id"].to_numpy()[runs]
        return {service for service in {*weekly, *changes} if changes.get(service, True)}

    def service_dates(self) -> dict[str, ServiceDates]:
        """Returns every service by its id. One whose dates cannot be read runs only on those that are added."""
        services = {}
        for row, service in self._weekly["service_id"].items():
            days = frozenset(day for day, runs in enumerate(self._runs) if runs[row])
            readable = self._first[row] <= self._last[row]
            services[service] = (
                ServiceDates(days, int(self._first[row]), int(self._last[row])) if readable else ServiceDates()
            )
        exceptions: defaultdict[tuple[str, bool], set[int]] = defaultdict(set)
        for date, changes in self._exceptions.items():
            for service, runs in changes.items():
                exceptions[service, runs].add(date)
        for service in {service for service, _ in exceptions}:
            added, removed = (frozenset(exceptions.get((service, runs), ())) for runs in (True, False))
            services[service] = replace(services.get(service, ServiceDates()), added=added, removed=removed)
        return dict(sorted(services.items()))

    def check_services(self, of_trips: pd.Series, notes: list[str]) -> None:
        """Tells of trips whose service has no days. If a service with no trips is spelt like it, that is a fault."""
        added = (service for changes in self._exceptions.values() for service, runs in changes.items() if runs)
        known = {*self._weekly["service_id"], *added}
        stray, idle = of_trips[~of_trips.isin(known)], {spelling(other): other for other in known - set(of_trips)}
        for row, service in stray.drop_duplicates().items():
            if other := idle.get(spelling(service)):
                text = tr(
                    'service "{id}" is "{other}" in the calendar. Write it alike in both.', id=service, other=other
                )
                raise self._feed.error("trips", row, text)
        if len(stray):
            text = tr(
                "{file}: {count} trips have a service that is in no calendar, and are left out ({services}).",
                file=self._feed.name,
                count=len(stray),
                services=listed(stray.unique()),
            )
            notes.append(text)

    def _days(self) -> list[int]:
        """Those of exceptions, and the first year of each period."""
        periods = {(first, min(last, first + 364)) for first, last in zip(self._first, self._last) if first <= last}
        days = {day for first, last in periods for day in range(int(first), int(last) + 1)}
        return sorted(days | set(self._exceptions))[-5000:]

    def service_day(self, trips: Mapping[str, float], wanted: str | None, option: str) -> int:
        """Returns the day that `option` wants, or else a typical weekday. `trips` are the buses', by service."""

        def trips_on(day: int) -> float:
            return sum(trips.get(service, 0) for service in sorted(self.services(day)))

        if wanted and parse_date(wanted) is None:
            raise InputError(tr('{option} is "{value}". Write it as 2025-03-18.', option=option, value=wanted))
        date, name = parse_date(wanted or ""), self._feed.name
        if date and trips_on(self._checked(date.toordinal(), trips)):
            return date.toordinal()
        busy = {day: count for day in self._days() if (count := trips_on(day))}
        if not busy:
            self._feed.check(None)
            raise InputError(
                tr(
                    "{file} has no bus trips on any day. Check its calendar.txt, calendar_dates.txt and trips.txt.",
                    file=name,
                )
            )
        typical = typical_day(busy)
        if wanted:
            raise InputError(
                tr(
                    "{file} has no bus trips on {day}. Leave {option} empty to take a typical weekday, {typical}.",
                    file=name,
                    day=wanted,
                    option=option,
                    typical=datetime.date.fromordinal(typical),
                )
            )
        return self._checked(typical, trips)

    def day_like(self, trips: Mapping[str, float], near: int, weekday: int) -> int | None:
        """Of such days of the week within a month of another, the median by its trips. None if none has any."""
        days = [day for day in range(near - 28, near + 29) if (day - 1) % 7 == weekday]
        counts = {day: sum(trips.get(service, 0) for service in sorted(self.services(day))) for day in days}
        running = sorted((day for day in days if counts[day]), key=counts.__getitem__)
        return running[len(running) // 2] if running else None

    def _checked(self, day: int, trips: Mapping[str, float]) -> int:
        """A date that cannot be read matters if its service has buses, and may run on this day."""
        may_run = {*self._weekly["service_id"][self._runs[(day - 1) % 7]], *self.services(day)}
        self._feed.check(may_run & set(trips), ("calendar", "calendar_dates"))
        return day


def typical_day(trips: Mapping[int, float]) -> int:
    """Of the weekdays with a full service, the median by its trips: so no event, and no overlap of two calendars."""
    days = [day for day in trips if (day - 1) % 7 < 5] or list(trips)
    counts = sorted((trips[day] for day in days), reverse=True)
    busy = counts[min(LONGEST_EVENT, (len(counts) - 1) // 2)]
    counts = [count for count in counts if count >= THINNEST_DAY * busy]
    median = counts[(len(counts) - 1) // 2]
    return min((day for day in days if trips[day] == median), key=lambda day: ((day - 1) % 7 not in (1, 2, 3), day))
