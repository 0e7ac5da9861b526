"""A bus network with its figures."""

from __future__ import annotations

from dataclasses import dataclass

from ..language import tr
from .route import Route


@dataclass(frozen=True)
class RouteFigures:
    """What one route needs and carries. Flows are passengers per hour; loads are passengers per seat."""

    round_trip: float
    """Minutes, layovers included: the thesis's t."""
    buses: float
    boardings: float
    mean_flow: float
    peak_flow: float
    mean_load: float
    peak_load: float
    circuity: float | None
    """The thesis's ρ; a loop has none."""
    overloaded: bool
    flows: tuple[float, ...]
    """One for each of `Route.arcs`."""


@dataclass(frozen=True)
class Solution:
    """Routes, assigned at exactly their frequencies. Costs are passenger-minutes per hour."""

    routes: tuple[Route, ...]
    figures: tuple[RouteFigures, ...]
    user_cost: float
    """The thesis's Z1: the sum of the next four."""
    in_vehicle: float
    waiting: float
    """Minutes waited, times the weight of waiting."""
    transfer: float
    unserved_penalty: float
    fleet: float
    """The thesis's Z2."""
    trips: float
    direct_share: float
    unserved_share: float
    id: int = 1
    name: str = ""
    over_budget: bool = False
    gap: float = 0.0
    """How far a crowded assignment is from its equilibrium."""

    @property
    def minutes_per_trip(self) -> float:
        return self.user_cost / self.trips

    @property
    def transfer_share(self) -> float:
        return max(0.0, 1 - self.direct_share - self.unserved_share)

    def describe(self) -> str:
        text = tr(
            "Solution {name} has {routes} routes and {fleet:g} buses. A trip takes {minutes:.1f} minutes; "
            "{direct:.1%} of trips are direct and {unserved:.1%} unserved.",
            name=f'"{self.name}"' if self.name else self.id,
            routes=len(self.routes),
            fleet=round(self.fleet, 1),
            minutes=self.minutes_per_trip,
            direct=self.direct_share,
            unserved=self.unserved_share,
        )
        overloaded = sum(figures.overloaded for figures in self.figures)
        return f"{text} {tr('Overloaded routes: {count}.', count=overloaded)}" if overloaded else text
