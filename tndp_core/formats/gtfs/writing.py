"""Writes a modified feed. Files and rows that the modifications did not touch are copied as they were read."""

from __future__ import annotations

import datetime
import hashlib
import io
import zipfile
from collections.abc import Iterator, Mapping
from functools import cache

import numpy as np

from ...model.calendar import ServiceDates
from ...model.feed import Feed, Line, Trip
from ..files import PathLike, replacing
from ..tables.times import clock_text
from . import references
from .calendar import WEEK
from .new_shapes import NewShapes, Shape, number_in
from .rows import Row, RowTables

NONE = "1"
"""The pickup_type or drop_off_type of a call at which nobody may do so."""


def write_feed(path: PathLike, feed: Feed) -> None:
    content = zipped(files_of(feed))
    with replacing(path) as draft:
        draft.write_bytes(content)


def zipped(files: Mapping[str, bytes]) -> bytes:
    """The same files always give the same bytes."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, file in files.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o644 << 16
            archive.writestr(member, file, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def files_of(feed: Feed) -> dict[str, bytes]:
    """Returns the content of each of a feed's files."""
    if feed.as_read is None:
        return dict(feed.files)
    before = feed.as_read
    tables = RowTables(feed.files)
    originals = {trip.id: trip for line in before.lines.values() for trip in line.trips}
    trips = {trip.id: trip for line in feed.lines.values() for trip in line.trips}
    written = [trip for trip in trips.values() if trip is not originals.get(trip.id)]
    for stop in sorted(
        set(feed.stops).intersection(stop for trip in written for stop in trip.stops) - set(before.stops)
    ):
        _add_stop(tables, feed, stop)
    for name in sorted({trip.service for trip in written} - set(before.calendar.services)):
        add_service(tables, name, feed.calendar.services[name])
    routes_before = {route for line in before.lines.values() for route in line.agencies}
    for line in feed.lines.values():
        if line.trips and routes_before.isdisjoint(line.agencies):
            _add_route(tables, before, line)
    shapes = NewShapes(feed, tables)
    for trip in sorted(written, key=lambda trip: (trip.route, trip.service, trip.direction, min(trip.starts()))):
        _put_trip(tables, feed, trip, originals.get(trip.origin), shapes)
    routes_gone = routes_before - {route for line in feed.lines.values() for route in line.agencies}
    of_those = {row["trip_id"] for route in routes_gone for row in tables["trips"].rows_with("route_id", route)}
    references.drop_trips(tables, (originals.keys() | of_those) - trips.keys())
    references.drop_routes(tables, routes_gone)
    references.drop_broken_transfers(tables, {trip.id: trip for trip in written if trip.id in originals}, originals)
    references.drop_orphans(tables)
    files = tables.files()
    return _with_new_version(files) if before.lines and files != feed.files else files


def _with_new_version(files: dict[str, bytes]) -> dict[str, bytes]:
    tables = RowTables(files)
    about = tables["feed_info"]
    digest = hashlib.sha256(b"".join(files.values())).hexdigest()[:8]
    rows = about.drop("feed_publisher_name", about.values("feed_publisher_name"), lambda _: True)
    about.need(["feed_version"])
    about.add(row | {"feed_version": f"{row.get('feed_version', '')} plan {digest}".strip()} for row in rows)
    return tables.files()


def _date_text(date: int) -> str:
    return datetime.date.fromordinal(date).isoformat().replace("-", "")


def add_service(tables: RowTables, name: str, service: ServiceDates) -> None:
    if service.days_of_week:
        row = {
            "service_id": name,
            **{day: int(number in service.days_of_week) for number, day in enumerate(WEEK)},
            "start_date": _date_text(service.first),
            "end_date": _date_text(service.last),
        }
        tables["calendar"].need(list(row))
        tables["calendar"].add([row])
    tables["calendar_dates"].need(["service_id", "date", "exception_type"])
    tables["calendar_dates"].add(
        {"service_id": name, "date": _date_text(date), "exception_type": 1 if date in service.added else 2}
        for date in sorted(service.added | service.removed)
    )


def _add_stop(tables: RowTables, feed: Feed, name: str) -> None:
    stop = feed.stops[name]
    row: dict[str, object] = {"stop_id": name, "stop_name": stop.name, "stop_lat": stop.lat, "stop_lon": stop.lon}
    if called := sorted({at for line in (feed.as_read or feed).lines.values() for at in line.stops}):
        nearest = called[np.nan_to_num(np.abs(feed.places(called) - feed.places([name])), nan=np.inf).argmin()]
        row["zone_id"] = tables["stops"].rows_with("stop_id", nearest)[0].get("zone_id", "")
        areas = tables["stop_areas"]
        areas.add(area | {"stop_id": name} for area in areas.rows_with("stop_id", nearest))
    tables["stops"].add([row])


