"""Chooses the minutes at which the buses of new headways leave."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..model.blocks import Rest
from ..model.departures import even_times
from ..model.feed import Feed
from ..model.modifications.headway import SetHeadway
from .budget import at_work

OFFSETS = 10
"""So many times within a headway are tried."""


class WayHeadways(NamedTuple):
    """One direction's modifications on one kind of day, and the minutes that its trips take."""

    modifications: list[SetHeadway]
    minutes: float


class Anchoring:
    """Each way back leaves as the buses of the way out have rested, so that a route needs as few buses as it can."""

    def __init__(self, feed: Feed, kind: str, routes: Iterable[Sequence[WayHeadways]], rest: Rest) -> None:
        """`feed` has the trips that the routes' modifications will replace."""
        self._rest = rest
        replaced: dict[str, list[tuple[int, int]]] = {}
        for modification in (each for ways in routes for way in ways for each in way.modifications):
            for pattern in modification.patterns:
                replaced.setdefault(pattern, []).append((modification.headways[0].start, modification.headways[-1].end))
        times = [
            (start, start + trip.seconds)
            for trip in feed.trips_on(kind, feed.bus_lines)
            for start in trip.starts()
            if not any(first <= start < end for first, end in replaced.get(trip.pattern, ()))
        ]
        self._under_way = at_work(*np.array(times).reshape(-1, 2).T)

    def anchored(self, ways: Sequence[WayHeadways], *, may_move: bool) -> list[SetHeadway]:
        """Returns a route's modifications with their anchors.

        Its buses go on from the last trip that stays. If they `may_move`, they leave when they add least to the most
        buses that are under way at once.
        """
        ways = [way for way in ways if way.modifications]
        if not ways:
            return []
        longest = max(headway.seconds for each in ways[0].modifications for headway in each.headways)
        offsets = sorted({60 * (step * longest // OFFSETS // 60) for step in range(OFFSETS if may_move else 1)})
        options = [self._at_offset(ways, offset) for offset in offsets]
        modifications, self._under_way = min(options, key=lambda option: (option[1].max(), (option[1] ** 4.0).sum()))
        return modifications

    def _at_offset(self, ways: Sequence[WayHeadways], offset: int) -> tuple[list[SetHeadway], np.ndarray]:
        modifications = []
        starts: list[int] = []
        ends: list[float] = []
        ready: list[int] = []
        for way in ways:
            earlier = len(starts)
            for each in way.modifications:
                busiest = min(each.headways, key=lambda headway: (headway.seconds, headway.start - headway.end))
                rested = [time for time in ready if busiest.start <= time < busiest.end]
                anchor = rested[len(rested) // 2] if rested else each.headways[0].start // 60 * 60 + offset
                modifications.append(replace(each, anchor=anchor))
                starts += [time for time, _ in even_times([headway.spell for headway in each.headways], anchor)]
            ends += [start + 60 * way.minutes for start in starts[earlier:]]
            ready = [start + 60 * math.ceil(way.minutes + self._rest(way.minutes)) for start in starts[earlier:]]
        return modifications, self._under_way + at_work(starts, ends)
