"""The networks that one iteration finds: a small Pareto front, kept inside the kernels."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..assignment.packing import HEADER, Packed, store
from ..assignment.route_table import Routes, route_count
from ..front.archive import Entry
from ..kernels import INFINITY, TIE, Array, bundle, inline, step, table, zeros

SHELVES = 128
NEAREST = SHELVES + 1
"""The shelf of the network that comes nearest to the limits, filled while no feasible one is known."""


@bundle
class Known(NamedTuple):
    """The front so far, by rising fleet."""

    fleet: Array
    cost: Array


@bundle
class Finds(NamedTuple):
    """The first `count[0]` points, by rising fleet, each with the shelf that holds its routes."""

    count: Array
    fleet: Array
    cost: Array
    shelf: Array  # the points' shelves, then the free ones
    used: Array  # [shelf]: cells
    cells: Array  # [shelf, cell]
    frequency: Array  # [shelf, row]
    nearest: Array  # [0]: how far the network on shelf NEAREST is from the limits


def known_of(entries: list[Entry]) -> Known:
    """Begins with a point that dominates nothing, so that the arrays are never empty."""
    points = np.array([(-1.0, INFINITY), *((entry.fleet, entry.cost) for entry in entries)])
    return Known(table(points[:, 0], np.float64), table(points[:, 1], np.float64))


def new_finds(routes: Routes) -> Finds:
    rows, width = routes.zones.shape
    return Finds(
        count=zeros(1, np.int64),
        fleet=zeros(SHELVES + 1),
        cost=zeros(SHELVES + 1),
        shelf=table(np.arange(SHELVES + 1), np.int64),
        used=zeros(NEAREST + 1, np.int64),
        cells=zeros((NEAREST + 1, rows * (HEADER + width)), np.uint16),
        frequency=zeros((NEAREST + 1, rows)),
        nearest=table([INFINITY], np.float64),
    )


def clear_finds(finds: Finds) -> None:
    finds.count[0] = 0
    finds.nearest[0] = INFINITY


def shelved(finds: Finds, shelf: int) -> Packed:
    cells, frequency = np.asarray(finds.cells)[shelf, : finds.used[shelf]], np.asarray(finds.frequency)[shelf]
    return Packed(table(cells.copy(), np.uint16), table(frequency.copy(), np.float64))


def entries_of(finds: Finds) -> list[Entry]:
    return [
        Entry(float(finds.fleet[point]), float(finds.cost[point]), shelved(finds, finds.shelf[point]))
        for point in range(finds.count[0])
    ]


@inline
def _points_within(fleets: Array, count: int, fleet: float) -> int:
    low, high = 0, count
    while low < high:
        middle = (low + high) // 2
        if fleets[middle] <= fleet + TIE:
            low = middle + 1
        else:
            high = middle
    return low


@inline
def is_news(known: Known, finds: Finds, fleet: float, cost: float) -> bool:
    """Whether no network met so far is as good on both counts."""
    bar = cost * (1 + TIE)
    if known.cost[_points_within(known.fleet, len(known.fleet), fleet) - 1] <= bar:
        return False
    within = _points_within(finds.fleet, finds.count[0], fleet)
    return within == 0 or finds.cost[within - 1] > bar


@inline
def _swap_points(finds: Finds, point: int, other: int) -> None:
    finds.fleet[point], finds.fleet[other] = finds.fleet[other], finds.fleet[point]
    finds.cost[point], finds.cost[other] = finds.cost[other], finds.cost[point]
    finds.shelf[point], finds.shelf[other] = finds.shelf[other], finds.shelf[point]


@step
def put_on_shelf(finds: Finds, routes: Routes, fleet: float, cost: float) -> None:
    """Keeps a feasible network that `is_news`. When the shelves are full, the point that adds least area goes."""
    count = 0
    for point in range(finds.count[0]):
        if finds.fleet[point] < fleet - TIE or finds.cost[point] < cost:
            _swap_points(finds, point, count)
            count += 1
    finds.fleet[count], finds.cost[count] = fleet, cost
    finds.used[finds.shelf[count]] = store(routes, finds.cells, finds.frequency, finds.shelf[count])
    for point in range(count, 0, -1):
        if finds.fleet[point] < finds.fleet[point - 1]:
            _swap_points(finds, point, point - 1)
    if count == SHELVES:
        least, least_area = 1, INFINITY
        for point in range(1, count):
            area = (finds.fleet[point + 1] - finds.fleet[point]) * (finds.cost[point - 1] - finds.cost[point])
            if area < least_area:
                least, least_area = point, area
        for point in range(least, count):
            _swap_points(finds, point, point + 1)
    finds.count[0] = min(count + 1, SHELVES)


@step
def offer(
    known: Known, finds: Finds, routes: Routes, max_routes: int, fleet: float, cost: float, short: float, lacking: float
) -> None:
    """Offers a network that is `short` of coverage and `lacking` buses; it is feasible when both are 0."""
    count = route_count(routes)
    distance = short + lacking / max(fleet, TIE) + max(count - max_routes, 0) / max_routes
    if count == 0:
        return
    if distance == 0:
        if is_news(known, finds, fleet, cost):
            put_on_shelf(finds, routes, fleet, cost)
    elif len(known.fleet) == 1 and finds.count[0] == 0 and distance < finds.nearest[0]:
        finds.nearest[0] = distance
        finds.used[NEAREST] = store(routes, finds.cells, finds.frequency, NEAREST)
