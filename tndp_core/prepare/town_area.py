"""The area whose lines are read from a region's feed."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

from ..model.region import TownArea
from .projection import in_degrees


def town_area(streets: Any, stops: Any = None) -> TownArea | None:
    """Returns the area that lies near a town's streets and its stops, for `open_feed`.

    Args:
        streets: A layer of lines. One that is None or has no CRS is passed over.
        stops: Likewise, a layer of points. It is passed over too if it lies apart from the streets.

    Returns:
        The land within about 3 km of each, or None if no layer says where the town is.
    """
    squares: frozenset[int] = frozenset()
    for degrees in map(_degrees_of, (streets, stops)):
        if len(degrees):
            its = TownArea.around(degrees).squares
            squares = squares & its or squares or its
    return TownArea(squares) if squares else None


def _degrees_of(layer: Any) -> np.ndarray:
    """Returns the longitude and the latitude of each vertex of a layer."""
    if getattr(layer, "crs", None) is None:
        return np.empty((0, 2))
    degrees = in_degrees(shapely.get_coordinates(layer.geometry.values), layer.crs)
    return degrees[(np.abs(degrees) <= (360, 90)).all(axis=1)]
