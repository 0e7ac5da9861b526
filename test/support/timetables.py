"""Small feeds with a timetable, and counts of what any feed runs that use nothing of the engine."""

import io
import zipfile
from collections import Counter
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from builders import write_feed

FEEDS = Path(__file__).parent / "feeds"
VILLAGES = [f"X{number}" for number in range(1, 7)]
"""The stops of feed.zip that lie outside the sample town."""
DAYS = ("tuesday", "saturday", "sunday")
DAYS_A_YEAR = (255, 52, 58)
CALENDAR = (
    "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date "
    "weekdays,1,1,1,1,1,0,0,20260101,20261231 six_days,1,1,1,1,1,1,0,20260101,20261231 "
    "daily,1,1,1,1,1,1,1,20260101,20261231"
)


class Timed(NamedTuple):
    """A line whose buses leave both ends at the same times, which are minutes of the day."""

    out: str
    back: str
    starts: range
    minutes_a_hop: int = 2
    days: str = "daily"
    route_type: int = 3
    agency: str = "Town"


def write_timetable(folder, places, lines):
    """Takes the longitude and latitude of each stop and the `Timed` lines by name, and returns the feed's folder."""
    trips = []
    calls = []
    for name, line in lines.items():
        for direction, stops in enumerate((line.out, line.back)):
            for start in line.starts:
                trip = f"{name}-{direction}-{start}"
                trips.append(f"{name},{line.days},{trip},{direction}")
                for order, stop in enumerate(stops.split()):
                    time = "{:02}:{:02}:00".format(*divmod(start + order * line.minutes_a_hop, 60))
                    calls.append(f"{trip},{time},{time},{stop},{order}")
    agencies = sorted({f"{line.agency},{line.agency},https://example.org,UTC" for line in lines.values()})
    routes = [f"{name},{name},{line.route_type},{line.agency}" for name, line in lines.items()]
    stops = [f"{stop},{stop},{lon},{lat}" for stop, (lon, lat) in places.items()]
    return write_feed(
        folder,
        agency=" ".join(["agency_id,agency_name,agency_url,agency_timezone", *agencies]),
        calendar=CALENDAR,
        stops=" ".join(["stop_id,stop_name,stop_lon,stop_lat", *stops]),
        routes=" ".join(["route_id,route_short_name,route_type,agency_id", *routes]),
        trips=" ".join(["route_id,service_id,trip_id,direction_id", *trips]),
        stop_times=" ".join(["trip_id,arrival_time,departure_time,stop_id,stop_sequence", *calls]),
    )


def tables_of(path):
    """Returns the tables of a zip file or a folder, as texts."""
    root = Path(path) if Path(path).is_dir() else zipfile.Path(path)
    files = {file.name[:-4]: io.BytesIO(file.read_bytes()) for file in root.iterdir()}
    return {name: pd.read_csv(file, dtype=str, keep_default_na=False) for name, file in files.items()}


def rows_of(path, lines=None):
    """Returns each table's rows without their empty fields: all but feed_info, or those of some lines."""
    tables = tables_of(path)
    tables.pop("feed_info", None)
    if lines is not None:
        routes = tables["routes"][tables["routes"]["route_short_name"].isin(lines)]
        trips = tables["trips"][tables["trips"]["route_id"].isin(routes["route_id"])]
        calls = tables["stop_times"][tables["stop_times"]["trip_id"].isin(trips["trip_id"])]
        tables = {"routes": routes, "trips": trips, "stop_times": calls}
    return {
        name: Counter(frozenset(field for field in row.items() if field[1]) for row in table.to_dict("records"))
        for name, table in tables.items()
    }


def seconds_of(clock):
    return pd.to_timedelta(clock).dt.total_seconds()


def calls_on(path, day="tuesday"):
    """Returns each call on a day of the week, in order. A trip of frequencies.txt has a copy for each departure."""
    tables = tables_of(path)
    services = tables["calendar"]["service_id"][tables["calendar"][day] == "1"]
    trips = tables["trips"][tables["trips"]["service_id"].isin(services)].merge(tables["routes"], on="route_id")
    calls = tables["stop_times"].merge(trips[["trip_id", "route_short_name"]]).astype({"stop_sequence": int})
    calls = calls.assign(line=calls["route_short_name"], time=seconds_of(calls["departure_time"]))
    if len(spells := tables.get("frequencies", ())):
        bounds = zip(seconds_of(spells["start_time"]), seconds_of(spells["end_time"]), spells["headway_secs"])
        starts = spells.assign(start=[range(*map(int, each)) for each in bounds]).explode("start")
        calls = calls.merge(starts[["trip_id", "start"]], how="left")
        first = calls.groupby("trip_id")["time"].transform("min")
        start = calls["start"].astype(float).fillna(first)
        calls = calls.assign(time=calls["time"] - first + start, trip_id=calls["trip_id"] + start.astype(str))
    calls = calls.sort_values(["trip_id", "stop_sequence"], ignore_index=True)
    return calls[["line", "trip_id", "stop_id", "time"]]


def trips_in(calls):
    """Returns each trip's line, its first stop, and the seconds at which it leaves and arrives, by its departure."""
    trips = calls.groupby("trip_id").agg(
        line=("line", "first"), first_stop=("stop_id", "first"), leaves=("time", "first"), arrives=("time", "last")
    )
    return trips.sort_values("leaves")


def bus_hours_in(calls, outside=()):
    """Returns the hours of driving, without the hops that begin or end at a stop outside."""
    inside = ~calls["stop_id"].isin(outside)
    return calls.groupby("trip_id")["time"].diff()[inside & inside.shift(fill_value=False)].sum() / 3600


def most_under_way(calls):
    trips = trips_in(calls)
    moments = sorted([*((time, 1) for time in trips["leaves"]), *((time, -1) for time in trips["arrives"])])
    return max(accumulate(step for _, step in moments))


def hours_of(clock):
    return pd.to_timedelta(clock).dt.total_seconds() / 3600


def buses_in_blocks(path):
    """Returns the most blocks of a day, after checking that each bus can drive empty to its next trip at 20 km/h."""
    tables = tables_of(path)
    stops = tables["stops"].set_index("stop_id")[["stop_lon", "stop_lat"]].astype(float)
    place = 111.2 * (stops["stop_lon"] * np.cos(np.radians(stops["stop_lat"].mean())) + 1j * stops["stop_lat"])
    calls = tables["stop_times"].assign(at=lambda calls: hours_of(calls["arrival_time"])).groupby("trip_id")
    trips = (
        tables["trips"]
        .query("block_id != ''")
        .join(
            calls.agg(
                leaves=("at", "first"), arrives=("at", "last"), start=("stop_id", "first"), end=("stop_id", "last")
            ),
            on="trip_id",
        )
    )
    for _, block in trips.sort_values("leaves").groupby("block_id"):
        km = np.abs(place[block["start"]].to_numpy()[1:] - place[block["end"]].to_numpy()[:-1])
        assert (
            block["leaves"].to_numpy()[1:] - block["arrives"].to_numpy()[:-1] >= np.where(km > 0.3, km / 20, 0)
        ).all()
    return trips.groupby("service_id")["block_id"].nunique().max()
