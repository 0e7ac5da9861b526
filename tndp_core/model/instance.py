"""One town's problem."""

from __future__ import annotations

import hashlib
import json
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from ..errors import InputError
from ..language import listed, tr
from .demand import Demand
from .network import Network


@dataclass(frozen=True)
class Instance:
    """A zone network with its demand."""

    network: Network
    demand: Demand

    def __post_init__(self) -> None:
        if not self.demand.trips:
            raise InputError(tr("There are no trips between different zones. Check the demand, or use smaller zones."))
        if unknown := sorted({zone for pair in self.demand.trips for zone in pair} - set(self.network.zones)):
            raise InputError(
                tr(
                    "The demand names zones that are not among the nodes: {zones}. "
                    "Restore those nodes, or aggregate the demand again on this network.",
                    zones=listed(unknown),
                )
            )

    @cached_property
    def fingerprint(self) -> str:
        """The same text for the same arcs and trips, in whatever order they were read."""
        parts = []
        for part in (self.network.arcs, self.demand.trips):
            rows = defaultdict(list)  # Sorting a whole city at once would keep the interpreter, and so QGIS, waiting.
            for (start, end), value in part.items():
                rows[start].append((start, end, f"{value:.9g}"))
            parts.append(", ".join(json.dumps(sorted(rows[start]))[1:-1] for start in sorted(rows)))
        return hashlib.sha256("[[{}], [{}]]".format(*parts).encode()).hexdigest()[:16]
