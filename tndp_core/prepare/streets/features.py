"""How the problems layer and the street links name a street, once the layer has been clipped or its lines cut."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...formats.osm import NODES_FIELD
from ..frames import numbers

FEATURE_FIELD = "feature_number"


def feature_numbers(streets: Any) -> np.ndarray:
    """Returns each street's place in the planner's layer, from 1. That of an extract is the id of its way."""
    if FEATURE_FIELD in streets:
        return np.asarray(streets[FEATURE_FIELD])
    if NODES_FIELD in streets and "osm_id" in streets:
        return np.nan_to_num(numbers(streets, "osm_id")).astype(np.int64)
    return np.arange(1, len(streets) + 1)
