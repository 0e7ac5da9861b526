"""A network as a GTFS feed, with one trip a direction repeated through `frequencies.txt`."""

from __future__ import annotations

import datetime
import re
import zoneinfo
from collections.abc import Sequence

import numpy as np
import pandas as pd
from geopandas import GeoDataFrame, GeoSeries, points_from_xy

from ..errors import InputError
from ..formats.files import PathLike
from ..formats.gtfs.feed import parse_date, write_feed
from ..formats.gtfs.service import WEEK
from ..formats.tables.numbers import clock_text, time_window
from ..language import tr
from ..model.parameters.lines import TimetableParameters
from ..model.route import Route, route_name
from ..prepare.projection import LONGITUDE_LATITUDE
from ..prepare.zones.network_map import NetworkMap
from ..progress import SILENT, Progress
from .maps.colours import route_colour
from .maps.drawing import Drawing
from .maps.route_stops import StopFinder, route_stops_layer

LEFT_HAND_TRAFFIC = re.compile(
    "Australia/|/(London|Dublin|Belfast|Malta|Nicosia|Jersey|Guernsey|Isle_of_Man|Singapore|Kuala_Lumpur|Kuching|Brunei|Jakarta|Pontianak|Makassar|Jayapura|Dili|Bangkok|Hong_Kong|Macau|Tokyo|Kolkata|Calcutta|Karachi|Dhaka|Colombo|Kathmandu|Thimphu|Maldives|Auckland|Fiji|Port_Moresby|Johannesburg|Maseru|Mbabane|Windhoek|Gaborone|Harare|Lusaka|Blantyre|Maputo|Dar_es_Salaam|Nairobi|Kampala|Mauritius|Jamaica|Nassau|Barbados|Port_of_Spain|Guyana|Paramaribo|Bermuda)$"
)
"""Time zones of the main places where traffic keeps left."""


def _date(parameters: TimetableParameters, name: str, default: datetime.date) -> datetime.date:
    text = getattr(parameters, name)
    date = parse_date(text) if text else default
    if date is None:
        raise InputError(
            tr('{option} is "{value}". Write it as 2025-03-18.', option=parameters.label(name), value=text)
        )
    return date


def _service_tables(parameters: TimetableParameters) -> dict[str, pd.DataFrame]:
    known = zoneinfo.available_timezones()  # Empty on a Windows without the tzdata package.
    if not parameters.timezone or (known and parameters.timezone not in known):
        raise InputError(
            tr(
                '{option} is "{value}". Give a name such as America/Montevideo.',
                option=parameters.label("timezone"),
                value=parameters.timezone or "",
            )
        )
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
    runs = [int(day < 5 or parameters.days == "daily") for day in range(7)]
    if not any(runs[(first.weekday() + day) % 7] for day in range(min((last - first).days + 1, 7))):
        raise InputError(
            tr("No day of service lies from {first} to {last}. Correct the dates.", first=first, last=last)
        )
    dates = [f"{date:%Y%m%d}" for date in (first, last)]
    return {
        "agency": pd.DataFrame(
            [("1", parameters.agency, parameters.agency_url, parameters.timezone)],
            columns=["agency_id", "agency_name", "agency_url", "agency_timezone"],
        ),
        "calendar": pd.DataFrame([("service", *runs, *dates)], columns=["service_id", *WEEK, "start_date", "end_date"]),
    }


def check_timetable(parameters: TimetableParameters) -> None:
    """Raises what `export_gtfs` would for these."""
    _service_tables(parameters)
    time_window(parameters.hours)


def _keeps_left(parameters: TimetableParameters, network_map: NetworkMap, progress: Progress) -> bool:
    streets = network_map.network.streets
    if parameters.drive_on == "auto":
        return streets.keep_left if streets else bool(LEFT_HAND_TRAFFIC.search(parameters.timezone or ""))
    if streets and streets.keep_left != (parameters.drive_on == "left"):
        progress.warn(
            tr(
                "The routes were made for traffic on the other side of the street. Set {option} when you build the "
                "network, and design them again.",
                option=parameters.label("drive_on"),
            )
        )
    return parameters.drive_on == "left"


def _one_line(text: str) -> str:
    return " ".join(text.split())