def _text_colour(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return "000000" if 0.299 * red + 0.587 * green + 0.114 * blue > 128 else "FFFFFF"


def _add_route(tables: RowTables, before: Feed, line: Line) -> None:
    """It has the agency, the type, the network and the fares of the line that it is like."""
    (route,) = line.agencies
    row: dict[str, object] = {"route_type": 3, "agency_id": min(tables["agency"].values("agency_id"), default="")}
    if like := [before.lines[name] for name in line.like if name in before.lines]:
        example = next(iter(like[0].agencies))
        its_row = tables["routes"].rows_with("route_id", example)[0]
        row |= {column: its_row[column] for column in ("agency_id", "route_type", "network_id") if its_row.get(column)}
        references.copy_fares(tables, example, route)
    has_numbers = "route_short_name" in tables["routes"].columns
    row |= {"route_id": route, "route_short_name": line.name, "route_desc": line.remark}
    row["route_long_name"] = line.title if has_numbers else line.name
    if line.colour:
        row |= {"route_color": line.colour[1:].upper(), "route_text_color": _text_colour(line.colour)}
    tables["routes"].add([row])


def _put_trip(tables: RowTables, feed: Feed, trip: Trip, origin: Trip | None, shapes: NewShapes) -> None:
    """Writes a new trip, or those rows of one of today's that have changed."""
    old_row = tables["trips"].rows_with("trip_id", origin.id)[0] if origin else {}
    row = old_row | {"route_id": trip.route, "trip_id": trip.id, "service_id": trip.service}
    shape = None
    if trip.paths:
        shape = shapes.shape_of(trip, origin, old_row.get("shape_id", ""))
        row |= {"shape_id": shape.id, "direction_id": trip.direction}
    if origin is None or (trip.stops[-1] != origin.stops[-1] and old_row.get("trip_headsign")):
        row["trip_headsign"] = feed.stops[trip.stops[-1]].name
    if trip.block != old_row.get("block_id", ""):
        tables["trips"].need(["block_id"])
        row["block_id"] = trip.block
    is_todays = origin is not None and origin.id == trip.id
    if not is_todays:
        row["trip_short_name"] = ""
    if not is_todays or row != old_row:
        tables["trips"].drop("trip_id", [trip.id])
        tables["trips"].add([row])
    if not (origin and is_todays and not trip.paths and _have_same_times(trip, origin)):
        tables["stop_times"].drop("trip_id", [trip.id])
        tables["stop_times"].add(_calls(tables, trip, origin, shape))
    if is_todays and trip.paths:
        references.renumber_translations(tables, trip)
    if trip.spells != (origin.spells if origin and is_todays else ()):
        _put_spells(tables, trip)


def _have_same_times(trip: Trip, other: Trip) -> bool:
    return bool(np.array_equal(trip.arrivals, other.arrivals) and np.array_equal(trip.departures, other.departures))


@cache
def _time_text(seconds: int) -> str:
    return clock_text(seconds / 3600)


def _calls(tables: RowTables, trip: Trip, origin: Trip | None, shape: Shape | None) -> Iterator[Row]:
    """A call that stays keeps its other fields. Times that are estimated are marked as such."""
    old_rows = tables["stop_times"].rows_with("trip_id", origin.id) if origin else []
    by_sequence = {number_in(row, "stop_sequence"): row for row in old_rows}
    last = len(trip.stops) - 1
    for place, (stop, sequence) in enumerate(zip(trip.stops, trip.sequences.tolist())):
        row = dict(by_sequence.get(sequence, {}))
        if not (row.get("arrival_time") or row.get("departure_time")):
            row["timepoint"] = "1" if place in (0, last) and not trip.spells else "0"
        if shape is not None:
            row |= {"stop_sequence": str(place + 1), "shape_dist_traveled": shape.distances[place]}
        if origin is not None and trip.served[place]:
            # A terminus that the trip now passes is an ordinary stop.
            if sequence == origin.sequences[0] and place > 0 and row.get("drop_off_type") == NONE:
                row["drop_off_type"] = "0"
            if sequence == origin.sequences[-1] and place < last and row.get("pickup_type") == NONE:
                row["pickup_type"] = "0"
        yield row | {
            "trip_id": trip.id,
            "stop_id": stop,
            "arrival_time": _time_text(int(trip.arrivals[place])),
            "departure_time": _time_text(int(trip.departures[place])),
        }


def _put_spells(tables: RowTables, trip: Trip) -> None:
    table = tables["frequencies"]
    table.need(["trip_id", "start_time", "end_time", "headway_secs"] + ["exact_times"] * (not table.columns))
    table.drop("trip_id", [trip.id])
    table.add(
        {
            "trip_id": trip.id,
            "start_time": _time_text(spell.start),
            "end_time": _time_text(spell.end),
            "headway_secs": spell.headway,
            "exact_times": int(spell.exact),
        }
        for spell in trip.spells
    )
