"""What a planner knows about demand, as read and before it is put on zones."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class DemandTable:
    """`rows` is a DataFrame whose columns depend on `kind`; those in brackets may be absent.

    - pairs: origin, destination, trips
    - coordinates: origin_x, origin_y, destination_x, destination_y, trips
    - boardings: stop, boardings, [alightings, line, direction, order]
    - population: population, [jobs], and either x and y or a geometry
    """

    name: str
    kind: str
    rows: Any
    dropped: dict[str, float] = field(default_factory=dict)
    """Trips that were read and are not among the rows, by reason."""
    window_hours: float | None = None
    ids_of: str = ""
    """stops or zones, when the headers say so."""
    notes: tuple[str, ...] = ()

    @property
    def ids(self) -> set[str]:
        return {
            text
            for column in ("origin", "destination", "stop")
            if column in self.rows
            for text in self.rows[column].unique()
        }
