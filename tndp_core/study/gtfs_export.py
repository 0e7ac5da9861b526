"""A network as a GTFS feed."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from geopandas import GeoDataFrame

from ..errors import InputError
from ..formats.files import PathLike
from ..formats.gtfs.blocks import Schedule, fleet_of, trips_in_blocks
from ..formats.gtfs.feed import write_feed
from ..formats.gtfs.writing import calendar_tables, kinds_of_day, line_tables
from ..formats.tables.times import time_window
from ..language import tr
from ..model.parameters.design import Parameters
from ..model.parameters.lines import TimetableParameters
from ..model.parameters.service import ServiceParameters
from ..model.period import Period
from ..model.route import Route
from ..model.service import Service
from ..prepare.zones.network_map import NetworkMap
from ..progress import SILENT, Progress
from .maps.colours import route_colour
from .maps.drawing import Drawing
from .maps.route_stops import StopFinder, route_stops_layer
from .plan.runs import runs_of_routes, study_runs
from .plan.week import WeekPlan, plan_week
from .study import Study

LEFT_HAND_TRAFFIC = re.compile(
    "Australia/|/(London|Dublin|Belfast|Malta|Nicosia|Jersey|Guernsey|Isle_of_Man|Singapore|Kuala_Lumpur|Kuching|Brunei|Jakarta|Pontianak|Makassar|Jayapura|Dili|Bangkok|Hong_Kong|Macau|Tokyo|Kolkata|Calcutta|Karachi|Dhaka|Colombo|Kathmandu|Thimphu|Maldives|Auckland|Fiji|Port_Moresby|Johannesburg|Maseru|Mbabane|Windhoek|Gaborone|Harare|Lusaka|Blantyre|Maputo|Dar_es_Salaam|Nairobi|Kampala|Mauritius|Jamaica|Nassau|Barbados|Port_of_Spain|Guyana|Paramaribo|Bermuda)$"
)
"""Time zones of the main places where traffic keeps left."""


def check_timetable(parameters: TimetableParameters) -> None:
    """Raises what `export_gtfs` would for these."""
    calendar_tables(parameters, [parameters.days])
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
    check_timetable(parameters)
    calls = _calls(routes, Drawing(network_map), stops, parameters, progress)
    service = runs_of_routes(routes, calls, Drawing(network_map))
    _write(path, [(_whole_day(parameters), service.runs)], service, Parameters(), parameters, estimated, progress)
    return calls


def _whole_day(parameters: TimetableParameters) -> Period:
    return Period("", parameters.days, *time_window(parameters.hours))


def _calls(
    routes: Sequence[Route],
    drawing: Drawing,
    stops: GeoDataFrame | None,
    parameters: TimetableParameters,
    progress: Progress,
) -> GeoDataFrame:
    if not routes:
        raise InputError(tr("There are no routes to export."))
    for route in routes:
        route.check_on(drawing.map.network)
        if route.frequency is None:
            raise InputError(
                tr("Route {route} has no headway. Give it one, or evaluate the network first.", route=route)
            )
    left = _keeps_left(parameters, drawing.map, progress)
    progress.inform(
        tr("Stops are taken from the left side of the street.")
        if left
        else tr("Stops are taken from the right side of the street.")
    )
    progress.step(0.1, tr("Finding each route's stops"))
    calls = route_stops_layer(routes, StopFinder(drawing, stops, drive_on_right=not left))
    if awkward := int(calls["placement"].isin(("wrong_side", "off_route")).sum()):
        progress.warn(
            tr(
                "{count:,} of {total:,} calls use a stop across the street or off the route, as their zone has no "
                "better one. The route stops of Export GTFS in Processing mark them.",
                count=awkward,
                total=len(calls),
            )
        )
    return calls


def _write(
    path: PathLike,
    schedule: Schedule,
    service: Service,
    buses: ServiceParameters,
    parameters: TimetableParameters,
    estimated: bool,
    progress: Progress,
) -> None:
    progress.step(0.8, tr("Writing the feed"))
    blocks = trips_in_blocks(schedule, service.stops, buses.rest_after) if parameters.blocks else None
    remark = tr("Designed on estimated demand") if estimated else ""
    tables = calendar_tables(parameters, kinds_of_day(schedule))
    write_feed(path, tables | line_tables(schedule, service, blocks, route_colour, remark))
    if blocks:
        progress.inform(
            tr(
                "The feed has {trips:,} trips, which {buses:,} buses can drive.",
                trips=len(blocks),
                buses=fleet_of(blocks),
            )
        )


def export_study(
    path: PathLike,
    study: Study,
    routes: Sequence[Route] | None = None,
    parameters: TimetableParameters | None = None,
    progress: Progress = SILENT,
    *,
    week: WeekPlan | None = None,
) -> GeoDataFrame:
    """Writes one of a study's networks as a GTFS feed, with every period that the study has.

    Lines that it leaves as they are today are written as today's feed has them, outside the study area too.

    Args:
        path: The zip file.
        study: The study.
        routes: By default, those of the solution on show.
        parameters: As for `export_gtfs`. The time zone is by default that of today's feed.
        progress: Hears how the work goes, and can cancel it.
        week: What `plan_week` returned for these routes, to save working it out again.

    Returns:
        Each route's stops in order, as a layer of points.

    Raises:
        InputError: A route or a parameter is unusable, or the file cannot be written.
        CancelledError: It was cancelled.
    """
    routes, parameters = routes or study.solution.routes, parameters or TimetableParameters()
    parameters = replace(parameters, timezone=parameters.timezone or study.summary.get("timezone"))
    check_timetable(parameters)
    calls = _calls(routes, study.drawing, study.layers.get("stops"), parameters, progress)
    runs, periods = study_runs(study, routes, calls), [_whole_day(parameters)]
    frequencies = [[route.frequency or 0 for route in routes]]
    if study.week:
        week = week or plan_week(study, routes, progress.part(0.2, 0.8))
        periods, frequencies = list(study.week.periods), week.frequencies.tolist()
    schedule = [(period, runs.in_period(period, its)) for period, its in zip(periods, frequencies)]
    buses = study.front.parameters if study.front else Parameters()
    _write(path, schedule, runs.service, buses, parameters, study.instance.demand.estimated, progress)
    return calls
