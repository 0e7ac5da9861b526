"""Checks what was guessed about a demand table against the town's stops."""

from __future__ import annotations

import numpy as np
import pandas as pd
import shapely

from ...language import listed, tr
from ...model.demand_table import DemandTable
from ...model.parameters.data import TableParameters

FEWEST_PAIRS = 20
LIKE_DISTANCE = 0.7
"""The rank correlation with distance above which figures are times or costs. That of trips is near or below zero."""


def check_guessed_ids(table: DemandTable, known: set[str], layer: str) -> None:
    """A column that was taken for ids by its place must hold the layer's, about as the other end's column does."""
    ids = {role: set(table.rows[role]) for role in ("origin", "destination", "stop") if role in table.rows}
    shares = {role: len(its_ids & known) / max(len(its_ids), 1) for role, its_ids in ids.items()}
    for role in sorted(table.guessed & set(ids)):
        if ids[role] and shares[role] <= 0.5 * max(shares.values()):
            cause = tr(
                "{file}: a column was taken for ids, but it holds {values}, which are not in {layer}.",
                file=table.name,
                values=listed(sorted(ids[role] - known), 3),
                layer=layer,
            )
            raise TableParameters.question(
                "demand_kind", tr("Say what the table holds, and which column is which"), cause
            )


def check_guessed_trips(table: DemandTable, origins: np.ndarray, destinations: np.ndarray) -> None:
    """Figures that nothing calls trips, and that grow with distance, are none. The shapes are those of each row."""
    metres = shapely.distance(shapely.centroid(origins), shapely.centroid(destinations))
    ranks = pd.DataFrame({"metres": metres, "trips": table.rows["trips"].to_numpy()})[metres > 0].rank()
    if len(ranks) >= FEWEST_PAIRS and ranks["metres"].cov(ranks["trips"]) > LIKE_DISTANCE * ranks.std().prod() > 0:
        raise TableParameters.question(
            "demand_kind",
            tr("Choose a table of trips, or confirm that this one holds pairs"),
            tr("{file}: its figures grow with the distance, as times and costs do.", file=table.name),
        )
