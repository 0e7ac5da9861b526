"""Today's routes and trips at other minutes."""

from __future__ import annotations

from dataclasses import dataclass

from .modifications.trips import ShiftTrips


@dataclass(frozen=True)
class Retiming:
    """What `retime` found.

    Attributes:
        shifts: What it does to today's feed. It has none if nothing was better than today.
        solution: The number of the front's solution that stands for it.
    """

    shifts: tuple[ShiftTrips, ...]
    solution: int
