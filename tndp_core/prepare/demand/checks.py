"""Checks what was guessed about a demand table against the town's stops."""

from __future__ import annotations

import numpy as np
import pandas as pd
import shapely

from ...language import listed, tr
from ...model.demand_table import DemandTable
from ...model.parameters.data import TableParameters
from ...progress import Progress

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


def warn_if_ids_look_like_zones(table: DemandTable, known: set[str], progress: Progress) -> None:
    """Zones are mostly numbered from 1, and so many of their numbers are by chance those of stops too."""
    numbers = [int(text) for text in table.ids if text.isascii() and text.isdigit() and len(text) < 6]
    are_low = len(numbers) == len(table.ids) > FEWEST_PAIRS and max(numbers) <= 10 * len(numbers)
    if table.ids_of == "zones" or (are_low and len(known) < 0.9 * len(numbers) and table.ids_of != "stops"):
        text = tr(
            "{file}: its ids were read as those of stops, and {count} of {total} fit one. Give your zones if they are "
            "the numbers of zones, or the trips will be in the wrong places.",
            file=table.name,
            count=len(known),
            total=len(table.ids),
        )
        progress.warn(text)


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
