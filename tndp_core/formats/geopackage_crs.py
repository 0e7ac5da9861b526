"""Gives a GeoPackage the CRS of a layer that comes from another, which is attached as `draft`.

Each file numbers its CRSs for itself, and either may have the extension for WKT 2, which adds columns to their table.
"""

from __future__ import annotations

import sqlite3
import struct
from typing import Any

from .sql import columns_of, create_like_draft, has_table, insert_row, rows_of, run

_TABLE = "gpkg_spatial_ref_sys"
_WKT_2 = "definition_12_063"
_UNDEFINED = "undefined"
"""The standard's word for a definition that is not given. Readers then use the other one."""
_EXTENSION_COLUMNS = {_WKT_2: f"TEXT NOT NULL DEFAULT '{_UNDEFINED}'", "epoch": "DOUBLE"}
_FIRST_OWN_NUMBER = 100000
"""From here on, GDAL numbers the CRSs that have no code of an authority."""


def take_crs(database: sqlite3.Connection, number: int) -> int:
    """Adds the draft's CRS of this number unless the file has it, and returns the number that it has in the file."""
    wanted = next(row for row in rows_of(database, _TABLE, "draft") if row["srs_id"] == number)
    present = rows_of(database, _TABLE)
    if same := [row["srs_id"] for row in present if _identity(row) == _identity(wanted)]:
        return number if number in same else int(same[0])
    taken = [row["srs_id"] for row in present]
    if number in taken:
        number = max(_FIRST_OWN_NUMBER, max(taken) + 1)
    if wanted["definition"] == _UNDEFINED or wanted.get("epoch") is not None:
        _take_extension(database)
    insert_row(database, _TABLE, {_WKT_2: _UNDEFINED, **wanted, "srs_id": number})
    return number


def renumber_shapes(database: sqlite3.Connection, table: str, column: str, number: int) -> None:
    """Puts a CRS's number into the header of each shape of a layer."""

    def renumbered(shape: bytes | None) -> bytes | None:
        if shape is None:
            return None
        is_little_endian = shape[3] & 1
        return shape[:4] + struct.pack("<i" if is_little_endian else ">i", number) + shape[8:]

    database.create_function("renumbered", 1, renumbered)
    run(database, "UPDATE main.{table} SET {column} = renumbered({column})", table=table, column=column)


def _identity(row: dict[str, Any]) -> tuple[object, ...]:
    """Returns what two rows share if they are the same CRS: its authority's code or its definition, and its epoch."""
    authority = row["organization"].upper()
    definition = row.get(_WKT_2, _UNDEFINED) if row["definition"] == _UNDEFINED else row["definition"]
    if authority == "NONE" and definition != _UNDEFINED:
        return definition, row.get("epoch")
    return authority, row["organization_coordsys_id"], row.get("epoch")


def _take_extension(database: sqlite3.Connection) -> None:
    """Gives the file those columns of the extension that only the draft has, and declares them as the draft does."""
    lacking = set(columns_of(database, _TABLE, "draft")) - set(columns_of(database, _TABLE))
    added = [column for column in _EXTENSION_COLUMNS if column in lacking]
    for column in added:
        statement = "ALTER TABLE main.{table} ADD COLUMN {column} " + _EXTENSION_COLUMNS[column]
        run(database, statement, table=_TABLE, column=column)
    if added and has_table(database, "gpkg_extensions", "draft"):
        if not has_table(database, "gpkg_extensions"):
            create_like_draft(database, "gpkg_extensions")
        database.execute("DELETE FROM main.gpkg_extensions WHERE extension_name LIKE 'gpkg_crs_wkt%'")
        for row in rows_of(database, "gpkg_extensions", "draft"):
            if row["table_name"] == _TABLE:
                insert_row(database, "gpkg_extensions", row)
