"""Reads map layers from files, for the command line. Inside QGIS, layers come through QGIS instead."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..language import listed, tr
from ..limits import check_feature_count
from .files import PathLike, choose_sheet, open_archive, reading
from .osm import is_extract, with_turn_restrictions

LAYER_SUFFIXES = (".gpkg", ".shp", ".dbf", ".geojson", ".json", ".fgb", ".sqlite", ".zip", ".gml", ".kml", ".tab")


@contextmanager
def _opened(path: str) -> Iterator[tuple[Any, str]]:
    """pyogrio, and the name by which GDAL opens the file."""
    import pyogrio

    with reading(path):
        Path(path).stat()  # GDAL would also take a web address.
    place = path
    if path.lower().endswith(".zip"):
        with open_archive(path) as archive:
            members = [member for member in archive.namelist() if "__MACOSX" not in member]
        inside = [member for member in members if member.lower().endswith((".shp", ".gpkg", ".geojson"))]
        place = f"/vsizip/{path}/{inside[0]}" if len(inside) == 1 else path
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About measures and curves, which are dropped and segmented as wanted.
            yield pyogrio, place
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError, UnicodeError, IndexError) as error:
        raise InputError(
            tr(
                "{file} cannot be read as a layer ({cause}). Save it as a GeoPackage, or check that no part of the "
                "shapefile is missing.",
                file=Path(path).name,
                cause=str(error).partition(";")[0].rstrip("."),
            )
        ) from None


def layer_names(path: PathLike) -> list[str]:
    with _opened(str(path)) as (pyogrio, place):
        return [name for name, _ in pyogrio.list_layers(place)]


def read_layer(source: PathLike, *, layer: str | None = None, shape: str = "") -> Any:
    """Reads a map layer from a file.

    Args:
        source: The file. It may end in `|layername=NAME`. Of an OpenStreetMap extract, the default is its ways, with
            their turn restrictions.
        layer: Another way to name one of several layers.
        shape: Such as Line or Point. Of several layers, the only one whose geometry type contains it is taken.

    Returns:
        A GeoDataFrame, or a DataFrame if the layer has no geometry.

    Raises:
        InputError: The file cannot be read, is too large, or leaves the layer in doubt.
    """
    path, _, named = str(source).partition("|layername=")
    name = Path(path).name
    with _opened(path) as (pyogrio, place):
        layers = {title: kind or "" for title, kind in pyogrio.list_layers(place)}
        ways = "lines" if is_extract(path) and shape in ("", "Line") else None
        chosen = _choose_layer(name, layers, named or layer or ways, shape)
        check_feature_count(name, pyogrio.read_info(place, layer=chosen)["features"])
        frame = pyogrio.read_dataframe(place, layer=chosen, on_invalid="ignore")
    if chosen == ways:
        frame = with_turn_restrictions(frame, path)
    frame.attrs["name"] = name if len(layers) == 1 or chosen == ways else f"{name} ({chosen})"
    return frame


def _choose_layer(name: str, layers: dict[str, str], wanted: str | None, shape: str) -> str:
    if wanted or len(layers) == 1 or not shape:
        return choose_sheet(name, list(layers), wanted)
    fitting = [title for title, kind in layers.items() if shape in kind]
    if len(fitting) != 1:
        raise InputError(
            tr(
                '{file} has several layers: {layers}. Name one, as in "{file}|layername={first}".',
                file=name,
                layers=listed(layers, 20),
                first=(fitting or list(layers))[0],
            )
        )
    return fitting[0]
