"""A feed's trips and their calls, and which of them are no ordinary service."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from ...language import listed, tr
from ...model.feed import BUS
from ...model.vocabulary import words_of
from .feed import FeedFiles

COACH_TYPES = set(range(200, 300))
BUS_TYPES = {3, 11, 800, *COACH_TYPES, *range(700, 800)}
"""Bus and trolleybus, and their extended route types."""
FIXED_MODES = {
    **dict.fromkeys((0, 5, 6, 7, *range(900, 1000), *range(1300, 1500)), "tram"),
    **dict.fromkeys((1, 12, *range(400, 700)), "metro"),
    **dict.fromkeys((2, *range(100, 200), *range(300, 400)), "rail"),
    **dict.fromkeys((4, *range(1000, 1100), *range(1200, 1300)), "ferry"),
}
"""By route type. Cable cars and funiculars count as trams."""
SCHOOL_BUS, DEMAND_RESPONSIVE = 712, 715
LEFT_OUT = {
    "duplicate": "{file}: {count} trips repeat others to the minute, and are left out ({lines}).",
    "no_pickup": "{file}: {count} trips take nobody on board, and are left out ({lines}).",
    "on_demand": "{file}: {count} trips are on demand or GTFS-Flex, and are left out ({lines}).",
    "school": "{file}: {count} trips are school services, and are left out ({lines}).",
}
_SCHOOL = re.compile(
    r"\bschool ?(bus|buses|service|services|special|route|run|tripper|days? only)\b|^school$|\bscolaires?$|^scolaire\b"
    r"|\bschul(bus|verkehr)\b|\bscuolabus\b|^escolar\b|\b(transporte|servicio|linea|linha|ruta|bus) escolar\b"
)
"""Names that say so. A line to a school is an ordinary one."""
FLEX_WINDOW = ("start_pickup_drop_off_window", "end_pickup_drop_off_window")
FLEX_COLUMNS = ("location_group_id", "location_id", *FLEX_WINDOW)
"""A call that has a value in one of these is one of GTFS-Flex."""
NOT_ALLOWED = "1"
"""The pickup_type or drop_off_type of a call at which nobody may do so."""
_BY_PHONE = "2"


def read_calls(feed: FeedFiles, stops: pd.DataFrame) -> pd.DataFrame:
    """In order, with their `hours`, and whether each is `flexible`."""
    optional = ["stop_id", "arrival_time", "departure_time", "pickup_type", "drop_off_type", *FLEX_COLUMNS]
    calls = feed.table("stop_times", ["trip_id", "stop_sequence"], optional)
    trips, flexible = calls["trip_id"], (calls[list(FLEX_COLUMNS)] != "").any(axis=1)
    stray = calls["stop_id"][~calls["stop_id"].isin(stops.index) & ~flexible]
    feed.fault(
        "stop_times",
        stray,
        trips,
        lambda stop: tr('stop "{id}" is not in stops.txt. Add it or correct the id.', id=stop),
    )
    arrival, departure = (
        feed.hours("stop_times", calls[column], trips, blank=True) for column in ("arrival_time", "departure_time")
    )
    calls = calls.drop(columns=list(FLEX_COLUMNS)).assign(
        order=feed.numbers("stop_times", calls["stop_sequence"], 0, 1e10, trips),
        hours=departure.fillna(arrival),
        arrival=arrival.fillna(departure),
        departure=departure.fillna(arrival),
        flexible=flexible,
    )
    calls = calls.sort_values(["trip_id", "order"]).drop_duplicates(["trip_id", "order", "stop_id"])
    # A trip ends on arrival.
    calls["hours"] = calls["hours"].where(calls.duplicated("trip_id", keep="last"), arrival.fillna(departure))
    # Some feeds go back to 00:00 at midnight.
    first = calls.groupby("trip_id")["hours"].transform("first")
    for column in ("hours", "arrival", "departure"):
        calls[column] += 24.0 * (calls[column] < first - 12)
    return calls


def served_calls(calls: pd.DataFrame) -> pd.DataFrame:
    """Those at a set stop where people may board or alight, unlike those at a depot."""
    return calls[~calls["flexible"] & ((calls["pickup_type"] != NOT_ALLOWED) | (calls["drop_off_type"] != NOT_ALLOWED))]


def read_trips(feed: FeedFiles, calls: pd.DataFrame, routes: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """With their `line` and `mode`, a `signature` of their calls, and the reason why each is `left_out`, if it is."""
    trips = feed.table("trips", ["route_id", "service_id", "trip_id"], ["direction_id", "shape_id", "block_id"])
    trips = feed.first_of_each("trips", trips, "trip_id")
    if len(unknown := calls["trip_id"][~calls["trip_id"].isin(trips["trip_id"])].unique()):
        text = tr(
            "{file}: trips {trips} have stop times but are not in trips.txt, and are left out.",
            file=feed.name,
            trips=listed(unknown),
        )
        notes.append(text)
    stray = trips["route_id"][~trips["route_id"].isin(routes.index)]
    feed.fault(
        "trips",
        stray,
        trips["trip_id"],
        lambda route: tr('route "{id}" is not in routes.txt. Add it or correct the id.', id=route),
    )
    trips = trips.join(routes, on="route_id")
    trips = trips.assign(line=trips["line"].fillna(trips["route_id"]), mode=trips["mode"].fillna(BUS))
    by_calls = trips["trip_id"].map(_left_out_by_calls(calls))
    hashes = pd.util.hash_pandas_object(calls[["stop_id", "hours"]], index=False) >> np.uint64(24)
    return trips.assign(
        left_out=trips["left_out"].where(trips["left_out"].fillna("") != "", by_calls).fillna(""),
        signature=trips["trip_id"].map(hashes.groupby(calls["trip_id"]).sum()),
    )[trips["mode"] != ""]


def read_routes(feed: FeedFiles, notes: list[str]) -> pd.DataFrame:
    texts = ["route_short_name", "route_long_name", "route_desc"]
    routes = feed.table("routes", ["route_id"], [*texts, "route_type", "agency_id"])
    routes = feed.first_of_each("routes", routes, "route_id")
    kinds = feed.numbers("routes", routes["route_type"], 0, 9999, routes["route_id"], blank=True).fillna(3)
    modes = [BUS if kind in BUS_TYPES else FIXED_MODES.get(kind, "") for kind in kinds]
    if count := modes.count(""):
        notes.append(
            tr(
                "{file}: {count} routes are not bus, rail, tram or ferry, and are left out.",
                file=feed.name,
                count=count,
            )
        )
    names = routes[[*texts[:2], "route_id"]].to_numpy().tolist()
    school = [any(_SCHOOL.search(" ".join(words_of(text))) for text in row) for row in routes[texts].to_numpy()]
    reasons = np.select(
        [(kinds == SCHOOL_BUS) | np.array(school, bool), kinds == DEMAND_RESPONSIVE], ["school", "on_demand"], ""
    )
    fields = {"line": [next(filter(None, row), "") for row in names], "mode": modes, "left_out": reasons}
    fields["title"] = [long if short else "" for short, long, _ in names]
    fields["coach"] = [kind in COACH_TYPES for kind in kinds]
    agencies = feed.table("agency", [], ["agency_id", "agency_name"], needed=False)
    agency_names = dict(zip(agencies["agency_id"], agencies["agency_name"]))
    only_agency = agencies["agency_name"].iloc[0] if len(agencies) == 1 else ""
    fields["agency"] = [agency_names.get(agency) or only_agency or agency for agency in routes["agency_id"]]
    return pd.DataFrame(fields, routes["route_id"], dtype=object)


def _left_out_by_calls(calls: pd.DataFrame) -> pd.Series:
    """By trip. A line that keeps a timetable stays, though it may also leave its way on request."""
    onward, pickup = calls.duplicated("trip_id", keep="last"), calls["pickup_type"]
    counts = (
        pd.DataFrame(
            {
                "flexible": calls["flexible"],
                "timed": calls["hours"].notna() & ~calls["flexible"],
                "by_phone": onward & (pickup == _BY_PHONE),
                "open": onward & ~pickup.isin((NOT_ALLOWED, _BY_PHONE)),
                "onward": onward,
            }
        )
        .groupby(calls["trip_id"])
        .sum()
    )
    closed = (counts["open"] == 0) & (counts["onward"] > 0)
    on_demand = ((counts["flexible"] > 0) & (counts["timed"] < 2)) | (closed & (counts["by_phone"] > 0))
    return pd.Series(np.select([on_demand, closed], ["on_demand", "no_pickup"], ""), counts.index, object)
