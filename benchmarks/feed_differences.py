"""Compares an exported feed with today's, by their rows alone."""

import re
import zipfile
from collections import Counter
from pathlib import Path

import numpy as np
from real_cities import judge_module

from tndp_core.model.change import RETIMING

DAYS = ("weekdays", "Saturdays", "Sundays")
HEADWAY = r"every ([\d.]+) minutes(?: instead of [\d.]+)? from (\d\d):(\d\d) to (\d\d):(\d\d)"
judge = judge_module()


class Tables:
    """One feed."""

    def __init__(self, path):
        with zipfile.ZipFile(path) as files:
            names = [Path(name).stem for name in files.namelist() if name.endswith(".txt")]
            self.tables = {name: judge.table(files, name).fillna("") for name in names if name != "feed_info"}
        self._path = path
        routes = self.tables["routes"].reindex(columns=["route_id", "route_short_name", "route_long_name"]).fillna("")
        names = routes.route_short_name.where(routes.route_short_name != "", routes.route_long_name).str.strip()
        self.trips = self.tables["trips"].assign(
            line=self.tables["trips"].route_id.map(names.set_axis(routes.route_id))
        )

    def rows(self, name, columns, lines_left_out=()):
        """Counts a file's rows, but for those of some lines and of their trips and shapes."""
        table = self.tables[name]
        its_trips = self.trips[self.trips.line.isin(lines_left_out)]
        for key in {"route_id", "trip_id", "shape_id"} & set(table) & set(its_trips):
            others = self.trips[key][~self.trips.line.isin(lines_left_out)]
            table = table[~table[key].isin(set(its_trips[key]) - set(others))]
        return Counter(table.reindex(columns=columns).fillna("").itertuples(index=False, name=None))

    def calls(self, lines, date):
        """Returns the calls of some lines on a date, each with the `minute` at which it leaves."""
        with zipfile.ZipFile(self._path) as files:
            running = self.trips[self.trips.service_id.isin(judge.services(files, date.replace("-", "")))]
        calls = self.tables["stop_times"]
        calls = calls[calls.trip_id.isin(running.trip_id[running.line.isin(lines)]) & (calls.departure_time != "")]
        return calls.assign(minute=judge.minutes(calls.departure_time) if len(calls) else 0.0)


def rows_that_differ(today, proposal, lines_left_out=()):
    """Returns how many rows only one feed has. Where lines are left out, they may bring new services and stops."""
    count = len(today.tables.keys() - proposal.tables.keys())
    for name in today.tables.keys() & proposal.tables.keys():
        columns = sorted({*today.tables[name], *proposal.tables[name]})
        old, new = (feed.rows(name, columns, lines_left_out) for feed in (today, proposal))
        may_grow = lines_left_out and name in ("calendar", "calendar_dates", "stops")
        count += (old - new).total() + (0 if may_grow else (new - old).total())
    return count


def lines_of(change):
    """Returns the public numbers of the lines that a change names."""
    routes = (*change["lines_before"], *change["lines_after"])
    return {line for route in routes for line in re.sub(r"/\d+$", "", route).split(" + ")}


def untrue(change, today, proposal, dates):
    """Yields each way in which the feed does other than a change's sentence says."""
    lines = lines_of(change)
    promises = re.findall(r"Line ([^.]+?) runs (all week|(?:(?: and )?on \w+)+) (.+?)\.(?: |$)", change["sentence"])
    for day, date in zip(DAYS, dates):
        old, new = (feed.calls(lines, date) for feed in (today, proposal))
        promised = [(names, text) for names, days, text in promises if day in days or days == "all week"]
        loses_lines = len(change["lines_after"]) < len(change["lines_before"]) or change["kind"] == "join"
        if not promised and not loses_lines and old.trip_id.nunique() != new.trip_id.nunique():
            yield f"{day}: the number of trips differs"
        if change["kind"] in RETIMING and set(new.stop_id) - set(old.stop_id):
            yield f"{day}: it calls at new stops"
        if change["kind"] not in ("open", "join") and len(new) and not len(old):
            yield f"{day}: it did not run today"
        for names, text in promised:
            for headway, *clock in re.findall(HEADWAY, text):
                start, end = np.array(clock, int).reshape(2, 2) @ (60, 1)
                gap = _usual_gap(proposal.calls(names.split(" + "), date), start, end)
                if end - start >= 3 * float(headway) and not abs(gap - float(headway)) <= 0.1 * float(headway):
                    yield f"{day}: {names} runs every {gap:g} minutes, and not {headway}"


def _usual_gap(calls, start, end):
    """Returns the median, over the stops, of the median gap between their buses in some minutes of the day."""
    calls = calls[calls.minute.between(start, end)].drop_duplicates(["trip_id", "stop_id"]).sort_values("minute")
    return calls.groupby("stop_id").minute.diff().groupby(calls.stop_id).median().median()
