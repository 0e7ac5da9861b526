"""Recognises layers whose files the engine must read itself: CSV files, workbooks and OpenStreetMap extracts."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProviderRegistry, QgsVectorLayer

from ..tndp_core.formats.osm import is_extract

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
WORKBOOK_SUFFIXES = (".xlsx", ".ods")


def table_file(layer: QgsVectorLayer) -> str | None:
    """The file behind a table layer, if the layer shows just what the file holds.

    The engine's reader then reads the file itself, because QGIS would take a title for the header, 007 for 7 and 1.234
    for a fraction.
    """
    changed = (
        layer.subsetString() or layer.isModified() or layer.fields().count() != layer.dataProvider().fields().count()
    )
    if changed or layer.providerType() not in ("ogr", "delimitedtext") or layer.isSpatial():
        return None
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    path = Path(parts.get("path") or "")
    if not path.is_file() or path.suffix.lower() not in TEXT_SUFFIXES + WORKBOOK_SUFFIXES:
        return None
    sheet = parts.get("layerName") if path.suffix.lower() in WORKBOOK_SUFFIXES else None
    return f"{path}|layername={sheet}" if sheet else str(path)


def extract_file(layer: QgsVectorLayer | None) -> str:
    """The OpenStreetMap extract behind a layer, whose turn restrictions QGIS does not show; else empty."""
    if layer is None or layer.providerType() != "ogr":
        return ""
    path = QgsProviderRegistry.instance().decodeUri("ogr", layer.source()).get("path") or ""
    return path if is_extract(path) and Path(path).is_file() else ""
