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
    cells = np.arange(len(levels))
    for limit in limits:
        while not limit.only_caps and limit.use[cells, levels].sum() > limit.most + TIE:
            lower = np.maximum(levels - 1, 0)
            saved = limit.use[cells, levels] - limit.use[cells, lower]
            possible = (levels > 0) & (limit.use[cells, levels] > limit.use[:, 0])
            possible &= ~(limit.gives_way & too_low[cells, lower])
            if not possible.any():
                break
            price = (costs[cells, lower] - costs[cells, levels]) / np.maximum(saved, TIE)
            levels[np.where(possible, price, np.inf).argmin()] -= 1
    _fill(levels, costs, top, limits, hours)
    _fill(levels, costs, top, [limit for limit in limits if not limit.gives_way], hours)
    return levels


def _fill(levels: np.ndarray, costs: np.ndarray, top: np.ndarray, limits: Sequence[Limit], hours: np.ndarray) -> None:
    cells = np.arange(len(levels))
    uses = np.array([limit.use for limit in limits])
    most = np.array([limit.most for limit in limits])
    while limits:
        higher = np.minimum(levels + 1, top)
        now = uses[:, cells, levels]
        added = uses[:, cells, higher] - now
        room = np.maximum(most - now.sum(axis=1), 0)
        possible = (higher > levels) & (added <= room[:, None] + TIE).all(axis=0)
        if not possible.any():
            return
        worth = (costs[cells, levels] - costs[cells, higher]) / np.maximum(
            hours[cells, higher] - hours[cells, levels], TIE
        )
        levels[np.where(possible, worth, -np.inf).argmax()] += 1
