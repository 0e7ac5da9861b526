"""Classes that the QGIS maps and the report share."""

from __future__ import annotations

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
