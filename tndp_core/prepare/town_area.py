"""The area whose lines are read from a region's feed."""

from __future__ import annotations

from typing import Any

import numpy as np
import pyproj
import shapely

from ..model.region import TownArea
from .projection import LONGITUDE_LATITUDE


def town_area(*layers: Any) -> TownArea | None:
    """Returns the area that lies near all of some layers, for `open_feed`.

    Args:
        *layers: A town's streets, its stops, or both. One that is None, has no CRS or lies apart from the earlier
            ones is passed over.

    Returns:
        The land within about 3 km of each, or None if no layer says where the town is.
    """
    squares: frozenset[int] = frozenset()
    for degrees in map(_degrees_of, layers):
        if len(degrees):
            its = TownArea.around(degrees).squares
            squares = squares & its or squares or its
    return TownArea(squares) if squares else None


def _degrees_of(layer: Any) -> np.ndarray:
    """Returns the longitude and the latitude of each vertex of a layer."""
    if getattr(layer, "crs", None) is None:
        return np.empty((0, 2))
    try:
        transformer = pyproj.Transformer.from_crs(layer.crs, LONGITUDE_LATITUDE, always_xy=True)
    except pyproj.exceptions.ProjError:
        return np.empty((0, 2))
    x, y = shapely.get_coordinates(layer.geometry.values).T
    degrees = np.column_stack(transformer.transform(x.tolist(), y.tolist())).reshape(-1, 2)
    return degrees[(np.abs(degrees) <= (360, 90)).all(axis=1)]
