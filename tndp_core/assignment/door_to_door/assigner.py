"""The arrays in which one thread assigns networks from door to door."""

from __future__ import annotations

import numpy as np

from ..edit import new_edit
from ..hop_table import Hops
from ..route_table import new_routes
from .ground import Doorsteps
from .labels import new_labels
from .lines import CALLS, lay_lines, new_lines
from .loading import assign_doors, new_loads, new_queues


class Assigner:
    def __init__(self, doorsteps: Doorsteps, hops: Hops, rows: int, zones: int, width: int) -> None:
        self.ground, self.hops = doorsteps.ground, hops
        self.routes, self.edit = new_routes(rows, zones, width), new_edit(width)
        self.lines = new_lines(doorsteps, self.routes)
        self.labels, self.loads = new_labels(self.lines), new_loads(self.ground, self.lines)
        self._queues = new_queues(self.lines)

    @property
    def calls(self) -> int:
        return int(self.lines.count[CALLS])

    def lay(self) -> None:
        lay_lines(self.ground, self.hops, self.routes, self.lines)

    def assign(self) -> None:
        """Fills `loads` for the route table as it stands."""
        self.lay()
        assign_doors(self.ground, self.lines, self.labels, self._queues, self.loads)

    def by_route(self, values: np.ndarray, combine: np.ufunc) -> np.ndarray:
        """Takes a figure by call, such as the flow, and gives each row's sum or maximum."""
        first = np.asarray(self.lines.first_of_route)
        combined = combine.reduceat(np.append(np.asarray(values)[: self.calls], 0.0), first)[:-1]
        return np.where(np.diff(first) > 0, combined, 0.0)
