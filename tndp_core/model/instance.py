"""One town's problem."""

from __future__ import annotations

import hashlib
import json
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
        rows = [
            sorted((*pair, f"{value:.9g}") for pair, value in part.items())
            for part in (self.network.arcs, self.demand.trips)
        ]
        return hashlib.sha256(json.dumps(rows).encode()).hexdigest()[:16]
