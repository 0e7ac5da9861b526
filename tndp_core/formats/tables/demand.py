"""The one reader of demand, for the dock, Processing and the command line alike."""

from __future__ import annotations

from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd

from ...errors import InputError, UnclearError
from ...language import tr
from ...model.demand_table import DemandTable
from ...model.ids import id_text
from ...model.parameters.data import TableParameters
from ...model.vocabulary import meanings, terms_of
from .columns import Columns, cell_at, without_margins
from .counting import choose_count
from .days import count_of_the_day, day_labels, offered_days, studied_days
from .expansion import expansion
from .grid import Grid, Row
from .layouts import choose_ends, kind_of, stop_column
from .matrix import as_matrix, read_matrix
from .numbers import looks_numeric
from .roles import COORDINATES, role_of
from .sources import Source, read_grid
from .times import Moment, read_moments, time_window, written_moment


def read_demand_table(
    source: Source, parameters: TableParameters | None = None, *, factors: Source | None = None
) -> DemandTable:
    """Reads trips by pair, survey tickets, boardings by stop, or population and jobs.

    Args:
        source: A text table, a workbook, a model's matrix, GTFS-ride or a layer's file, or a data frame.
        parameters: How to read it. By default, all is detected.
        factors: A table of each line's expansion factor, for tickets.

    Returns:
        The rows as read, with what was dropped and notes on how they were read.

    Raises:
        InputError: The table cannot be read, or could be read in two ways.
    """
    parameters = parameters or TableParameters()
    grid = read_grid(source, sheet=parameters.sheet, encoding=parameters.encoding)
    return replace(DemandReader(grid, parameters, factors).table(), parameters=asdict(parameters))


