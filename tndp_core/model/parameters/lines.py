"""The parameters of reading today's lines and of exporting a timetable."""

from __future__ import annotations

from dataclasses import dataclass

from .settings import Settings, setting

OF_A_REVIEW = ("service_day", "service_window", "feed_encoding", "bus_route_types")
"""Those of the `FeedParameters` that a review has."""


@dataclass(frozen=True)
class FeedParameters(Settings):
    """Which part of a GTFS feed is today's service, and how it calibrates the arcs.

    It takes each field by keyword, and raises InputError for a value out of range. docs/reference.md explains them.
    """

    service_day: str | None = setting(
        None, "Service day", "Such as 2025-03-18. Left empty: a typical weekday of the feed.", kind=str, advanced=False
    )
    service_window: str | None = setting(
        None,
        "Service hours",
        "Trips that leave in this window count, such as 07:00-09:00. Left empty: the day's busiest two hours.",
        kind=str,
        advanced=False,
    )
    keep_arc_times: bool = setting(
        False,
        "Keep the arcs' times",
        "Otherwise they are calibrated, so that modelled running times match the feed's.",
        kind=bool,
    )
    stop_dwell: float | None = setting(
        None,
        "Dwell time for calibration",
        "How long a bus stands in each zone that it serves. Left empty: fitted to the feed.",
        unit="seconds",
        maximum=600,
    )
    feed_encoding: str | None = setting(
        None,
        "Encoding of the feed",
        "For a feed whose text is not UTF-8, such as cp1251 or shift_jis. Left empty: Windows-1252.",
        kind=str,
    )
    bus_route_types: tuple[int, ...] | None = setting(
        None,
        "Other route types that are buses",
        "Lines of these route types count as ordinary buses, such as 1501 for shared taxis with a timetable.",
        kind=int,
        many=True,
        maximum=9999,
    )
    skip_feed_faults: bool = setting(
        False,
        "Go on without the feed's faulty rows",
        "Faulty trips are left out however many they are, and of rows with the same id only the first is read.",
        kind=bool,
        added_later=True,
    )


@dataclass(frozen=True)
class LineParameters(Settings):
    """How drawn lines are put on the zone network.

    It takes each field by keyword, and raises InputError for a value out of range. docs/reference.md explains them.
    """

    headway_field: str | None = setting(
        None,
        "Headway field",
        "Minutes between buses. Left empty: a field named headway, or else frequency in buses an hour.",
        kind=str,
        field_of="lines",
    )
    default_headway: float | None = setting(
        None,
        "Headway of lines that have none",
        "Without a headway, today's lines cannot be compared with a proposal.",
        unit="minutes",
        minimum=0.5,
        maximum=1440,
    )
    name_field: str | None = setting(
        None,
        "Line name field",
        "Features with one name are a line's parts, or its ways out and back. Left empty: name or line.",
        kind=str,
        field_of="lines",
    )
    match_distance: float = setting(
        200.0,
        "Lines serve zones within",
        "A drawn line can serve a zone when it passes this near its node, and a feed's stop when it lies this near "
        "one of the zone's stops.",
        unit="metres",
        minimum=1,
        maximum=10_000,
    )


@dataclass(frozen=True)
class TimetableParameters(Settings):
    """What a GTFS feed needs beyond the routes.

    It takes each field by keyword, and raises InputError for a value out of range. docs/reference.md explains them.
    """

    timezone: str | None = setting(
        None, "Time zone", "Such as America/Montevideo. Left empty: that of the study's feed.", kind=str, advanced=False
    )
    agency: str = setting(
        "Proposed bus network", "Agency name", "The operator's name in the feed.", kind=str, advanced=False
    )
    agency_url: str = setting(
        "https://example.org",
        "Agency web address",
        "GTFS requires one. The default is a placeholder.",
        kind=str,
        advanced=False,
    )
    start_date: str | None = setting(
        None, "First day of service", "Such as 2025-03-01. Left empty: today.", kind=str, advanced=False
    )
    end_date: str | None = setting(
        None, "Last day of service", "Left empty: a year after the first.", kind=str, advanced=False
    )
    hours: str = setting(
        "06:00-22:00",
        "Hours of service",
        "Buses leave at the designed headways throughout, unless the study has periods.",
        kind=str,
        advanced=False,
    )
    days: str = setting(
        "weekdays",
        "Days of service",
        "The days of the week on which buses run.",
        kind=str,
        choices=("weekdays", "daily"),
        advanced=False,
    )
    drive_on: str = setting(
        "auto",
        "Traffic drives on the",
        "Decides which of two facing stops a bus uses. auto is the side that the network was built for, or else goes "
        "by the time zone.",
        kind=str,
        choices=("auto", "right", "left"),
    )
    blocks: bool = setting(
        False,
        "Write every trip, with its bus",
        "Each trip then has its times and a block_id. Otherwise the export is written as today's feed is, or with "
        "headways if there is none.",
        kind=bool,
        advanced=False,
        added_later=True,
    )
    town_only: bool = setting(
        False,
        "Export only the town's lines",
        "Of a region's feed, the lines that call nowhere near the study area are left out of the export.",
        kind=bool,
        advanced=False,
        added_later=True,
    )
