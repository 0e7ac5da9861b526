"""Changes some tables of a GeoPackage, all or none, and leaves the others alone.

GDAL writes the new tables to a draft, and one SQLite transaction moves them in. A GeoPackage that exists is never
replaced as a file: Windows refuses that while QGIS shows one of its layers, and on Linux QGIS's write-ahead log would
outlive the file that it belongs to.

Names in SQL are quoted by `_quoted`, and values are bound.
"""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from ..language import tr
from .files import PathLike, connect, drafts_of, is_database, unwritable

_REGISTERS = ("gpkg_contents", "gpkg_geometry_columns", "gpkg_extensions", "gpkg_ogr_contents")
"""The GeoPackage's own tables that have rows about each of the others."""
_ANNOTATIONS = ("gpkg_data_columns", "gpkg_metadata_reference")
STYLES_TABLE = "layer_styles"
Frames = Mapping[str, Any]
Change = Callable[[sqlite3.Connection], None]


class LayerAccess(NamedTuple):
    """How layers get in and out of a GeoPackage: through pyogrio, or inside QGIS through QGIS."""

    read: Callable[[Path, Collection[str]], dict[str, Any]]
    """Gives those of the named layers that the file has."""
    write: Callable[[Path, Frames], None]
    """Writes a new file."""


@contextmanager
def transaction(path: Path, draft: Path | None = None, seconds: float | None = None) -> Iterator[sqlite3.Connection]:
    """Keeps other writers out, and commits unless the block raises. The file `draft` is attached by that name."""
    try:
        with connect(path, seconds) as database:
            if draft is not None:
                database.execute("ATTACH ? AS draft", [str(draft)])
                # With two journals on disk, SQLite ties them together by a third file, which it names by its full
                # path. If the folder were renamed after a crash, it would miss that file and not undo the damage.
                database.execute("PRAGMA draft.journal_mode = MEMORY")
            database.execute("BEGIN IMMEDIATE")
            yield database
            database.execute("COMMIT")
    except sqlite3.Error as error:
        raise unwritable(path, error) from None


def has_table(database: sqlite3.Connection, name: str, schema: str = "main") -> bool:
    return bool(database.execute("SELECT 1 FROM pragma_table_info(?, ?)", [name, schema]).fetchone())


def is_geopackage(path: Path) -> bool:
    if not is_database(path):
        return False
    try:
        with connect(path) as database:
            return has_table(database, "gpkg_contents")
    except sqlite3.Error as error:
        raise unwritable(path, error) from None


def write_tables(
    path: PathLike, tables: Frames, access: LayerAccess, *, drop: Collection[str] = (), also: Change | None = None
) -> None:
    """Puts tables into a GeoPackage in place of those of the same names, or makes a new one of them.

    In an existing one, the tables in `drop` go, and `also` runs first in the same transaction.
    """
    target = Path(path)
    with drafts_of([target]) as (draft,):
        if tables:
            access.write(draft, tables)
        if not is_geopackage(target):
            os.replace(draft, target)
            return
        with transaction(target, draft if tables else None) as database:
            if also is not None:
                also(database)
            for name in (*drop, *tables):
                _drop_table(database, name)
            for name in tables:
                _take_table(database, name)
            if tables and has_table(database, STYLES_TABLE, "draft"):
                _take_styles(database)


def copy_geopackage(source: Path, target: Path) -> None:
    """Makes `target` a copy of `source` as it stands, even while other programs have either open."""

    def give_up_if_locked(status: int, *_: int) -> None:
        if status in (5, 6):  # SQLITE_BUSY and SQLITE_LOCKED, on which Python would try again for ever.
            raise sqlite3.OperationalError("database is locked")

    with drafts_of([target]) as (draft,):
        into = target if is_database(target) else draft
        try:
            with connect(source) as original, connect(into) as copy:
                original.backup(copy, progress=give_up_if_locked)
        except sqlite3.Error as error:
            raise unwritable(target, error) from None
        if into == draft:
            os.replace(draft, target)


def _quoted(name: str) -> str:
    return '"{}"'.format(name.replace('"', '""'))


