"""Keeps Python's garbage collector from freezing QGIS during a run.

A full collection stops every thread while it visits every object. With numba loaded that takes a quarter of a second,
and compiling or reading a city sets one off every second or two. Young objects are still collected.
"""

from __future__ import annotations

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

NEVER = 2**30
_lock = threading.Lock()
_before: list[int] = []
"""The threshold that each run under way found. Only the first is the host's own, and it is the last to be put back."""


@contextmanager
def full_collections_postponed() -> Iterator[None]:
    with _lock:
        young, middle, old = gc.get_threshold()
        _before.append(old)
        gc.set_threshold(young, middle, NEVER)
    try:
        yield
    finally:
        with _lock:
            gc.set_threshold(*gc.get_threshold()[:2], _before.pop())


def set_older_objects_aside(are_aside: bool) -> None:
    """While they are, a full collection visits only newer objects, and so is too quick to notice."""
    (gc.freeze if are_aside else gc.unfreeze)()
