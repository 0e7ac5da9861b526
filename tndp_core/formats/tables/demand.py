"""The one reader of demand, for Processing and the command line alike."""

from __future__ import annotations

import zipfile
from pathlib import Path
from typing import Any, Union

import numpy as np
import pandas as pd

from ...errors import InputError
from ...language import listed, tr
from ...model.demand_table import DemandTable
from ...model.ids import id_text, match_ids
from ...model.parameters.data import TableParameters
from ...model.vocabulary import meanings
from ..files import PathLike, read_bytes
from ..layers import LAYER_SUFFIXES, read_layer
from .columns import Columns, cell_at, headed_columns, role_of, without_margins
from .grid import Grid, Row, frame_grid, text_grid
from .matrix import as_matrix, read_matrix
from .numbers import clock_hours, looks_numeric, time_window
from .workbooks import workbook_grid

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".ods")
COORDINATES = ("origin_x", "origin_y", "destination_x", "destination_y")
Source = Union[PathLike, pd.DataFrame]
"""A file, or a data frame whose `attrs["name"]` names it in messages."""


def read_grid(source: Source, *, sheet: str | None = None, encoding: str | None = None) -> Grid:
    if isinstance(source, pd.DataFrame):
        return frame_grid(source.attrs.get("name", tr("the table")), source)
    path = Path(str(source).partition("|")[0])
    if path.suffix.lower() in LAYER_SUFFIXES:
        return read_grid(read_layer(source, layer=sheet))
    if path.suffix.lower() in WORKBOOK_SUFFIXES or (path.is_file() and zipfile.is_zipfile(path)):
        return workbook_grid(path, sheet or str(source).partition("|layername=")[2] or None)
    content = read_bytes(path)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(tr("{file} is in Excel's old format. Save it as xlsx or CSV.", file=path.name))
    return text_grid(path.name, content, encoding)


def read_demand_table(
    source: Source, parameters: TableParameters | None = None, *, factors: Source | None = None
) -> DemandTable:
    """Reads trips by pair, survey tickets, boardings by stop, or population and jobs.

    Args:
        source: A text table, a workbook or a layer's file, or a data frame.
        parameters: How to read it. By default, all is detected.
        factors: A table of each line's expansion factor, for tickets.

    Returns:
        The rows as read, with what was dropped and notes on how they were read.

    Raises:
        InputError: The table cannot be read, or could be read in two ways.
    """
    parameters = parameters or TableParameters()
    grid = read_grid(source, sheet=parameters.sheet, encoding=parameters.encoding)
    rows, named = without_margins(grid), _named_columns(parameters)
    kind = parameters.demand_kind
    roles = {role_of(cell) for cell in rows[0].cells}
    if (
        kind in ("auto", "pairs")
        and not named
        and not {"origin", "destination", "trips"} <= roles
        and (matrix := as_matrix(rows))
    ):
        if parameters.time_window or factors is not None:
            raise grid.error(
                None, tr("a matrix has no times or lines. Leave the time window and the expansion factors empty.")
            )
        pairs = read_matrix(grid, matrix, decimal=parameters.decimal, transpose=parameters.transpose)
        return DemandTable(grid.name, "pairs", _summed(pairs), notes=tuple(grid.notes))
    headless = looks_numeric(rows[0].cells[-1]) and not roles & {"origin", "destination", "stop", "population"}
    columns = Columns(grid, None if headless else rows[0], rows if headless else rows[1:], named)
    if kind == "auto":
        kind = _kind_of(columns)
    if kind == "population":
        return _population(columns, parameters)
    if kind == "boardings":
        return _boardings(columns, parameters)
    return _pairs(columns, parameters, factors)


def _named_columns(parameters: TableParameters) -> dict[str, str]:
    named = {
        "origin": parameters.origin_column,
        "destination": parameters.destination_column,
        "trips": parameters.trips_column,
    }
    for item in parameters.columns or ():
        role, _, header = item.partition("=")
        named[role.strip().lower()] = header.strip()
    return {role: header for role, header in named.items() if header is not None}


def _kind_of(columns: Columns) -> str:
    if columns.has("origin", "destination") or columns.has(*COORDINATES):
        return "pairs"
    if columns.has("stop", "boardings"):
        return "boardings"
    return "population" if columns.has("population") else "pairs"


def _summed(pairs: pd.DataFrame) -> pd.DataFrame:
    return pairs.groupby(["origin", "destination"], sort=False, as_index=False)["trips"].sum()


