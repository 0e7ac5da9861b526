"""What `itertools` lacks in Python 3.9, which QGIS 3.22 has on Windows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")


def pairwise(items: Sequence[Item]) -> Iterator[tuple[Item, Item]]:
    """Yields each item with the one after it."""
    return zip(items, items[1:])
