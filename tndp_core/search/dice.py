"""Random numbers for kernels: xorshift128 (Marsaglia, 2003), the same sequence compiled or not."""

from __future__ import annotations

import numpy as np

from ..kernels import Array, inline, step, table

MASK = 0xFFFFFFFF


def new_dice(generator: np.random.Generator) -> Array:
    return table(generator.integers(1, MASK, 4), np.int64)


@step
def _roll(dice: Array) -> int:
    first, last = dice[0], dice[3]
    first ^= (first << 11) & MASK
    dice[0], dice[1], dice[2] = dice[1], dice[2], last
    dice[3] = last ^ (last >> 19) ^ first ^ (first >> 8)
    return dice[3]


@inline
def uniform(dice: Array) -> float:
    """Above 0 and below 1."""
    return (_roll(dice) + 0.5) / (MASK + 1)


@inline
def below(dice: Array, count: int) -> int:
    """One of 0 to `count` - 1."""
    return (_roll(dice) * count) >> 32