def _ids_of(columns: Columns, role: str) -> str:
    said = meanings(columns.headers[columns.column(role)])
    return "zones" if "zone" in said else "stops" if "stop" in said else ""


def _choose_ends(columns: Columns) -> tuple[str, ...]:
    """Settles the columns that say where trips start and end."""
    if columns.has(*COORDINATES) and not {"origin", "destination"} <= set(columns.chosen):
        return COORDINATES
    if not columns.has("origin") and not columns.has("destination"):
        used = [column for column in range(columns.width) if any(cell_at(row, column) != "" for row in columns.rows)]
        if columns.has("boardings", "alightings"):  # With no stop column, these are each ticket's two stops.
            columns.chosen.update(origin=columns.column("boardings"), destination=columns.column("alightings"))
        elif len(used) == 3 and (not columns.has("trips") or columns.column("trips") == used[2]):
            columns.chosen.update(zip(("origin", "destination", "trips"), used))
    elif len(unexplained := columns.unexplained()) == 1 and columns.width == 3 and columns.has("trips"):
        columns.chosen.setdefault("destination" if columns.has("origin") else "origin", unexplained[0])
    return "origin", "destination"


def _has_counts(columns: Columns, kind: str) -> bool:
    """Whether a column holds trips. If none does, each row is one passenger."""
    if kind == "tickets":
        return "trips" in columns.chosen
    if not columns.has("trips"):
        numeric = [
            column
            for column in columns.unexplained()
            if any(looks_numeric(cell_at(row, column)) for row in columns.rows[:50])
        ]
        if len(numeric) == 1 and columns.width == len(columns.chosen) + 1:
            columns.chosen["trips"] = numeric[0]
        elif numeric or kind == "pairs":
            raise columns.grid.error(
                None,
                tr(
                    "cannot tell which of the columns {columns} holds the trips. Name it (--trips-column), or say that "
                    "each row is one passenger (--demand-kind tickets).",
                    columns=columns.describe(numeric or None),
                ),
            )
    return columns.has("trips")


def _pairs(columns: Columns, parameters: TableParameters, factors: Source | None) -> DemandTable:
    grid, ends = columns.grid, _choose_ends(columns)
    keys = [columns.column(role) for role in ends]
    counted = _has_counts(columns, parameters.demand_kind)
    totals = columns.drop_footers(keys, columns.column("trips") if counted else None)
    if counted:
        trips = _without_unnamed_total(
            columns, keys, columns.counts("trips", columns.numbers(["trips"], parameters.decimal, totals))
        )
    else:
        grid.note(tr("read as survey tickets, one passenger a row."))
        trips = np.ones(len(columns.rows))
    trips = trips * _expansion(columns, factors, parameters)
    inside, dropped, hours = _within_window(columns, trips, parameters.time_window)
    frame = pd.DataFrame(
        {role: columns.measures(role) if ends == COORDINATES else columns.texts(role) for role in ends}
    )
    frame = frame.assign(trips=trips)[inside]
    _note_roles(columns)
    if ends == COORDINATES:
        return DemandTable(grid.name, "coordinates", frame, dropped, hours, notes=tuple(grid.notes))
    if parameters.transpose:
        frame = frame.rename(columns={"origin": "destination", "destination": "origin"})
    return DemandTable(
        grid.name, "pairs", _summed(frame), dropped, hours, _ids_of(columns, "origin"), tuple(grid.notes)
    )


def _without_unnamed_total(columns: Columns, keys: list[int], trips: np.ndarray) -> np.ndarray:
    """Drops a first or last row that lacks an end and holds the sum of the others."""
    for place in (-1, 0):
        row = columns.rows[place]
        if (
            len(trips) > 1
            and any(cell_at(row, key) == "" for key in keys)
            and np.isclose(2 * trips[place], trips.sum(), rtol=1e-4)
        ):
            columns.grid.note(tr("skipped the totals in rows {rows}.", rows=columns.rows.pop(place).number))
            return np.delete(trips, place)
    return trips


def _expansion(columns: Columns, factors: Source | None, parameters: TableParameters) -> Any:
    """How many passengers each counted one stands for."""
    if factors is not None:
        by_line = _read_factors(factors, parameters)
        lines = columns.texts("line")
        matched = match_ids(lines, by_line, columns.grid.name)
        if missing := sorted(set(lines) - set(matched)):
            raise columns.grid.error(
                None,
                tr(
                    "the expansion factors have no line {lines}. Add a row for each.",
                    lines=listed(f'"{line}"' for line in missing),
                ),
            )
        return np.array([by_line[matched[line]] for line in lines])
    return _factors(columns, parameters.decimal) if columns.has("factor") else 1.0


