"""Finds a table's header, and which column plays which role."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping

import numpy as np

from ...language import listed, tr
from ...model.ids import id_text
from ...model.vocabulary import meanings, means_total
from .grid import Cell, Grid, Row
from .numbers import Numbers, looks_numeric

ROLES = (
    "origin",
    "destination",
    "trips",
    "line",
    "direction",
    "time",
    "factor",
    "stop",
    "order",
    "boardings",
    "alightings",
    "population",
    "jobs",
    "x",
    "y",
    "origin_x",
    "origin_y",
    "destination_x",
    "destination_y",
)


def filled(row: Row) -> int:
    return sum(cell != "" for cell in row.cells)


def cell_at(row: Row, column: int) -> Cell:
    return row.cells[column] if column < len(row.cells) else ""


def without_margins(grid: Grid) -> list[Row]:
    """The rows from the header on, without titles above them or blank columns to their left."""
    rows = [row for row in grid.rows if not str(row.cells[0]).startswith("# ")] or grid.rows
    usual = Counter(map(filled, rows[:500])).most_common()
    width = max(count for count, times in usual if times >= usual[0][1] / 2)
    start = 0
    while start < min(len(rows) - 1, 30) and _is_title(rows[start], rows[start + 1], width):
        start += 1
    if start:
        grid.note(tr("skipped the title above row {row}.", row=rows[start].number))
    rows = rows[start:]
    indent = min(next(column for column, cell in enumerate(row.cells) if cell != "") for row in rows)
    return [Row(row.number, row.cells[indent:]) for row in rows] if indent else rows


def _is_title(row: Row, following: Row, width: int) -> bool:
    if filled(row) == 1:
        return width > 1
    wordy = not all(looks_numeric(cell) for cell in row.cells if cell != "")
    corner_blank = row.cells[0] == "" and filled(row) >= len(following.cells) - 1
    if not wordy or corner_blank:
        return False
    if _is_header(row):
        return 2 * filled(row) < filled(following)
    return _is_header(following) or filled(row) < max(filled(following), width) - 1


def _is_header(row: Row) -> bool:
    return len({role_of(cell) for cell in row.cells} - {""}) >= 2


def role_of(header: Cell) -> str:
    """The role that a header suggests, or the empty text."""
    said = meanings(header)
    end = next((end for end in ("origin", "destination") if end in said), "")
    if {"origin", "destination"} <= said:
        return "trips" if "trips" in said else ""
    if not end and said & {"stop", "zone", "x", "y", "time"}:
        end = "origin" if "boardings" in said else "destination" if "alightings" in said else ""
    if axis := next((axis for axis in "xy" if axis in said), ""):
        return f"{end}_{axis}" if end else axis
    if "time" in said and not said & {"trips", "stop"}:
        return "time" if end != "destination" else ""
    if end:
        return end
    for role in ("order", "boardings", "alightings", "population", "jobs", "factor", "direction", "line", "stop"):
        if role in said:
            return role
    return "trips" if "trips" in said and not said & {"id", "name"} else "stop" if "zone" in said else ""


class Columns:
    """A table of one record a row."""

    def __init__(self, grid: Grid, header: Row | None, rows: list[Row], named: Mapping[str, str]) -> None:
        self.grid, self.rows = grid, rows
        self.width = len(header.cells) if header else len(rows[0].cells)
        self.headers = [id_text(cell) for cell in header.cells] if header else [""] * self.width
        if header:
            self.rows = [row for row in rows if row.cells != header.cells]  # Files pasted together repeat it.
        self.chosen = {role: self._named(role, name) for role, name in named.items()}
        self._suggested = [role_of(text) for text in self.headers]

    def _named(self, role: str, name: str) -> int:
        if role not in ROLES:
            raise self.grid.error(
                None,
                tr(
                    '"{role}" is not a role that a column can have. Use one of {roles}.',
                    role=role,
                    roles=", ".join(ROLES),
                ),
            )
        folded = [text.casefold() for text in self.headers]
        if name.strip().casefold() in folded:
            return folded.index(name.strip().casefold())
        if name.isdecimal() and 1 <= int(name) <= self.width:
            return int(name) - 1
        raise self.grid.error(
            None, tr('there is no column "{name}". Choose one of {columns}.', name=name, columns=self.describe())
        )

    def describe(self, columns: Iterable[int] | None = None) -> str:
        return listed((self.title(column) for column in (range(self.width) if columns is None else columns)), 20)

    def title(self, column: int) -> str:
        return f'"{self.headers[column]}"' if self.headers[column] else str(column + 1)

    def has(self, *roles: str) -> bool:
        return all(role in self.chosen or self._candidates(role) for role in roles)

    def _candidates(self, role: str) -> list[int]:
        return [
            column for column, said in enumerate(self._suggested) if said == role and column not in self.chosen.values()
        ]

    def column(self, role: str) -> int:
        if role not in self.chosen:
            candidates = self._candidates(role)
            if len(candidates) > 1 and role in ("origin", "destination", "stop", "line"):
                candidates = [
                    column for column in candidates if "name" not in meanings(self.headers[column])
                ] or candidates
                candidates = [column for column in candidates if "id" in meanings(self.headers[column])] or candidates
            if len(candidates) != 1:
                option = f"--{role}-column" if role in ROLES[:3] else f"--columns {role}=NAME"
                raise self.grid.error(
                    None,
                    tr(
                        "cannot tell which of the columns {columns} holds the {role}. Name it ({option}).",
                        columns=self.describe(candidates or None),
                        role=role,
                        option=option,
                    ),
                )
            self.chosen[role] = candidates[0]
        return self.chosen[role]

    def unexplained(self) -> list[int]:
        """Columns that hold something and whose header says nothing."""
        taken = set(self.chosen.values())
        return [
            column
            for column, text in enumerate(self.headers)
            if column not in taken and not meanings(text) and any(cell_at(row, column) != "" for row in self.rows)
        ]

    def drop_footers(self, keys: list[int], value: int | None) -> list[Row]:
        """Takes out the notes under the table and the total rows, and returns the totals."""
        while (
            len(self.rows) > 1
            and filled(self.rows[-1]) == 1 < len(keys) + (0 if value is None else 1)
            and self._is_remark(self.rows[-1], keys)
        ):
            self.grid.note(tr("skipped the remark in row {row}.", row=self.rows.pop().number))
        labels = {text for row in self.rows for text in row.cells[: max(keys, default=0) + 1] if isinstance(text, str)}
        names = {text for text in labels if means_total(text)}
        totals = (
            [row for row in self.rows if not names.isdisjoint(row.cells[: max(keys, default=0) + 1])] if names else []
        )
        if totals:
            numbers = {row.number for row in totals}
            self.rows = [row for row in self.rows if row.number not in numbers]
            self.grid.note(tr("skipped the totals in rows {rows}.", rows=listed(sorted(numbers))))
        for row in self.rows:
            if len(row.cells) > self.width:
                raise self.grid.error(
                    row,
                    tr("there are more cells than columns. If a value holds the delimiter, put it in quotation marks."),
                )
        if not self.rows:
            raise self.grid.error(
                None, tr("there are no rows under the header. Choose a file or sheet that holds the table.")
            )
        return totals

    def _is_remark(self, last: Row, keys: list[int]) -> bool:
        text = last.cells[-1]
        return not looks_numeric(text) and not any(cell_at(row, key) == text for row in self.rows[:-1] for key in keys)

    def texts(self, role: str) -> list[str]:
        column = self.column(role)
        return [id_text(cell_at(row, column)).lstrip("'") for row in self.rows]

    def numbers(self, roles: Iterable[str], decimal: str, besides: Iterable[Row] = ()) -> Numbers:
        columns = [self.column(role) for role in roles]
        return Numbers(
            self.grid, ((row, cell_at(row, column)) for row in (*self.rows, *besides) for column in columns), decimal
        )

    def counts(self, role: str, numbers: Numbers) -> np.ndarray:
        column = self.column(role)
        title = self.title(column)
        return np.array([numbers.count(row, cell_at(row, column), title) for row in self.rows])

    def measures(self, role: str) -> np.ndarray:
        """Numbers that never have a thousands separator, such as coordinates; NaN where blank."""
        column = self.column(role)
        cells = [cell_at(row, column) for row in self.rows]
        numbers = Numbers(self.grid, (), "comma" if any("," in str(cell) for cell in cells) else "point")
        return np.array(
            [
                np.nan if cell == "" else numbers.number(row, cell, self.title(column))
                for row, cell in zip(self.rows, cells)
            ]
        )


def headed_columns(grid: Grid, named: Mapping[str, str]) -> Columns:
    rows = without_margins(grid)
    return Columns(grid, rows[0], rows[1:], named)