def export_gtfs(
    path: PathLike,
    routes: Sequence[Route],
    network_map: NetworkMap,
    stops: GeoDataFrame | None,
    parameters: TimetableParameters,
    *,
    estimated: bool = False,
    progress: Progress = SILENT,
) -> GeoDataFrame:
    """Writes a network as a GTFS feed.

    Args:
        path: The zip file.
        routes: The routes, each with a frequency.
        network_map: The shapes of the network that they run on: `Study.map`.
        stops: The study's layer of stops. Without it, each zone's node is a stop.
        parameters: The time zone, the agency and the days and hours of service.
        estimated: Whether to say in the feed that the demand was estimated.
        progress: Hears how the work goes, and can cancel it.

    Returns:
        Each route's stops in order, as a layer of points.

    Raises:
        InputError: A route or a parameter is unusable, or the file cannot be written.
        CancelledError: It was cancelled.
    """
    tables, (start, end) = _service_tables(parameters), time_window(parameters.hours)
    for route in routes:
        route.check_on(network_map.network)
        if route.frequency is None:
            raise InputError(
                tr("Route {route} has no headway. Give it one, or evaluate the network first.", route=route)
            )
    left = _keeps_left(parameters, network_map, progress)
    progress.inform(
        tr("Stops are taken from the left side of the street.")
        if left
        else tr("Stops are taken from the right side of the street.")
    )
    progress.step(0.1, tr("Finding each route's stops"))
    drawing = Drawing(network_map)
    calls = route_stops_layer(routes, StopFinder(drawing, stops, drive_on_right=not left))
    if awkward := int(calls["placement"].isin(("wrong_side", "off_route")).sum()):
        progress.warn(
            tr(
                "{count:,} of {total:,} calls use a stop across the street or off the route, as their zone has no "
                "better one. The field placement marks them.",
                count=awkward,
                total=len(calls),
            )
        )
    names = [_one_line(name or stop) for name, stop in zip(calls["stop_name"], calls["stop"])]
    named = calls.assign(stop_name=names, trip_id=calls["route"].astype(str) + "-" + calls["direction"])
    trips = (
        named.groupby("trip_id", sort=False)
        .agg(
            route_id=("route", "first"),
            direction=("direction", "first"),
            start=("stop_name", "first"),
            end=("stop_name", "last"),
        )
        .reset_index()
    )
    outward = trips[trips["direction"] == "out"]
    times = [clock_text(start + minutes / 60) for minutes in calls["minutes"]]
    places = named.drop_duplicates("stop").to_crs(LONGITUDE_LATITUDE)
    tables |= {
        "stops": pd.DataFrame(
            {
                "stop_id": places["stop"],
                "stop_name": places["stop_name"],
                "stop_lat": places.geometry.y.round(7),
                "stop_lon": places.geometry.x.round(7),
            }
        ),
        "routes": pd.DataFrame(
            {
                "route_id": outward["route_id"],
                "agency_id": "1",
                "route_short_name": [_one_line(route_name(route, number)) for number, route in enumerate(routes, 1)],
                "route_long_name": outward["start"] + " - " + outward["end"],
                "route_desc": tr("Designed on estimated demand") if estimated else "",
                "route_type": 3,
                "route_color": [route_colour(number)[1:].upper() for number in outward["route_id"]],
                "route_text_color": [_text_colour(route_colour(number)) for number in outward["route_id"]],
            }
        ),
        "trips": trips[["route_id", "trip_id"]].assign(
            service_id="service",
            trip_headsign=trips["end"],
            direction_id=(trips["direction"] == "back").astype(int),
            shape_id=trips["trip_id"],
        ),
        "stop_times": pd.DataFrame(
            {
                "trip_id": named["trip_id"],
                "arrival_time": times,
                "departure_time": times,
                "stop_id": calls["stop"],
                "stop_sequence": calls["sequence"],
                "timepoint": 0,
            }
        ),
        "frequencies": trips[["trip_id"]].assign(
            start_time=clock_text(start),
            end_time=clock_text(end),
            headway_secs=[max(round(3600 / (routes[number - 1].frequency or 1)), 1) for number in trips["route_id"]],
            exact_times=0,
        ),
        "shapes": _shapes(
            trips["trip_id"], [way.points for route in routes for way in drawing.ways(route)], network_map
        ),
    }
    progress.step(0.9, tr("Writing the feed"))
    write_feed(path, tables)
    return calls


def _text_colour(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return "000000" if 0.299 * red + 0.587 * green + 0.114 * blue > 128 else "FFFFFF"


def _shapes(ids: pd.Series, ways: list[np.ndarray], network_map: NetworkMap) -> pd.DataFrame:
    points = np.concatenate(ways)
    degrees = GeoSeries(points_from_xy(points.real, points.imag), crs=network_map.crs).to_crs(LONGITUDE_LATITUDE)
    return pd.DataFrame(
        {
            "shape_id": np.repeat(ids.to_numpy(), [len(way) for way in ways]),
            "shape_pt_lat": degrees.y.round(7),
            "shape_pt_lon": degrees.x.round(7),
            "shape_pt_sequence": np.concatenate([np.arange(1, len(way) + 1) for way in ways]),
        }
    )