def _factors(columns: Columns, decimal: str) -> np.ndarray:
    factors = columns.counts("factor", columns.numbers(["factor"], decimal))
    if not factors.all():
        raise columns.grid.error(
            columns.rows[int(factors.argmin())], tr("the expansion factor is blank or zero. Give one above zero.")
        )
    return factors


def _read_factors(source: Source, parameters: TableParameters) -> dict[str, float]:
    columns = headed_columns(read_grid(source, encoding=parameters.encoding), {})
    if columns.width == 2 and not columns.has("line", "factor"):
        line = 1 if role_of(columns.headers[1]) == "line" or role_of(columns.headers[0]) == "factor" else 0
        columns.chosen.update(line=line, factor=1 - line)
    columns.drop_footers([columns.column("line")], columns.column("factor"))
    by_line: dict[str, float] = {}
    for row, line_id, factor in zip(columns.rows, columns.texts("line"), _factors(columns, parameters.decimal)):
        if by_line.setdefault(line_id, factor) != factor:
            raise columns.grid.error(row, tr("line {line} has two different factors. Keep one.", line=line_id))
    return by_line


def _within_window(
    columns: Columns, trips: np.ndarray, window: str | None
) -> tuple[np.ndarray, dict[str, float], float | None]:
    """Which rows lie in the time window, the trips of the others, and the window's length."""
    if window is None:
        return np.ones(len(trips), bool), {}, None
    start, end = time_window(window)
    hours = np.array([_hours(columns, row) for row in columns.rows])
    inside = (hours - start + 1e-9) % 24 < end - start
    dropped = {"no_time": trips[np.isnan(hours)].sum(), "outside_time_window": trips[~inside & ~np.isnan(hours)].sum()}
    return inside, {reason: float(count) for reason, count in dropped.items() if count}, end - start


def _hours(columns: Columns, row: Row) -> float:
    cell = cell_at(row, columns.column("time"))
    hours = np.nan if cell == "" else clock_hours(cell)
    if hours is None:
        raise columns.grid.error(row, tr('"{value}" is not a time. Write it as 07:30.', value=id_text(cell)))
    return hours


def _note_roles(columns: Columns) -> None:
    roles = ", ".join(f"{role} = {columns.title(column)}" for role, column in columns.chosen.items())
    columns.grid.note(tr("columns used: {roles}.", roles=roles))


def _boardings(columns: Columns, parameters: TableParameters) -> DemandTable:
    counts = ["boardings", "alightings"] if columns.has("alightings") else ["boardings"]
    totals = columns.drop_footers([columns.column("stop")], columns.column("boardings"))
    numbers = columns.numbers(counts, parameters.decimal, totals)
    frame = pd.DataFrame({role: columns.texts(role) for role in ("stop", "line", "direction") if columns.has(role)})
    for role in counts:
        frame[role] = columns.counts(role, numbers)
    if columns.has("order"):
        frame["order"] = columns.measures("order")
        if frame["order"].isna().any():
            raise columns.grid.error(
                columns.rows[frame["order"].isna().argmax()], tr("the stop's order is blank. Fill it in.")
            )
    inside, dropped, hours = _within_window(columns, frame["boardings"].to_numpy(), parameters.time_window)
    _note_roles(columns)
    return DemandTable(
        columns.grid.name,
        "boardings",
        frame[inside],
        dropped,
        hours,
        _ids_of(columns, "stop"),
        tuple(columns.grid.notes),
    )


def _population(columns: Columns, parameters: TableParameters) -> DemandTable:
    grid = columns.grid
    counts = ["population", "jobs"] if columns.has("jobs") else ["population"]
    columns.drop_footers([], columns.column("population"))
    numbers = columns.numbers(counts, parameters.decimal)
    frame = pd.DataFrame({role: columns.counts(role, numbers) for role in counts})
    if grid.geometry is not None:
        import geopandas

        frame = geopandas.GeoDataFrame(frame, geometry=grid.geometry.values[[row.number - 2 for row in columns.rows]])
    else:
        frame["x"], frame["y"] = columns.measures("x"), columns.measures("y")
    _note_roles(columns)
    return DemandTable(grid.name, "population", frame, notes=tuple(grid.notes))
