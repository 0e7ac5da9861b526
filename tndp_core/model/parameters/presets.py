"""The thesis's parameters for its two cases."""

from __future__ import annotations

from typing import Any

from ...errors import InputError
from ...language import tr
from .design import Parameters

PRESETS: dict[str, dict[str, Any]] = {
    "town": {},
    "mandl": {
        "min_direct_share": 0.7,
        "min_served_share": 1.0,
        "headways": (60, 50, 40, 30, 20, 10, 5, 2, 1, 0.5),
        "seats": 40,
        "max_load_factor": 1.25,
        "max_circuity": 1.5,
        "growth_limit_low": 40,
        "growth_limit_high": 60,
        "alpha": 0.4,
        "fleet": "fractional",
        "reference_cost": 220_000,
        "reference_fleet": 120,
        "thesis_bound": True,
        "node_to_node": True,
    },
    "rivera": {
        "min_direct_share": 1.0,
        "min_served_share": 1.0,
        "headways": (60, 50, 40, 30, 20, 10),
        "seats": 28,
        "max_load_factor": 1.5,
        "max_circuity": 2.0,
        "growth_limit_low": 40,
        "growth_limit_high": 120,
        "alpha": 0.2,
        "fleet": "whole",
        "reference_cost": 90_000,
        "reference_fleet": 150,
        "thesis_bound": True,
        "node_to_node": True,
    },
}


def preset(name: str, **changes: Any) -> Parameters:
    """Gives the default parameters, or those of one of the thesis's cases.

    Args:
        name: town, mandl or rivera.
        changes: Fields of `Parameters`, which override the preset's.

    Returns:
        The parameters.

    Raises:
        InputError: There is no such preset, or a value is out of range.
    """
    if name not in PRESETS:
        raise InputError(
            tr("There is no preset called {name}. Choose one of {names}.", name=name, names=", ".join(PRESETS))
        )
    return Parameters(**{**PRESETS[name], **changes})
