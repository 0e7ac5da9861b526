"""Arithmetic on many numbers at once, such as one stop's minutes to each of `WIDTH` destinations.

A value of *lanes* is read from a row of an array that `lane_rows` made, and takes + - * / with another. Compiled, it
lives in the processor's vector registers. In plain Python it is a numpy row, and wider, since each call then costs
more than its work. It may be a view, so do not use it after writing to its row.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from . import COMPILED, note_fault

Lanes = Any
WIDTH = 256
CACHE_LINE = 64


def lane_rows(rows: int) -> np.ndarray:
    """Zeros that begin on a cache line. Kernels may also index their single cells."""
    cells = max(rows, 1) * WIDTH
    spare = np.zeros(cells + CACHE_LINE // 4, np.float32)
    first = -spare.ctypes.data % CACHE_LINE // 4
    return spare[first : first + cells].reshape(-1, WIDTH)


def read(array: np.ndarray, row: int) -> Lanes:
    return array[row]


def write(array: np.ndarray, row: int, lanes: Lanes) -> None:
    array[row] = lanes


def pick(array: np.ndarray, cells: Any, row: int) -> Lanes:
    """The cells of an array that a row of 32-bit numbers names, counting along its rows. -1 gives the first."""
    return array.ravel()[np.maximum(np.asarray(cells)[row], 0)]


def same(number: float) -> Lanes:
    """The number in every lane."""
    return np.float32(number)


def lesser(first: Lanes, second: Lanes) -> Lanes:
    return np.minimum(first, second)


def greater(first: Lanes, second: Lanes) -> Lanes:
    return np.maximum(first, second)


def if_at_most(first: Lanes, second: Lanes, then: Lanes) -> Lanes:
    """`then` where the first is at most the second, and 0 elsewhere."""
    return (first <= second) * then


def any_below(first: Lanes, second: Lanes) -> bool:
    return bool((first < second).any())


def lanes_below(first: Lanes, second: Lanes) -> int:
    """A bit for each lane in which the first is less."""
    return int.from_bytes(np.packbits(first < second, bitorder="little").tobytes(), "little")


def total(lanes: Lanes) -> float:
    return float(lanes.sum(dtype=np.float64))


if COMPILED:
    from . import vectors

    WIDTH = vectors.WIDTH
    try:
        vectors.teach(globals())
    except Exception as error:  # The kernels that use lanes then run as plain Python.
        note_fault(error)
