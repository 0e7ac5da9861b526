"""A file of streets, for the command line. Inside QGIS, layers come through QGIS instead."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from .files import PathLike
from .layers import read_layer
from .osm import Extract, is_extract


def open_streets(source: PathLike) -> Any:
    """Returns a layer of lines, or an `Extract`, which is read once the study area is known."""
    path, _, layer = str(source).partition("|layername=")
    if is_extract(path) and layer in ("", "lines"):
        return Extract(path, Path(path).name)
    return read_layer(source, shape="Line")
