"""What today's lines mean for a search: its focus, and the lines that leave the study area."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..assignment.layout import OnStreets
from ..language import tr
from ..model.network import Network
from ..model.parameters.design import Parameters
from ..model.route import Route

KNOWN_SHARE = 0.05
"""With fewer of the trips crossing the edge, the demand is taken to lack most of those that do."""


def with_focus(parameters: Parameters, network: Network, today: Sequence[Route]) -> Parameters:
    """Makes today's bus-hours the focus of a search on the streets that has no other, and no budget."""
    if not today or parameters.focus_bus_hours or parameters.max_fleet or not parameters.runs_on_streets(network):
        return parameters
    layout = OnStreets(network, parameters)
    running = filter(None, map(layout.driven, today))
    hours = math.fsum((route.frequency or 0) * layout.timing(route).driving / 60 for route in running)
    return replace(parameters, focus_bus_hours=hours if hours >= 0.01 else None)


def with_through_lines(
    kept: Sequence[Route], parameters: Parameters, today: Sequence[Route], summary: Mapping[str, Any]
) -> list[Route]:
    """The lines to keep, with today's that leave the study area if the planner asks for those."""
    through = set(summary.get("through_lines", ())) if parameters.keep_through_lines else set()
    paths = {route.path for route in kept}
    return [*kept, *(route for route in today if route.name in through and route.path not in paths)]


def edge_caution(summary: Mapping[str, Any], parameters: Parameters, trips: float) -> str:
    """What to say of a design that may change lines whose passengers the demand lacks. `trips` is its total."""
    lines = summary.get("through_lines", ())
    if not lines or parameters.keep_through_lines or summary.get("trips_crossing", 0.0) > KNOWN_SHARE * trips:
        return ""
    return tr(
        "{count} of today's routes leave the study area, and carry people whom this study cannot see. The proposal may "
        "cut or withdraw them. Add the trips that cross the edge to the demand, or set {option}.",
        count=len(lines),
        option=parameters.label("keep_through_lines"),
    )
