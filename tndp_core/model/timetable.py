"""Today's service as a feed gives it, before it is put on zones."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import accumulate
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
    shape: str = ""
    """The id of the shape that most of its trips follow."""
    own_name: str = field(default="", compare=False)
    """Its line's name in the feed, where that line is one direction of `line`."""


@dataclass(frozen=True)
class Duty:
    """A stretch of one vehicle's block with no long break, in hours of the day."""

    start: float
    end: float
    lines: frozenset[str]


@dataclass(frozen=True)
class Timetable:
    name: str
    stops: Any
    """A DataFrame of longitude `x` and latitude `y`, and perhaps `stop_name`, indexed by stop id."""
    patterns: tuple[Pattern, ...]
    notes: tuple[str, ...]
    shapes: dict[str, Any] = field(default_factory=dict)
    """An array of longitudes and latitudes, by id."""
    duties: tuple[Duty, ...] = ()
    """Their parts within the time window; none unless the feed has blocks."""
    fixed_patterns: tuple[tuple[str, Pattern], ...] = ()
    """Those of rail, metro, tram and ferry lines, each after its mode."""
    timezone: str = ""
    window: tuple[float, float] = (0.0, 24.0)
    """The hours of the day in which its trips leave."""
    titles: dict[str, str] = field(default_factory=dict)
    """The lines' long names."""

    def peak_vehicles(self, lines: Collection[str]) -> int:
        """The most vehicles at work at once on these lines, by the feed's blocks."""
        duties = [duty for duty in self.duties if not duty.lines.isdisjoint(lines)]
        changes = sorted([(duty.start, 1) for duty in duties] + [(duty.end, -1) for duty in duties])
        return max(accumulate(change for _, change in changes), default=0)
