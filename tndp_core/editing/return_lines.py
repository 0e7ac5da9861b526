"""Finds the lines that are each other's way back, in a feed that gives each direction a number of its own."""

from __future__ import annotations

from collections import Counter
from itertools import combinations

import numpy as np

from ..model.blocks import SAME_TERMINAL
from ..model.feed import Feed, Line
from ..model.ids import line_order

ALONGSIDE = 0.5
"""At least this share of each one's stops must lie near one of the other's."""


def return_lines(feed: Feed) -> dict[str, str]:
    """Returns the other number of each line that runs one way only, and whose way back is another such line."""
    ways = {line.name: way for line in feed.bus_lines if (way := _only_way(feed, line)) is not None}
    pairs = []
    for one, other in combinations(sorted(ways, key=line_order), 2):
        if np.abs(ways[one][[0, -1]] - ways[other][[-1, 0]]).max() <= SAME_TERMINAL:
            near = np.abs(ways[one][:, None] - ways[other]) <= SAME_TERMINAL
            pairs.append((min(near.any(axis=0).mean(), near.any(axis=1).mean()), one, other))
    found: dict[str, str] = {}
    for share, one, other in sorted(pairs, key=lambda pair: -pair[0]):
        if share >= ALONGSIDE and one not in found and other not in found:
            found |= {one: other, other: one}
    return found


def _only_way(feed: Feed, line: Line) -> np.ndarray | None:
    """Returns the places of a line's most common stops, unless some of its trips end near where those begin."""
    counts = Counter(trip.stops for trip in line.trips)
    if not counts:
        return None
    places = feed.places(counts.most_common(1)[0][0])
    ends = feed.places([stops[-1] for stops in counts])
    return None if (np.abs(ends - places[0]) < np.abs(ends - places[-1])).any() else places
