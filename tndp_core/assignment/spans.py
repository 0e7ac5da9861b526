"""Arrays in which each owner has a span of places, as numpy takes them all at once."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np


def places_in(first: np.ndarray, count: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each place of some spans, after the number of its span."""
    span = np.repeat(np.arange(len(count)), count)
    return span, np.arange(len(span)) + (first - np.cumsum(count) + count)[span]


def by_rank(first: np.ndarray, count: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Yields the spans that have a first place, with those places; then those that have a second, and so on."""
    spans = np.arange(len(count))
    for rank in range(int(count.max(initial=0))):
        spans = spans[count[spans] > rank]
        yield spans, first[spans] + rank
