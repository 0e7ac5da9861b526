"""A table with coordinates, as a layer of points."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import shapely

from ...errors import InputError, UnclearError
from ...language import tr
from ...model.ids import id_text
from ...model.vocabulary import terms_of
from .columns import Columns, headed_columns
from .sources import Source, read_grid

WKT_HEADERS = ("wkt", "geometry", "geom", "the_geom")


def as_points(frame: Any) -> Any:
    """A layer as it is, and a data frame with coordinates as a layer."""
    return frame if hasattr(frame, "crs") else read_points(frame)


def read_points(source: Source) -> Any:
    """Longitudes and latitudes are taken for WGS 84. Other coordinates leave the layer with no CRS."""
    import geopandas

    try:
        columns = headed_columns(read_grid(source), {})
    except UnclearError as question:  # The parameters that would answer are the demand's.
        cause = question.plain.partition(". ")[2]
        raise InputError(f"{tr('Save the stops alone, as CSV in UTF-8.')} {cause}") from None
    written = [column for column, header in enumerate(columns.headers) if header.lower() in WKT_HEADERS]
    if written and not columns.has("x", "y"):
        columns.chosen["x"] = written[0]
        shapes = shapely.centroid(shapely.from_wkt(columns.texts("x"), on_invalid="ignore"))
        x, y = shapely.bounds(shapes).T[:2]
    else:
        _choose_axes(columns)
        columns.drop_footers([columns.chosen["x"], columns.chosen["y"]], None)
        x, y = columns.measures("x"), columns.measures("y")
    placed = np.isfinite(x) & np.isfinite(y) & ((x != 0) | (y != 0))
    in_degrees = placed.any() and np.median(np.abs(x[placed])) <= 180 and np.median(np.abs(y[placed])) <= 90
    points = geopandas.points_from_xy(x, y, crs="EPSG:4326" if in_degrees else None)
    points[~placed] = None
    fields = {
        header or str(column + 1): [id_text(cell).lstrip("'") for cell in columns.cells(column)]
        for column, header in enumerate(columns.headers)
        if column not in columns.chosen.values() and header != "geometry"
    }
    layer = geopandas.GeoDataFrame(fields, geometry=points)
    layer.attrs["name"] = columns.grid.name
    return layer


def _choose_axes(columns: Columns) -> None:
    """Of two pairs of coordinates, the longitudes and latitudes, since their CRS is known."""
    for axis in "xy":
        found = [column for column, role in enumerate(columns.suggested) if role == axis]
        found = found or [
            column
            for column, header in enumerate(columns.headers)
            if re.fullmatch(f"{axis}_?coord.*|coord.*{axis}", header.lower())
        ]
        found = [column for column in found if columns.is_numeric(column)] or found
        found = [
            column for column in found if any(term[0] == "l" for term in terms_of(columns.headers[column]))
        ] or found
        if len(found) != 1:
            raise columns.grid.error(
                None,
                tr(
                    "cannot tell which of the columns {columns} hold the coordinates. Name them lon and lat.",
                    columns=columns.describe(),
                ),
            )
        columns.chosen[axis] = found[0]
