"""Reads and writes studies through QGIS. pyogrio's own GDAL would clash with QGIS's."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsCoordinateTransformContext, QgsVectorFileWriter, QgsVectorLayer
from qgis.PyQt import sip

from ..tndp_core.formats.files import reading, replacing
from ..tndp_core.study.contents import STORED_TABLES
from .layers import add_features, blank_table, filled, layout_of
from .styles import STYLES, style_text, styles_of
from .tables import Table

_STYLE_FIELDS = (
    "f_table_catalog",
    "f_table_schema",
    "f_table_name",
    "f_geometry_column",
    "styleName",
    "styleQML",
    "styleSLD",
    "description",
    "owner",
    "ui",
    "update_time",
)


def read_study_tables(path: str) -> dict[str, Table]:
    with reading(path):
        Path(path).stat()
    options, tables = QgsVectorLayer.LayerOptions(), {}
    options.loadDefaultStyle = False
    for name in STORED_TABLES:
        layer = QgsVectorLayer(f"{path}|layername={name}", name, "ogr", options)
        if layer.isValid():
            table = filled(blank_table(layer, f"{Path(path).name} ({name})"), layer.getFeatures())
            if next(iter(table.fields), "") == "fid":
                del table.fields["fid"]
                table.rows = [row[1:] for row in table.rows]
            tables[name] = table
    return tables


def _styles_table(tables: dict[str, Table]) -> Table:
    """The table in which QGIS looks for a GeoPackage's styles. Each layer's first is its default."""
    rows = [
        [
            "",
            "",
            name,
            "geom",
            style,
            style_text(style, table.shape_type, table.column),
            "",
            STYLES[style].title(),
            "",
            "",
            None,
            place == 0,
        ]
        for name, table in tables.items()
        for place, style in enumerate(styles_of(name))
    ]
    return Table("layer_styles", {**dict.fromkeys(_STYLE_FIELDS, str), "useAsDefault": bool}, rows)


def write_geopackage(path: str, tables: dict[str, Table]) -> None:
    """Writes the tables and their styles. An earlier file stays whole until all is written."""
    with replacing(path) as draft:
        for name, table in {**tables, "layer_styles": _styles_table(tables)}.items():
            options = QgsVectorFileWriter.SaveVectorOptions()
            options.driverName, options.layerName, options.fileEncoding = "GPKG", name, "UTF-8"
            if draft.exists():
                options.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
            writer = QgsVectorFileWriter.create(str(draft), *layout_of(table), QgsCoordinateTransformContext(), options)
            try:
                if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
                    raise OSError(writer.errorMessage())
                add_features(table, writer, path)
            finally:
                sip.delete(writer)  # Closes the file.