def _run(database: sqlite3.Connection, statement: str, *values: object, **names: str) -> sqlite3.Cursor:
    return database.execute(statement.format(**{key: _quoted(name) for key, name in names.items()}), values)


def _index_of(database: sqlite3.Connection, name: str, schema: str) -> str | None:
    """The table that holds a layer's spatial index, if it has one."""
    if not has_table(database, "gpkg_geometry_columns", schema):
        return None
    query = "SELECT column_name FROM {schema}.gpkg_geometry_columns WHERE lower(table_name) = lower(?)"
    indexes = [f"rtree_{name}_{column}" for (column,) in _run(database, query, name, schema=schema).fetchall()]
    return next((index for index in indexes if has_table(database, index, schema)), None)


def _drop_table(database: sqlite3.Connection, name: str) -> None:
    for table in filter(None, (name, _index_of(database, name, "main"))):
        _run(database, "DROP TABLE IF EXISTS main.{table}", table=table)
    for register in (*_REGISTERS, *_ANNOTATIONS):
        if has_table(database, register):
            _run(database, "DELETE FROM main.{register} WHERE lower(table_name) = lower(?)", name, register=register)
    if has_table(database, STYLES_TABLE):
        # QGIS stores an SLD with every style that a user saves, and the plugin never does.
        database.execute("DELETE FROM main.layer_styles WHERE f_table_name = ? AND styleSLD = ''", [name])


def _create_like_draft(database: sqlite3.Connection, name: str, kind: str = "table") -> None:
    query = "SELECT sql FROM draft.sqlite_master WHERE tbl_name = ? AND type = ? AND sql IS NOT NULL"
    for (statement,) in database.execute(query, [name, kind]).fetchall():
        database.execute(statement)


def _take_table(database: sqlite3.Connection, name: str) -> None:
    for table in filter(None, (name, _index_of(database, name, "draft"))):
        _create_like_draft(database, table)
        _run(database, "INSERT INTO main.{table} SELECT * FROM draft.{table}", table=table)
    _create_like_draft(database, name, "trigger")  # After the rows, since they call functions that only GDAL has.
    _take_crs(database, name)
    for register in _REGISTERS:
        if has_table(database, register, "draft"):
            if not has_table(database, register):
                _create_like_draft(database, register)
            statement = "INSERT INTO main.{register} SELECT * FROM draft.{register} WHERE table_name = ?"
            _run(database, statement, name, register=register)


def _take_crs(database: sqlite3.Connection, name: str) -> None:
    query = (
        "SELECT srs_id, srs_name, organization, organization_coordsys_id, definition "
        "FROM {schema}.gpkg_spatial_ref_sys WHERE srs_id IN "
        "(SELECT srs_id FROM draft.gpkg_geometry_columns WHERE table_name = ?)"
    )
    new, old = (_run(database, query, name, schema=schema).fetchone() for schema in ("draft", "main"))
    if new is not None and old is None:
        statement = (
            "INSERT INTO main.gpkg_spatial_ref_sys (srs_id, srs_name, organization, organization_coordsys_id, "
            "definition) VALUES (?, ?, ?, ?, ?)"
        )
        database.execute(statement, new)
    elif new is not None and (new[2:] != old[2:] if new[2].upper() == "NONE" else new[2:4] != old[2:4]):
        raise sqlite3.IntegrityError(tr("it has another CRS under the number {number}", number=str(new[0])))


def _take_styles(database: sqlite3.Connection) -> None:
    """A style that the user made a layer's default stays so."""
    if not has_table(database, STYLES_TABLE):
        _take_table(database, STYLES_TABLE)
        return
    database.execute(
        "INSERT INTO main.layer_styles (f_table_catalog, f_table_schema, f_table_name, f_geometry_column, styleName, "
        "styleQML, styleSLD, description, useAsDefault) "
        "SELECT f_table_catalog, f_table_schema, f_table_name, f_geometry_column, styleName, styleQML, styleSLD, "
        "description, useAsDefault AND f_table_name NOT IN (SELECT f_table_name FROM main.layer_styles WHERE "
        "useAsDefault AND f_table_name IS NOT NULL) FROM draft.layer_styles"
    )
