"""How many passengers each counted one stands for."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...language import listed, tr
from ...model.ids import match_ids
from ...model.parameters.data import TableParameters
from ...model.vocabulary import meanings
from .columns import Columns, headed_columns
from .roles import BUSES
from .sources import Source, read_grid


def expansion(columns: Columns, factors: Source | None, parameters: TableParameters) -> Any:
    """A factor for each row, or one for all. `factors` is a table of them by line."""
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
    if "factor" not in columns.chosen:
        counted = "trips" in columns.chosen
        if counted and "expanded" in meanings(columns.headers[columns.chosen["trips"]]):
            return 1.0
        # A survey of one bus a line is expanded by the line's buses. Beside a count of passengers, they are only buses.
        if not counted and columns.has("line"):
            _expand_by_buses(columns)
    return _factors(columns, parameters.decimal) if columns.has("factor") else 1.0


def _expand_by_buses(columns: Columns) -> None:
    if not columns.has("factor") and "factor" not in columns.absent and columns.has(BUSES):
        columns.chosen["factor"] = columns.candidates(BUSES)[0]


def _factors(columns: Columns, decimal: str) -> np.ndarray:
    factors = columns.counts("factor", columns.numbers(["factor"], decimal))
    if not factors.all():
        raise columns.grid.error(
            columns.rows[int(factors.argmin())], tr("the expansion factor is blank or zero. Give one above zero.")
        )
    return factors


def _read_factors(source: Source, parameters: TableParameters) -> dict[str, float]:
    columns = headed_columns(read_grid(source, encoding=parameters.encoding), {})
    _expand_by_buses(columns)
    if columns.width == 2 and not columns.has("line", "factor"):
        line = 1 if columns.suggested[1] == "line" or columns.suggested[0] in ("factor", BUSES) else 0
        columns.chosen.update(line=line, factor=1 - line)
    if len(columns.candidates("line")) > 1 or not columns.has("line", "factor"):
        raise columns.grid.error(None, tr("cannot tell the lines from the factors. Name the columns line and factor."))
    columns.drop_footers([columns.column("line")], columns.column("factor"))
    by_line: dict[str, float] = {}
    for row, line_id, factor in zip(columns.rows, columns.texts("line"), _factors(columns, parameters.decimal)):
        if by_line.setdefault(line_id, factor) != factor:
            raise columns.grid.error(row, tr("line {line} has two different factors. Keep one.", line=line_id))
    return by_line
