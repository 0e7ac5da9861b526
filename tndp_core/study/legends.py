"""Classes and scales that the maps, the dock and the report share."""

from __future__ import annotations

import math

from ..language import tr

GAIN_CLASSES = ((-5.0, "#2166ac"), (-1.0, "#92c5de"), (1.0, "#f7f7f7"), (5.0, "#f4a582"), (1e9, "#b2182b"))
"""The upper limit of the change in minutes a trip, and its colour."""
NO_DATA = "#cccccc"


def gain_labels() -> list[str]:
    return [
        tr("Over 5 minutes quicker"),
        tr("1 to 5 minutes quicker"),
        tr("Within a minute"),
        tr("1 to 5 minutes slower"),
        tr("Over 5 minutes slower"),
    ]


def ticks(low: float, high: float, count: int = 6) -> list[float]:
    """Round values that span low to high."""
    span = (high - low) or abs(high) or 1.0
    unit = 10 ** math.floor(math.log10(span / count))
    step = next(unit * factor for factor in (1, 2, 5, 10) if span / (unit * factor) <= count)
    first = math.floor(low / step)
    return [round(index * step, 10) for index in range(first, max(math.ceil(high / step), first + 1) + 1)]
