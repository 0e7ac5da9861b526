"""Reads boardings that were counted by line or by stop."""

from __future__ import annotations

import pandas as pd

from ...errors import InputError, UnclearError
from ...language import listed, tr
from .columns import Columns, headed_columns
from .sources import Source, read_grid


def read_counts(source: Source) -> pd.DataFrame:
    """Returns rows of `boardings` with their `line`, their `stop` or both. Its `attrs` have a `name` and `notes`."""
    try:
        grid = read_grid(source)
        columns = headed_columns(grid, {})
        keys = [role for role in ("line", "stop") if columns.has(role)]
        counted = _counted_column(columns, keys)
        columns.drop_footers([columns.column(role) for role in keys], counted)
        boardings = columns.counts("boardings", columns.numbers(["boardings"], "auto"))
    except UnclearError as question:  # The parameters that would answer are the demand's.
        remedy = tr("Save the counts alone, as CSV in UTF-8, with plain numbers and one column for each thing.")
        raise InputError(f"{remedy} {question.plain.partition('. ')[2]}") from None
    rows = pd.DataFrame({**{role: columns.texts(role) for role in keys}, "boardings": boardings})
    notes = list(grid.notes)
    if blank := [place for place, text in enumerate(columns.texts("boardings")) if not text]:
        text = tr(
            "{file}: {names} have no number, and are taken as not counted.",
            file=grid.name,
            names=listed(rows[keys[-1]][blank], 10),
        )
        notes.append(text)
    rows = rows.drop(blank)
    rows.attrs = {"name": grid.name, "notes": tuple(notes)}
    return rows


def _counted_column(columns: Columns, keys: list[str]) -> int:
    """A table of two columns needs to name only the first."""
    taken = [columns.column(role) for role in keys]
    others = [column for column in columns.used() if column not in taken]
    found = columns.candidates("boardings") or columns.candidates("trips") or others
    if not keys or len(found) != 1:
        text = tr("cannot tell what was counted where. Name one column line or stop, and one boardings.")
        raise columns.grid.error(None, text)
    columns.chosen["boardings"] = found[0]
    return found[0]
