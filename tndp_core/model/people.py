"""Where people live, and where they want to go."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..language import tr
from .parameters.plan import AccessParameters


@dataclass(frozen=True, eq=False)
class People:
    """Places are x and y in the metres of the study's CRS.

    Attributes:
        homes: [home].
        residents: How many live at each.
        groups: How many of those belong to each group, by its field's name.
        places: [destination].
        destinations: How many jobs, or whatever else is counted, each has.
        label: The name of the field or the layer that gave those.
        parameters: As they were read, and what counts as frequent service.
    """

    homes: np.ndarray
    residents: np.ndarray
    groups: dict[str, np.ndarray]
    places: np.ndarray
    destinations: np.ndarray
    label: str
    parameters: AccessParameters

    @property
    def things(self) -> str:
        """The label, in the user's language if it is the usual one."""
        return tr("jobs") if self.label.lower() == "jobs" else self.label
