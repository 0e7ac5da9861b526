"""Draws routes along the streets."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from ...model.route import Route
from ...prepare.zones.network_map import NetworkMap
from ...prepare.zones.turns import SAME_STREET, SHORT_SPUR

NEAR_NODE = SHORT_SPUR + SAME_STREET


class Way(NamedTuple):
    """One direction of a route."""

    points: np.ndarray
    """x + iy, in metres."""
    visits: tuple[int, ...]
    """For each zone of the direction, the point at which it is served."""

    @property
    def line(self) -> Any:
        return shapely.linestrings(self.points.real, self.points.imag)

    @property
    def metres(self) -> np.ndarray:
        return np.append(0, np.cumsum(np.abs(np.diff(self.points))))


class Drawing:
    """Joins arcs' paths, leaving out the short spurs and loops by which they would reach a node and come back."""

    def __init__(self, network_map: NetworkMap) -> None:
        self.map = network_map
        self._arcs: dict[tuple[str, str], list[complex]] = {}
        self._ways: dict[tuple[str, ...], Way] = {}

    def _arc(self, start: str, end: str) -> list[complex]:
        if (start, end) not in self._arcs:
            # An arc that the planner deleted is drawn straight, to show where a route is broken.
            path = self.map.paths.get((start, end)) or [self.map.points[start], self.map.points[end]]
            self._arcs[start, end] = (shapely.get_coordinates(path).round(3) @ [1, 1j]).tolist()
        return self._arcs[start, end]

    def way(self, zones: Sequence[str]) -> Way:
        """Zones whose nodes were deleted are passed over. With fewer than two left, the way is a point."""
        zones = tuple(zone for zone in zones if zone in self.map.points)
        if len(zones) < 2:
            zones = (zones or (next(iter(self.map.points)),)) * 2
        if zones not in self._ways:
            points, visits = list(self._arc(*zones[:2])), [0]
            for start, end in zip(zones[1:], zones[2:]):
                onward = self._arc(start, end)
                leave, rejoin = _shortcut(points, onward)
                points[leave:] = onward[rejoin:]
                visits = [*(min(visit, leave) for visit in visits), leave]
            self._ways[zones] = Way(np.array(points), (*visits, len(points) - 1))
        return self._ways[zones]

    def ways(self, route: Route) -> list[Way]:
        """Every direction."""
        return [self.way(zones) for zones in route.directions]

    def distinct_ways(self, route: Route) -> list[Way]:
        """The way out alone when the way back is on the same streets."""
        ways = self.ways(route)
        return ways[:1] if len(ways) == 2 and np.array_equal(ways[0].points, ways[1].points[::-1]) else ways


def _shortcut(points: list[complex], onward: list[complex]) -> tuple[int, int]:
    """The earliest point near the node that the onward path passes again, as places in the two lists.

    A spur that forks farther away is driven whole: without it the zone would not be served.
    """
    node = onward[0]
    near = {}
    for place, point in enumerate(onward[:-1]):
        if abs(point - node) > NEAR_NODE:
            break
        near[point] = place
    leave, rejoin = len(points) - 1, 0
    for place in range(len(points) - 2, 0, -1):
        if abs(points[place] - node) > NEAR_NODE:
            break
        if points[place] in near:
            leave, rejoin = place, near[points[place]]
    return (len(points) - 1, 0) if points[leave - 1] == onward[rejoin + 1] else (leave, rejoin)
