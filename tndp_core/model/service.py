"""Lines as a feed has them: whole, by their stops, and with each direction's own headway."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Run(NamedTuple):
    """The trips of one line that call at the same stops."""

    line: str
    direction: str
    stops: tuple[str, ...]
    minutes: tuple[float, ...]
    """At each stop, since the first."""
    frequency: float
    shape: str
    routes: tuple[str, ...]
    """The names of the study's routes that stand for it."""
    inside: tuple[int, int]
    """The places of its first and its last stop in the study area."""
    minutes_inside: float
    km_inside: float
    title: str = ""
    """Its line's long name."""
    number: int = 0
    """In a feed that is being written, its route's id."""

    def slowed(self, factor: float) -> Run:
        minutes = tuple(factor * each for each in self.minutes)
        return self._replace(minutes=minutes, minutes_inside=factor * self.minutes_inside)

    @property
    def leaves(self) -> bool:
        """Whether it leaves the study area, at an end or on its way."""
        return self.cut().stops != self.stops or self.minutes_inside < self.minutes[-1] - self.minutes[0] - 0.01

    def cut(self) -> Run:
        """From its first stop in the study area to its last."""
        first, last = self.inside
        minutes = tuple(each - self.minutes[first] for each in self.minutes[first : last + 1])
        return self._replace(stops=self.stops[first : last + 1], minutes=minutes, inside=(0, last - first))


@dataclass(frozen=True)
class Service:
    """Runs, with all that they name."""

    runs: tuple[Run, ...] = ()
    stops: Mapping[str, tuple[float, float, str]] = field(default_factory=dict)
    """Longitude, latitude and name."""
    shapes: Mapping[str, Sequence[Sequence[float]]] = field(default_factory=dict)
    """Longitudes and latitudes."""

    def knowing(self, other: Service) -> Service:
        """With the stops and shapes of another too."""
        return Service(self.runs, {**other.stops, **self.stops}, {**other.shapes, **self.shapes})


def bus_hours(runs: Sequence[Run]) -> float:
    """In one hour, inside the study area."""
    return sum(run.frequency * run.minutes_inside for run in runs) / 60


def bus_km(runs: Sequence[Run]) -> float:
    """Likewise."""
    return sum(run.frequency * run.km_inside for run in runs)
