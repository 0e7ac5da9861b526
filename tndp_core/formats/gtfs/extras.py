"""A feed's shapes and blocks. Both are optional, so a fault in them refuses nothing."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np
import pandas as pd

from ...errors import InputError
from ...language import tr
from ...model.timetable import Duty
from .feed import Feed

LONGEST_BREAK = 1.0
"""Hours. After a longer one, a block's vehicle counts as having been in the depot."""
FEWEST_IN_BLOCKS = 0.95
"""Of the trips, for the blocks to say how many vehicles there are."""


def read_shapes(feed: Feed, wanted: Collection[str], notes: list[str]) -> dict[str, np.ndarray]:
    """Longitudes and latitudes, by id. A shape with an unusable point is left out whole."""
    columns = ["shape_pt_lon", "shape_pt_lat", "shape_pt_sequence"]
    try:
        table = feed.table("shapes", ["shape_id", *columns], needed=False)
    except InputError as error:
        notes.append(f"{error} {tr('Lines are matched to the streets by their stops alone.')}")
        return {}
    table = table[table["shape_id"].isin(wanted)]
    values = np.column_stack([pd.to_numeric(table[column], errors="coerce") for column in columns]).astype(float)
    sound = (np.abs(values) <= (180, 90, np.inf)).all(axis=1) & values[:, :2].any(axis=1)
    shapes, faulty = {}, 0
    for shape, rows in table.groupby("shape_id").indices.items():
        if sound[rows].all() and len(rows) > 1:
            shapes[shape] = values[rows[np.argsort(values[rows, 2], kind="stable")], :2]
        else:
            faulty += 1
    if faulty:
        notes.append(
            tr(
                "{file}/shapes.txt: {count} shapes have a point that is no place. Their lines are matched to the "
                "streets by their stops alone.",
                file=feed.name,
                count=faulty,
            )
        )
    if absent := set(wanted) - {""} - set(table["shape_id"]):
        notes.append(
            tr(
                "{file}: its trips name {count} shapes that shapes.txt does not hold. Their lines are matched to the "
                "streets by their stops alone.",
                file=feed.name,
                count=len(absent),
            )
        )
    return shapes


def read_duties(spells: pd.DataFrame, lasting: pd.Series, start: float, end: float) -> tuple[Duty, ...]:
    """`spells` are the trips of the days around the window, and `lasting` is each trip's hours."""
    trips = spells.assign(arrives=spells["end"] + spells["trip_id"].map(lasting).fillna(0))
    running = trips[(trips["start"] < end) & (trips["arrives"] > start)]
    # A trip that is repeated through frequencies.txt is many vehicles' work.
    if not len(running) or ((running["block_id"] != "") & (running["count"] == 1)).mean() < FEWEST_IN_BLOCKS:
        return ()
    duties = []
    for _, block in trips[trips["block_id"] != ""].sort_values("start").groupby("block_id"):
        rested = (block["start"] - block["arrives"].cummax().shift()) > LONGEST_BREAK
        for _, duty in block.groupby(rested.cumsum()):
            first, last = max(duty["start"].min(), start), min(duty["arrives"].max(), end)
            if first < last:
                duties.append(Duty(float(first), float(last), frozenset(duty["line"])))
    return tuple(duties)
