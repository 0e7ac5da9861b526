"""What a planner knows about demand, as read and before it is put on zones."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class DemandTable:
    """`rows` is a DataFrame whose columns depend on `kind`; those in brackets may be absent.

    - pairs: origin, destination, trips
    - coordinates: origin_x, origin_y, destination_x, destination_y, trips
    - boardings: stop, boardings, [alightings, line, direction, order, run]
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
    days: int = 1
    """The rows are the mean of so many days."""
    unasked_mean: bool = False
    """Whether nobody asked for that mean, so that the hours counted may be those of all the days."""
    hours_of_day: float | None = None
    """From the hour of a day's first time to that of its last, where rows have times."""
    parameters: dict[str, Any] = field(default_factory=dict)
    """Those by which it was read."""
    guessed: frozenset[str] = frozenset()
    """The roles of the columns that were taken by their place, and that the stops must bear out."""
    ids_called: str = ""
    """stop_ids or stop_codes, when the headers say so."""

    @property
    def ids(self) -> set[str]:
        return {
            text
            for column in ("origin", "destination", "stop")
            if column in self.rows
            for text in self.rows[column].unique()
        }
