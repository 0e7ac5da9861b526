"""Where a designed route may go on the streets: the best way between every two platforms, and where it can turn."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import dijkstra

from ...assignment.hop_table import Hops
from ...assignment.layout import OnStreets
from ...kernels import Array, bundle, table
from ...model.street_routes import Turnaround

METRES_A_DEGREE = 111_200.0


@bundle
class Ways(NamedTuple):
    """Costs are minutes with their extras. No way here makes a U-turn."""

    hops: Hops
    cost: Array  # [target, platform]
    towards: Array  # [target, platform]: the next platform on the way to the target
    first_end: Array  # [zone]: its first turnaround, and then the end of the last zone's
    arrive: Array  # [turnaround]: a platform. Where `leave` is the same, it is simply one of the zone's.
    leave: Array
    turn_cost: Array
    terminal: Array
    x: Array  # [zone]: metres
    y: Array


def ways_of(layout: OnStreets, halt: Array) -> Ways:
    """It is left unfinished once `halt` is set."""
    network, backwards = layout.network, layout.paths.through.T.tocsr()
    count = backwards.shape[0]
    cost, towards = np.full((count, count), np.inf, np.float32), np.zeros((count, count), np.uint16)
    # scipy keeps the interpreter, and so QGIS, waiting for as long as a call takes.
    for block in np.array_split(np.arange(count), count**2 // 50_000 + 1):
        if len(block) and not halt[0]:
            cost[block], following = dijkstra(backwards, indices=block, return_predecessors=True)
            towards[block] = np.maximum(following, 0)
    by_zone = [layout.paths.turnarounds.get(zone, []) for zone in network.zones]
    arrive, leave, turn_cost, terminal = zip(*(way for ways in by_zone for way in ways), Turnaround(0, 0, 0.0, 0))
    x, y = np.nan_to_num([network.locations.get(zone, (0.0, 0.0)) for zone in network.zones]).T
    return Ways(
        hops=layout.hops,
        cost=table(cost, np.float32),
        towards=table(towards, np.uint16),
        first_end=table(np.cumsum([0, *map(len, by_zone)]), np.int64),
        arrive=table(arrive, np.int64),
        leave=table(leave, np.int64),
        turn_cost=table(turn_cost, np.float64),
        terminal=table(terminal, np.int64),
        x=table(METRES_A_DEGREE * x * np.cos(np.radians(y.mean())), np.float64),
        y=table(METRES_A_DEGREE * y, np.float64),
    )
