"""The tables of a feed that runs some lines in some periods."""

from __future__ import annotations

import datetime
import re
import zoneinfo
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from ... import __version__
from ...errors import InputError
from ...language import language, tr
from ...model.parameters.lines import TimetableParameters
from ...model.period import SATURDAY, SUNDAY, WEEKDAYS
from ...model.service import Service
from ..tables.times import clock_text
from .blocks import Schedule, Trip
from .calendar import WEEK
from .feed import parse_date

Tables = dict[str, pd.DataFrame]
_RUNS_ON = {WEEKDAYS: range(5), SATURDAY: [5], SUNDAY: [6], "daily": range(7)}


def _date(parameters: TimetableParameters, name: str, default: datetime.date) -> datetime.date:
    text = getattr(parameters, name)
    date = parse_date(text) if text else default
    if date is None:
        raise InputError(
            tr('{option} is "{value}". Write it as 2025-03-18.', option=parameters.label(name), value=text)
        )
    return date


def _service_id(days: str, kinds: Sequence[str]) -> str:
    return days if len(kinds) > 1 else "service"


def calendar_tables(parameters: TimetableParameters, kinds: Sequence[str]) -> Tables:
    """Those that name no line, for these kinds of day. Raises InputError for a parameter that is unusable."""
    known = zoneinfo.available_timezones()  # Empty on a Windows without the tzdata package.
    if not parameters.timezone or (known and parameters.timezone not in known):
        cause = tr("GTFS needs one, and no feed of today has given it.")
        if parameters.timezone:
            cause = tr('There is none named "{value}".', value=parameters.timezone)
        raise parameters.question("timezone", tr("Give the town's time zone, such as America/Montevideo"), cause)
    if not re.fullmatch(r"https?://[^\s/]+\.[^\s]+", parameters.agency_url):
        raise InputError(
            tr(
                '{option} is "{value}". Give an address that begins with https://.',
                option=parameters.label("agency_url"),
                value=parameters.agency_url,
            )
        )
    first = _date(parameters, "start_date", datetime.date.today())
    last = _date(parameters, "end_date", first + datetime.timedelta(min(365, (datetime.date.max - first).days)))
    within = {(first.weekday() + day) % 7 for day in range(min((last - first).days + 1, 7))}
    if all(within.isdisjoint(_RUNS_ON[days]) for days in kinds):
        raise InputError(
            tr("No day of service lies from {first} to {last}. Correct the dates.", first=first, last=last)
        )
    dates, agency = [f"{date:%Y%m%d}" for date in (first, last)], (parameters.agency, parameters.agency_url)
    return {
        "agency": pd.DataFrame(
            [("1", *agency, parameters.timezone)], columns=["agency_id", "agency_name", "agency_url", "agency_timezone"]
        ),
        "calendar": pd.DataFrame(
            [(_service_id(days, kinds), *(int(day in _RUNS_ON[days]) for day in range(7)), *dates) for days in kinds],
            columns=["service_id", *WEEK, "start_date", "end_date"],
        ),
        "feed_info": pd.DataFrame(
            [(*agency, language(), *dates, f"Transit Network Designer {__version__}")],
            columns=[
                f"feed_{name}"
                for name in ("publisher_name", "publisher_url", "lang", "start_date", "end_date", "version")
            ],
        ),
    }


def kinds_of_day(schedule: Schedule) -> list[str]:
    return list(dict.fromkeys(period.days for period, runs in schedule if runs))


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _text_colour(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return "000000" if 0.299 * red + 0.587 * green + 0.114 * blue > 128 else "FFFFFF"


def line_tables(
    schedule: Schedule, service: Service, blocks: Sequence[Trip] | None, colour: Callable[[int], str], remark: str
) -> Tables:
    """Without `blocks`, each run is one trip a period, repeated through `frequencies.txt`."""
    trips = blocks or [Trip(period, run, round(3600 * period.start), 0) for period, runs in schedule for run in runs]
    runs, kinds = [trip.run for trip in trips], kinds_of_day(schedule)
    name = {
        stop: _one_line(service.stops[stop][2] or stop)
        for stop in dict.fromkeys(at for run in runs for at in run.stops)
    }
    firsts = {run.number: run for _, its_runs in reversed(schedule) for run in reversed(its_runs)}
    lines = [firsts[number] for number in sorted(firsts)]
    ids = pd.Series([f"{run.number}-{'back' if run.direction == '1' else 'out'}" for run in runs])
    ids += ids.groupby(ids).cumcount().map(lambda repeat: f"-{repeat + 1}" if repeat else "")
    calls = [len(run.stops) for run in runs]
    seconds = np.concatenate([trip.leaves + np.round(60 * np.array(trip.run.minutes)) for trip in trips])
    moments, moment = np.unique(seconds, return_inverse=True)
    times = np.array([clock_text(second / 3600) for second in moments], object)[moment]
    shapes = {run.shape: np.array(service.shapes[run.shape]) for run in runs if run.shape in service.shapes}
    tables = {
        "stops": pd.DataFrame(
            [
                (stop, text, *(round(degrees, 7) for degrees in service.stops[stop][1::-1]))
                for stop, text in name.items()
            ],
            columns=["stop_id", "stop_name", "stop_lat", "stop_lon"],
        ),
        "routes": pd.DataFrame(
            {
                "route_id": [run.number for run in lines],
                "agency_id": "1",
                "route_short_name": [_one_line(run.line) for run in lines],
                "route_long_name": [
                    _one_line(run.title) or f"{name[run.stops[0]]} - {name[run.stops[-1]]}" for run in lines
                ],
                "route_desc": remark,
                "route_type": 3,
                "route_color": [colour(run.number)[1:].upper() for run in lines],
                "route_text_color": [_text_colour(colour(run.number)) for run in lines],
            }
        ),
        "trips": pd.DataFrame(
            {
                "route_id": [run.number for run in runs],
                "trip_id": ids,
                "service_id": [_service_id(trip.period.days, kinds) for trip in trips],
                "trip_headsign": [name[run.stops[-1]] for run in runs],
                "direction_id": [int(run.direction == "1") for run in runs],
                "shape_id": [run.shape if run.shape in shapes else "" for run in runs],
            }
        ),
        "stop_times": pd.DataFrame(
            {
                "trip_id": ids.repeat(calls).to_numpy(),
                "arrival_time": times,
                "departure_time": times,
                "stop_id": [stop for run in runs for stop in run.stops],
                "stop_sequence": np.concatenate([np.arange(1, count + 1) for count in calls]),
                "timepoint": int(bool(blocks)),
            }
        ),
    }
    if blocks:
        tables["trips"]["block_id"] = [f"{trip.period.days}-{trip.block}" for trip in trips]
    else:
        tables["frequencies"] = pd.DataFrame(
            {
                "trip_id": ids,
                "start_time": [clock_text(trip.period.start) for trip in trips],
                "end_time": [clock_text(trip.period.end) for trip in trips],
                "headway_secs": [max(round(3600 / run.frequency), 1) for run in runs],
                "exact_times": 0,
            }
        )
    if shapes:
        points, counts = np.concatenate(list(shapes.values())).round(7), [*map(len, shapes.values())]
        tables["shapes"] = pd.DataFrame(
            {
                "shape_id": np.repeat(list(shapes), counts),
                "shape_pt_lat": points[:, 1],
                "shape_pt_lon": points[:, 0],
                "shape_pt_sequence": np.concatenate([np.arange(1, count + 1) for count in counts]),
            }
        )
    return tables
