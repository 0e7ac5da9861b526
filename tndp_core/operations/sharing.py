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


def shared_levels(
    costs: np.ndarray, too_low: np.ndarray, top: np.ndarray, limits: Sequence[Limit], hours: np.ndarray
) -> np.ndarray:
    """Returns a level for each cell, no higher than `top`. A cell's levels rise with its service.

    For each limit in turn, it takes the steps down that cost passengers least for what they save. Then it spends what
    is left where it saves most for its `hours`, first within all the limits and then within those that do not give way.
    """
    levels = top.copy()
    for limit in limits:
        if not limit.only_caps:
            _save(levels, costs, limit, ~(limit.gives_way & too_low))
    _fill(levels, costs, top, limits, hours)
    _fill(levels, costs, top, [limit for limit in limits if not limit.gives_way], hours)
    return levels


def _change(figures: np.ndarray, levels: np.ndarray) -> np.ndarray:
    """Returns what each level would add to its cell's figure. The last two axes are cells and levels."""
    return figures - figures[..., np.arange(len(levels)), levels][..., None]


def _save(levels: np.ndarray, costs: np.ndarray, limit: Limit, allowed: np.ndarray) -> None:
    """A step may pass over levels, as only some of them save a whole bus. It earns nothing for saving too much."""
    places = np.arange(costs.shape[1])
    while (excess := limit.use[np.arange(len(levels)), levels].sum() - limit.most) > TIE:
        saved = -_change(limit.use, levels)
        possible = allowed & (places < levels[:, None]) & (saved > TIE)
        if not possible.any():
            return
        price = np.where(possible, _change(costs, levels) / saved.clip(TIE, excess), np.inf)
        cell, level = np.unravel_index(price.argmin(), price.shape)
        levels[cell] = level


def _fill(levels: np.ndarray, costs: np.ndarray, top: np.ndarray, limits: Sequence[Limit], hours: np.ndarray) -> None:
    places = np.arange(costs.shape[1])
    uses = np.array([limit.use for limit in limits])
    most = np.array([limit.most for limit in limits])
    while limits:
        room = np.maximum(most - uses[:, np.arange(len(levels)), levels].sum(axis=1), 0)
        saved = -_change(costs, levels)
        possible = (places > levels[:, None]) & (places <= top[:, None]) & (saved >= 0)
        possible &= (_change(uses, levels) <= room[:, None, None] + TIE).all(axis=0)
        if not possible.any():
            return
        worth = np.where(possible, saved / np.maximum(_change(hours, levels), TIE), -np.inf)
        cell, level = np.unravel_index(worth.argmax(), worth.shape)
        levels[cell] = level
