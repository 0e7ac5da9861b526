"""The real stops at which a route calls, in order."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from geopandas import GeoDataFrame
from shapely.ops import substring

from ...model.route import Route, route_name
from ...prepare.frames import find_field, numbers, require_field, texts
from ...prepare.projection import projected
from .drawing import Drawing

ON_THE_STREET = 15.0
"""A stop is on a route's street when the route is at most this many metres farther from it than its own street is."""
CENTRE_LINE = 1.5
"""Metres from the street's line within which a stop's side is not known."""
SAME_PLACE = 40.0


class Stop(NamedTuple):
    id: str
    name: str
    point: Any
    to_street: float


class Call(NamedTuple):
    stop: Stop
    zone: str
    metres: float
    minutes: float
    placement: str
    """correct_side, side_unknown, wrong_side or off_route. The last two are the zone's best when it has no better."""


class StopFinder:
    def __init__(self, drawing: Drawing, stops: GeoDataFrame | None, *, drive_on_right: bool) -> None:
        self.drawing, self._kerb = drawing, -1 if drive_on_right else 1
        self._of_zone: defaultdict[str, list[Stop]] = defaultdict(list)
        if stops is not None:
            stops = projected(stops, drawing.map.crs)
            ids, zones = (texts(stops, require_field(stops, field)) for field in ("stop", "zone"))
            to_street = np.nan_to_num(numbers(stops, find_field(stops, "to_street")), nan=ON_THE_STREET)
            for zone, *stop in zip(
                zones, ids, texts(stops, find_field(stops, "name")), stops.geometry.centroid, to_street
            ):
                if stop[2] is not None:
                    self._of_zone[zone].append(Stop(*stop))

    def calls(self, zones: Sequence[str]) -> list[Call]:
        """At least one stop in each zone of a direction, with minutes that agree with the arcs' times."""
        network_map, way = self.drawing.map, self.drawing.way(zones)
        line, visits = way.line, way.metres[list(way.visits)]
        bounds = [0.0, *(visits[1:] + visits[:-1]) / 2, visits[-1]]
        clock = np.append(0, np.cumsum([network_map.network.arcs[arc] for arc in zip(zones, zones[1:])]))
        calls = []
        for zone, start, end in zip(zones, bounds, bounds[1:]):
            stretch = substring(line, start, end)
            stops = self._of_zone.get(zone) or [Stop(f"zone-{zone}", "", network_map.points[zone], 0.0)]
            places = [start + (stretch.project(stop.point) if stretch.length else 0) for stop in stops]
            found = [
                Call(stop, zone, place, float(np.interp(place, visits, clock)), self._placement(stop, line, place))
                for stop, place in zip(stops, places)
            ]
            good = sorted(
                (call for call in found if call.placement in ("correct_side", "side_unknown")),
                key=lambda call: call.metres,
            )
            good = [
                call
                for before, call in zip([None, *good], good)
                if before is None or call.metres - before.metres > SAME_PLACE
            ]
            calls += good or [
                min(found, key=lambda call: (call.placement == "off_route", stretch.distance(call.stop.point)))
            ]
        # Passengers ride from node to node in the model, so the first and last calls carry the route's whole time.
        return [calls[0]._replace(minutes=0.0), *calls[1:-1], calls[-1]._replace(minutes=float(clock[-1]))]

    def _placement(self, stop: Stop, line: Any, metres: float) -> str:
        behind, here, ahead = shapely.get_coordinates(
            shapely.line_interpolate_point(line, [max(metres - 5, 0), metres, metres + 5])
        ) @ [1, 1j]
        offset = complex(stop.point.x, stop.point.y) - here
        if abs(offset) > stop.to_street + ON_THE_STREET:
            return "off_route"
        leftwards = (offset * np.conj(ahead - behind)).imag / max(abs(ahead - behind), 1e-9)
        return (
            "side_unknown"
            if abs(leftwards) < CENTRE_LINE
            else "correct_side"
            if leftwards * self._kerb > 0
            else "wrong_side"
        )


def route_stops_layer(routes: Sequence[Route], finder: StopFinder) -> GeoDataFrame:
    rows = [
        (
            number,
            route_name(route, number),
            direction,
            order,
            call.stop.id,
            call.stop.name,
            call.zone,
            call.minutes,
            call.placement,
            call.stop.point,
        )
        for number, route in enumerate(routes, 1)
        for direction, zones in zip(("out", "back"), route.directions)
        for order, call in enumerate(finder.calls(zones), 1)
    ]
    columns = [
        "route",
        "name",
        "direction",
        "sequence",
        "stop",
        "stop_name",
        "zone",
        "minutes",
        "placement",
        "geometry",
    ]
    return GeoDataFrame(rows, columns=columns, crs=finder.drawing.map.crs)
