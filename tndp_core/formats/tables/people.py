"""Reads residents with their groups, and jobs or other destinations."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import pandas as pd

from ...errors import InputError, UnclearError
from ...language import listed, tr
from ...model.demand_table import DemandTable
from ...model.parameters.plan import AccessParameters
from ...model.vocabulary import words_of
from .columns import Columns, headed_columns
from .numbers import looks_numeric
from .sources import Source, read_grid

_NO_GROUP = frozenset(
    "id fid objectid gid geoid code codigo year ano area length perimeter shape density densidad mean median avg "
    "average media rate ratio index rank decile pct percent share porcentaje households hh hogares dwellings viviendas "
    "zone zona district tract block".split()
)
"""Words of a header whose numbers are no count of some of the residents, however small."""
SMALLEST_GROUP = 0.01
"""Of the residents, for a field to be taken for a group unasked."""


def read_residents(source: Source, parameters: AccessParameters) -> DemandTable:
    """Its rows have `population`, and each group's count under `group ` and its field's name."""
    columns = _columns(source)
    if parameters.people_field:
        total = _named(columns, "people_field", parameters.people_field)
    else:
        counts = {column: _counts(columns, column) for column in columns.candidates("population")}
        whole = [column for column, its in counts.items() if all((its >= other).all() for other in counts.values())]
        if not whole:
            raise _which(columns, "people_field", tr("Choose the field that holds the residents"))
        total = whole[0]
    residents = _counts(columns, total)
    if parameters.group_fields:
        named = (_with_its_label(columns, "group_fields", text) for text in parameters.group_fields)
        groups = {label: _group(columns, column, residents) for column, label in named}
    else:
        groups = {columns.headers[column]: its for column, its in _plain_groups(columns, total, residents).items()}
    found = {f"group {label}": counts for label, counts in groups.items()}
    return _table(columns, {"population": residents, **found})


def read_destinations(source: Source, parameters: AccessParameters, *, own_layer: bool) -> tuple[DemandTable, str]:
    """Its rows have their counts as `population`. With it comes the name of what is counted."""
    columns = _columns(source)
    field = parameters.destinations_field
    if field:
        column, label = _with_its_label(columns, "destinations_field", field)
        return _table(columns, {"population": _counts(columns, column)}), label
    found = columns.candidates("jobs")
    if len(found) > 1 or not (found or own_layer):
        raise _which(columns, "destinations_field", tr("Choose the field that holds the jobs or other destinations"))
    counts = _counts(columns, found[0]) if found else np.ones(len(columns.rows))
    return _table(columns, {"population": counts}), columns.headers[found[0]] if found else columns.grid.name


def _columns(source: Source) -> Columns:
    if isinstance(source, pd.DataFrame) and hasattr(source, "geometry"):  # A feature with no values would be no row.
        source = source.assign(**{"feature id": np.arange(len(source))})
    try:
        columns = headed_columns(read_grid(source), {})
    except UnclearError as question:  # The parameters that would answer are the demand's.
        raise InputError(
            f"{tr('Save the table alone, as CSV in UTF-8.')} {question.plain.partition('. ')[2]}"
        ) from None
    if columns.grid.geometry is None:
        if any(len(columns.candidates(axis)) != 1 for axis in "xy"):
            text = tr("it has no shapes, and no one pair of coordinates. Name their columns lon and lat.")
            raise columns.grid.error(None, text)
        columns.drop_footers([columns.column(axis) for axis in "xy"], None)
    return columns


def _which(columns: Columns, setting: str, task: str) -> UnclearError:
    fields = columns.describe(column for column, header in enumerate(columns.headers) if header != "feature id")
    cause = tr("{file} has the fields {fields}.", file=columns.grid.name, fields=fields)
    return AccessParameters.question(setting, task, cause)


def _with_its_label(columns: Columns, setting: str, text: str) -> tuple[int, str]:
    """Takes a field's name, perhaps with = and what it holds, and returns its column and what to call it."""
    name, _, label = (text, "", "") if text in columns.headers else text.partition("=")
    column = _named(columns, setting, name.strip())
    return column, label.strip() or columns.headers[column]


def _named(columns: Columns, setting: str, name: str) -> int:
    folded = [header.casefold() for header in columns.headers]
    if name.casefold() not in folded:
        raise _which(columns, setting, tr('Correct the name "{name}"', name=name))
    return folded.index(name.casefold())


def _counts(columns: Columns, column: int) -> np.ndarray:
    columns.chosen["trips"] = column
    try:
        return columns.counts("trips", columns.numbers(["trips"], "auto"))
    except UnclearError as question:
        raise InputError(
            f"{tr('Write the numbers with no thousands separator.')} {question.plain.partition('. ')[2]}"
        ) from None
    finally:
        del columns.chosen["trips"]


def _group(columns: Columns, column: int, residents: np.ndarray) -> np.ndarray:
    values = _counts(columns, column)
    if values.max() <= 1 and (values % 1).any():
        return values * residents
    if re.search(r"%|pct|percent|porcentaje", columns.headers[column], re.IGNORECASE) and values.max() <= 100:
        return values / 100 * residents
    if (over := values > residents + 0.5).any():
        text = tr(
            "{field} is more than the residents. Give counts of some of them, or shares from 0 to 1.",
            field=columns.title(column),
        )
        raise columns.grid.error(columns.rows[over.argmax()], text)
    return values


def _plain_groups(columns: Columns, total: int, residents: np.ndarray) -> dict[int, np.ndarray]:
    groups = {}
    for column, header in enumerate(columns.headers):
        free = column != total and columns.suggested[column] not in ("x", "y", "jobs")
        cells = [cell for cell in columns.cells(column) if cell not in ("", "-")]
        if free and "%" not in header and _NO_GROUP.isdisjoint(words_of(header)) and all(map(looks_numeric, cells)):
            try:
                values = _counts(columns, column)
            except InputError:
                continue
            if (values <= residents).all() and values.max() > 1 and values.sum() >= SMALLEST_GROUP * residents.sum():
                groups[column] = values
    if groups:
        columns.grid.note(
            tr("took {fields} for groups of the residents.", fields=listed(map(columns.title, groups), 20))
        )
    return groups


def _table(columns: Columns, counts: dict[str, np.ndarray]) -> DemandTable:
    grid = columns.grid
    frame: Any = pd.DataFrame(counts)
    if grid.geometry is None:
        frame["x"], frame["y"] = columns.measures("x"), columns.measures("y")
    else:
        import geopandas

        frame = geopandas.GeoDataFrame(frame, geometry=grid.geometry.values[[row.number - 2 for row in columns.rows]])
    return DemandTable(grid.name, "population", frame, notes=tuple(grid.notes))
