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
    """The place of its line in the feed, from 1."""
    pattern: str = ""
    """The id by which modifications name its trips."""
    closed_ends: tuple[bool, bool] = (False, False)
    """Whether its first stop, and its last, is a place such as a depot, where nobody boards or alights."""


@dataclass(frozen=True)
class Service:
    """Runs, with all that they name."""

    runs: tuple[Run, ...] = ()
    stops: Mapping[str, tuple[float, float, str]] = field(default_factory=dict)
    """Longitude, latitude and name."""
    shapes: Mapping[str, Sequence[Sequence[float]]] = field(default_factory=dict)
    """Longitudes and latitudes."""


def bus_hours(runs: Sequence[Run]) -> float:
    """In one hour, inside the study area."""
    return sum(run.frequency * run.minutes_inside for run in runs) / 60
