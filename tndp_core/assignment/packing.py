"""A network as two flat arrays: how routes travel between Python, the route table and the front."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..kernels import Array, bundle, kernel, step, table
from ..model.network import Network
from ..model.route import Route
from .route_table import LOOP, PLAIN, TWO_WAYS, Routes, index_route, unindex_route

HEADER = 3


@bundle
class Packed(NamedTuple):
    cells: Array  # for each row of the route table: size, turn, shape, then the zones
    frequency: Array  # [row]


def circuit(route: Route) -> tuple[int, int, tuple[str, ...]]:
    """A route's turn, shape and zones as the route table holds them."""
    if route.plain:
        return 0, PLAIN, route.nodes
    if route.loop:
        return 2 * len(route.nodes), LOOP, route.nodes * 2
    out, back = route.directions
    return len(out), TWO_WAYS, out + back


def table_width(network: Network, routes: Sequence[Route]) -> int:
    """Positions enough for these routes and for any plain one."""
    return max([len(network.zones), *(len(circuit(route)[2]) for route in routes)])


def pack(routes: Sequence[Route], network: Network, default_frequency: float) -> Packed:
    cells: list[int] = []
    for route in routes:
        turn, shape, zones = circuit(route)
        cells += [len(zones), turn, shape, *(network.index[zone] for zone in zones)]
    return Packed(
        table(cells, np.uint16), table([route.frequency or default_frequency for route in routes], np.float64)
    )


def unpack(packed: Packed, network: Network, given: Sequence[Route]) -> list[Route]:
    """The routes in `packed`. Those that have the path of one of `given` are that route again, with its name."""
    known = {circuit(route): route for route in given}
    cells, routes, at = packed.cells.tolist(), [], 0
    for frequency in packed.frequency.tolist():
        size, turn, shape = cells[at : at + HEADER]
        zones = tuple(network.zones[zone] for zone in cells[at + HEADER : at + HEADER + size])
        at += HEADER + size
        if size:
            route = known.get((turn if shape != PLAIN else 0, shape, zones))
            routes.append(Route(zones, frequency) if route is None else replace(route, frequency=frequency))
    return routes


@kernel
def restore(routes: Routes, packed: Packed, arc_minutes: Array, layover: float) -> None:
    """Makes `packed` the whole content of the route table."""
    at = 0
    for route in range(len(routes.size)):
        unindex_route(routes, route)
        routes.size[route] = 0
        routes.frequency[route] = 0.0
        if route < len(packed.frequency):
            routes.size[route] = packed.cells[at]
            routes.turn[route] = packed.cells[at + 1]
            routes.shape[route] = packed.cells[at + 2]
            routes.frequency[route] = packed.frequency[route]
            for position in range(routes.size[route]):
                routes.zones[route, position] = packed.cells[at + HEADER + position]
            at += HEADER + routes.size[route]
        index_route(routes, arc_minutes, layover, route)


@step
def store(routes: Routes, cells: Array, frequency: Array, shelf: int) -> int:
    """Packs the route table into row `shelf` of two arrays. Returns the number of cells."""
    at = 0
    for route in range(len(routes.size)):
        frequency[shelf, route] = routes.frequency[route]
        cells[shelf, at] = routes.size[route]
        cells[shelf, at + 1] = routes.turn[route]
        cells[shelf, at + 2] = routes.shape[route]
        for position in range(routes.size[route]):
            cells[shelf, at + HEADER + position] = routes.zones[route, position]
        at += HEADER + routes.size[route]
    return at
