"""A table with coordinates, as a layer of points."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

from ...errors import InputError, UnclearError
from ...language import tr
from ...model.ids import id_text
from .columns import headed_columns
from .coordinates import choose_axes, crs_of, read_coordinates, read_shapes, wkt_column
from .sources import Source, read_grid


def as_points(frame: Any) -> Any:
    """A layer as it is, and a data frame with coordinates as a layer."""
    return frame if hasattr(frame, "crs") else read_points(frame)


def read_points(source: Source) -> Any:
    """Returns a table as a layer of points, whose `attrs["notes"]` say what was assumed or skipped.

    Longitudes and latitudes are taken for WGS 84. Other coordinates leave the layer with no CRS.
    """
    import geopandas

    try:
        columns = headed_columns(read_grid(source), {})
    except UnclearError as question:  # The parameters that would answer are the demand's.
        cause = question.plain.partition(". ")[2]
        raise InputError(f"{tr('Save the stops alone, as CSV in UTF-8.')} {cause}") from None
    if choose_axes(columns):
        columns.drop_footers([columns.chosen["x"], columns.chosen["y"]], None)
        x, y = read_coordinates(columns)
    elif (written := wkt_column(columns)) is not None:
        columns.chosen["x"] = written
        x, y = shapely.bounds(shapely.centroid(np.asarray(read_shapes(columns, written).values))).T[:2]
    else:
        text = tr(
            "cannot tell which of the columns {columns} hold the coordinates. Name them lon and lat.",
            columns=columns.describe(),
        )
        raise columns.grid.error(None, text)
    placed = np.isfinite(x) & np.isfinite(y) & ((x != 0) | (y != 0))
    points = geopandas.points_from_xy(x, y, crs=crs_of(x[placed], y[placed]))
    points[~placed] = None
    fields = {
        header or str(column + 1): [id_text(cell).lstrip("'") for cell in columns.cells(column)]
        for column, header in enumerate(columns.headers)
        if column not in columns.chosen.values() and header != "geometry"
    }
    layer = geopandas.GeoDataFrame(fields, geometry=points)
    layer.attrs["name"] = columns.grid.name
    layer.attrs["notes"] = tuple(columns.grid.notes)
    return layer
