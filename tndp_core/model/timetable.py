"""Today's service as a feed gives it, before it is put on zones."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Pattern:
    """The trips of one line that call at the same stops."""

    line: str
    direction: str
    stops: tuple[str, ...]
    minutes: tuple[float, ...]
    """The typical time at each stop since the first; NaN between timepoints."""
    frequency: float


@dataclass(frozen=True)
class Timetable:
    name: str
    stops: Any
    """A DataFrame of longitude `x` and latitude `y`, indexed by stop id."""
    patterns: tuple[Pattern, ...]
    notes: tuple[str, ...]
