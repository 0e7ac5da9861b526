"""Shares bus-hours and vehicles among routes and periods, so that passengers lose least time."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..kernels import TIE


class Limit(NamedTuple):
    """What some cells may use together. A *cell* is one route in one period, and a *level* is one of its headways."""

    use: np.ndarray
    """[cell, level]. It is 0 for the cells to which the limit does not apply."""
    most: float
    gives_way: bool = False
    """Whether it is passed rather than take a cell to a level that is too low."""
    only_caps: bool = False
    """Whether it only keeps what is left over from being spent on its cells, and takes nothing from them."""


class Step(NamedTuple):
    """A cell, and another level for it."""

    cell: int
    level: int


def shared_levels(
    costs: np.ndarray, too_low: np.ndarray, top: np.ndarray, limits: Sequence[Limit], hours: np.ndarray
) -> np.ndarray:
    """Returns a level for each cell, no higher than `top`. A cell's levels rise with its service.

    For each limit in turn, it takes the steps down that cost passengers least for what they save, and one to a level
    that is `too_low` only when no other is left. Then it spends what is left where it saves most for its `hours`,
    first within all the limits and then within those that do not give way.
    """
    levels = top.copy()
    for limit in limits:
        if not limit.only_caps:
            _save(levels, costs, limit, too_low)
    allowed = np.arange(costs.shape[1]) <= top[:, None]
    levels = filled(levels, costs, allowed, limits, hours)
    return filled(levels, costs, allowed, [limit for limit in limits if not limit.gives_way], hours)


def _change(figures: np.ndarray, levels: np.ndarray) -> np.ndarray:
    """Returns what each level would add to its cell's figure."""
    return figures - figures[np.arange(len(levels)), levels][:, None]


def _save(levels: np.ndarray, costs: np.ndarray, limit: Limit, too_low: np.ndarray) -> None:
    """A step may pass over levels, as only some of them save a whole bus. It earns nothing for saving too much."""
    places = np.arange(costs.shape[1])
    while (excess := limit.use[np.arange(len(levels)), levels].sum() - limit.most) > TIE:
        saved = -_change(limit.use, levels)
        possible = (places < levels[:, None]) & (saved > TIE)
        if limit.gives_way or (possible & ~too_low).any():
            possible &= ~too_low
        if not possible.any():
            return
        price = np.where(possible, _change(costs, levels) / saved.clip(TIE, excess), np.inf)
        cell, level = np.unravel_index(price.argmin(), price.shape)
        levels[cell] = level


def filled(
    levels: np.ndarray, costs: np.ndarray, allowed: np.ndarray, limits: Sequence[Limit], hours: np.ndarray
) -> np.ndarray:
    """Returns the levels after every step up that the limits have room for. With no limits there is nothing to fill."""
    levels = levels.copy()
    while limits and (step := best_step_up(levels, costs, allowed, limits, hours)):
        levels[step.cell] = step.level
    return levels


def best_step_up(
    levels: np.ndarray, costs: np.ndarray, allowed: np.ndarray, limits: Sequence[Limit], hours: np.ndarray
) -> Step | None:
    """Returns the allowed higher level that saves passengers most for its `hours`, if the limits have room for any."""
    saved = -_change(costs, levels)
    possible = allowed & (np.arange(costs.shape[1]) > levels[:, None]) & (saved >= 0)
    for limit in limits:
        room = max(limit.most - limit.use[np.arange(len(levels)), levels].sum(), 0)
        possible &= _change(limit.use, levels) <= room + TIE
    if not possible.any():
        return None
    worth = np.where(possible, saved / np.maximum(_change(hours, levels), TIE), -np.inf)
    return Step(*map(int, np.unravel_index(worth.argmax(), worth.shape)))