class DemandReader:
    """One reading of a grid. What it has settled stays to be seen, also when it has raised a question."""

    def __init__(self, grid: Grid, parameters: TableParameters, factors: Source | None = None) -> None:
        self.grid, self.parameters, self._factors = grid, parameters, factors
        self.rows, self.kind = without_margins(grid), parameters.demand_kind
        self.columns: Columns | None = None
        """None for a matrix."""
        self.days: list[str] = []
        """The days that can be chosen."""

    def table(self) -> DemandTable:
        rows, named = self.rows, self.parameters.named_columns
        roles = {role_of(cell) for cell in rows[0].cells}
        could_be_matrix = (
            self.kind in ("auto", "pairs") and not named and not {"origin", "destination", "trips"} <= roles
        )
        if could_be_matrix and (matrix := as_matrix(rows)):
            return self._matrix(matrix)
        headless = looks_numeric(rows[0].cells[-1]) and not roles & {"origin", "destination", "stop", "population"}
        columns = self.columns = Columns(
            self.grid, None if headless else rows[0], rows if headless else rows[1:], named
        )
        if self.kind == "auto":
            self.kind = kind_of(columns)
        return {"population": self._population, "boardings": self._boardings}.get(self.kind, self._pairs)(columns)

    def _matrix(self, rows: list[Row]) -> DemandTable:
        grid, parameters, self.kind = self.grid, self.parameters, "pairs"
        if parameters.time_window or self._factors is not None:
            raise grid.error(
                None, tr("a matrix has no times or lines. Leave the time window and the expansion factors empty.")
            )
        pairs = read_matrix(grid, rows, decimal=parameters.decimal, transpose=parameters.transpose)
        return DemandTable(grid.name, "pairs", _summed(pairs), notes=tuple(grid.notes), guessed=self._unlabelled(True))

    def _unlabelled(self, unlabelled: bool) -> frozenset[str]:
        """The trips count as guessed where nothing says that the figures are trips."""
        return frozenset({"trips"} if unlabelled and self.parameters.demand_kind == "auto" else ())

    def _pairs(self, columns: Columns) -> DemandTable:
        grid, parameters, ends = self.grid, self.parameters, choose_ends(columns, self.parameters.demand_kind)
        keys = [columns.column(role) for role in ends]
        counted = choose_count(columns, "trips", parameters)
        totals = columns.drop_footers(keys, columns.column("trips") if counted else None)
        if counted:
            trips = columns.counts("trips", columns.numbers(["trips"], parameters.decimal, totals))
            trips = _without_unnamed_total(columns, keys, trips)
        else:
            self.kind, trips = "tickets", np.ones(len(columns.rows))
            grid.note(tr("read as survey tickets, one passenger a row."))
        frame = pd.DataFrame(
            {role: columns.measures(role) if ends == COORDINATES else columns.texts(role) for role in ends}
        )
        if counted and ends != COORDINATES:
            frame["origin"] = _filled_down(grid, frame["origin"], frame["destination"])
        frame["trips"] = trips * expansion(columns, self._factors, parameters)
        frame, details = self._in_the_period(columns, frame, ["trips"])
        if ends == COORDINATES:
            return DemandTable(grid.name, "coordinates", frame, **details)
        if parameters.transpose:
            frame = frame.rename(columns={"origin": "destination", "destination": "origin"})
        return DemandTable(grid.name, "pairs", _summed(frame), ids_of=_ids_of(columns, "origin"), **details)

    def _boardings(self, columns: Columns) -> DemandTable:
        stop, parameters = stop_column(columns), self.parameters
        counted = choose_count(columns, "boardings", parameters)
        counts = ["boardings", "alightings"] if counted and _choose_alightings(columns, parameters) else ["boardings"]
        totals = columns.drop_footers([stop], columns.column("boardings") if counted else None)
        frame = pd.DataFrame({role: columns.texts(role) for role in ("stop", "line", "direction") if columns.has(role)})
        if counted:
            numbers = columns.numbers(counts, parameters.decimal, totals)
            frame = frame.assign(**{role: columns.counts(role, numbers) for role in counts})
        else:
            frame["boardings"] = 1.0
            self.grid.note(tr("read as taps, one boarding a row."))
        if columns.has("order"):
            frame["order"] = columns.measures("order")
            if frame["order"].isna().any():
                raise self.grid.error(
                    columns.rows[frame["order"].isna().argmax()], tr("the stop's order is blank. Fill in the cell.")
                )
            if columns.has("run"):
                frame["run"] = columns.texts("run")
        frame, details = self._in_the_period(columns, frame, counts)
        return DemandTable(self.grid.name, "boardings", frame, ids_of=_ids_of(columns, "stop"), **details)

    def _population(self, columns: Columns) -> DemandTable:
        grid = self.grid
        counts = ["population", "jobs"] if columns.has("jobs") else ["population"]
        columns.drop_footers([], columns.column("population"))
        numbers = columns.numbers(counts, self.parameters.decimal)
        frame = pd.DataFrame({role: columns.counts(role, numbers) for role in counts})
        if grid.geometry is not None:
            import geopandas

            shapes = grid.geometry.values[[row.number - 2 for row in columns.rows]]
            frame = geopandas.GeoDataFrame(frame, geometry=shapes)
        else:
            frame["x"], frame["y"] = columns.measures("x"), columns.measures("y")
        _note_roles(columns)
        return DemandTable(grid.name, "population", frame, notes=tuple(grid.notes))

    def _moments(self, columns: Columns) -> list[Moment | None]:
        """Each row's time. With no window, times serve only to tell days apart, and need not all be readable."""
        needed = self.parameters.time_window or "time" in columns.chosen
        for column in [columns.column("time")] if needed else columns.candidates("time")[:1]:
            cells = columns.cells(column)
            try:
                return read_moments(self.grid, columns.rows, cells, columns.headers[column], self.parameters)
            except InputError as error:
                if needed or (isinstance(error, UnclearError) and error.setting == "time_shift"):
                    raise
                return [written_moment(id_text(cell)) for cell in cells]
        return [None] * len(columns.rows)

    def _in_the_period(self, columns: Columns, frame: pd.DataFrame, counts: list[str]) -> tuple[pd.DataFrame, Any]:
        """The rows of the day and the time window, and what else the DemandTable is to say."""
        grid, parameters, trips = self.grid, self.parameters, frame[counts[0]].to_numpy()
        moments = self._moments(columns)
        labels = day_labels(columns, moments)
        self.days = offered_days(labels)
        hours = pd.Series([moment.hours if moment else np.nan for moment in moments], dtype=float)
        if "run" in frame:  # A bus's run is kept whole, by the time at which it leaves.
            frame["run"] = [" ".join(parts) for parts in zip(frame["run"], *labels)]
            hours = hours.groupby(frame["run"]).transform("min")
        asked = replace(parameters, day=None) if columns.days_in_headers and not self.days else parameters
        days = studied_days(grid, labels, trips, asked)
        kept, share = days.kept.copy(), trips * days.kept / days.divisor
        dropped, window = {"other_days": trips.sum() - share.sum()}, grid.hours
        if parameters.time_window:
            start, end = time_window(parameters.time_window)
            inside, timeless = ((hours - start + 1e-9) % 24 < end - start).to_numpy(), hours.isna().to_numpy()
            dropped |= {"no_time": share[timeless].sum(), "outside_time_window": share[~inside & ~timeless].sum()}
            kept, window = kept & inside, end - start
        _note_roles(columns)
        frame[counts] /= days.divisor
        return frame[kept], {
            "dropped": {reason: float(count) for reason, count in dropped.items() if count > 1e-9 * trips.sum()},
            "window_hours": window,
            "notes": tuple(grid.notes),
            "days": days.divisor,
            "unasked_mean": days.unasked,
            "hours_of_day": window or ((hours // 1).nunique() or None),
            "guessed": frozenset(columns.guessed) | self._unlabelled(grid.unlabelled),
        }


def _summed(pairs: pd.DataFrame) -> pd.DataFrame:
    return pairs.groupby(["origin", "destination"], sort=False, as_index=False)["trips"].sum()


def _ids_of(columns: Columns, role: str) -> str:
    said = meanings(columns.headers[columns.column(role)])
    return "zones" if "zone" in said else "stops" if "stop" in said else ""


def _choose_alightings(columns: Columns, parameters: TableParameters) -> bool:
    """Of several, those that go with the boardings, as "Sat off" does with "Sat on"."""

    def qualifiers(column: int) -> list[str]:
        return [term for term in terms_of(columns.headers[column]) if not meanings(term) & {"boardings", "alightings"}]

    candidates = [column for column in columns.candidates("alightings") if any(columns.cells(column))]
    twins = [column for column in candidates if qualifiers(column) == qualifiers(columns.column("boardings"))]
    if len(twins) == 1:
        columns.chosen.setdefault("alightings", twins[0])
    count_of_the_day(columns, "alightings", candidates, parameters)
    return "alightings" in columns.chosen or bool(candidates)


def _filled_down(grid: Grid, origins: pd.Series, destinations: pd.Series) -> pd.Series:
    """A pivot table, or a sheet with merged cells that was saved as text, names each origin in its first row only."""
    blank = origins == ""
    if blank.iloc[0] or blank.mean() < 0.3 or origins[~blank].duplicated().any() or (destinations == "").any():
        return origins
    grid.note(tr("a row with no origin has that of the row above."))
    return origins[~blank].reindex(origins.index, method="ffill")


def _without_unnamed_total(columns: Columns, keys: list[int], trips: np.ndarray) -> np.ndarray:
    """Drops a first or last row that lacks an end and holds the sum of the others."""
    for place in (-1, 0):
        row = columns.rows[place]
        if (
            len(trips) > 1
            and any(id_text(cell_at(row, key)) == "" for key in keys)
            and (len(trips) > 2 or cell_at(row, keys[-1]) == "")
            and np.isclose(2 * trips[place], trips.sum(), rtol=1e-4)
        ):
            columns.grid.note(tr("skipped the totals in rows {rows}.", rows=columns.rows.pop(place).number))
            return np.delete(trips, place)
    return trips


def _note_roles(columns: Columns) -> None:
    roles = ", ".join(f"{role} = {columns.title(column)}" for role, column in columns.chosen.items())
    columns.grid.note(tr("columns used: {roles}.", roles=roles))
