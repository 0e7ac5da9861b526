"""The local search: simulated annealing, whatever scores the networks."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from ..kernels import INFINITY, Array, bundle, inline
from .dice import below, uniform

STAGES = 200
SCALE = 0
"""Where a trial's `state` holds the score of which temperatures are shares."""
MOVE_EFFORT = 20
"""Effort is counted in pairs priced, and a move costs this much besides. Unlike time, it is the same every run."""


@bundle
class Schedule(NamedTuple):
    """One descent."""

    effort: int
    first_temperature: float
    last_temperature: float
    moves: Array  # each kind as often as it should be tried


def annealer(
    begin_stage: Callable[[Any, float], float],
    propose: Callable[[Any, Array, int], bool],
    try_move: Callable[[Any, float, float], tuple[float, int]],
) -> Callable[[Any, Schedule, Array, Array], None]:
    """Makes the annealing loop for one kind of trial, out of three steps that each take the trial first.

    `begin_stage` takes the share done and returns the present score; it is called once more at the end. `propose` takes
    dice and a kind of move, and stages one if it can. `try_move` takes the present score and a bar, keeps the move if
    it scores no more than the bar, and returns the score that then holds and the effort spent. A score of minus
    infinity ends the descent.
    """

    @inline
    def anneal(trial: Any, schedule: Schedule, dice: Array, halt: Array) -> None:
        cooling = schedule.last_temperature / schedule.first_temperature
        effort = 0
        for stage in range(STAGES + 1):
            score = begin_stage(trial, stage / STAGES)
            temperature = trial.state[SCALE] * schedule.first_temperature * cooling ** (stage / STAGES)
            while stage < STAGES and effort * STAGES < schedule.effort * (stage + 1):
                if halt[0] or score == -INFINITY:
                    return
                effort += MOVE_EFFORT // 4
                if propose(trial, dice, schedule.moves[below(dice, len(schedule.moves))]):
                    score, spent = try_move(trial, score, score - temperature * math.log(uniform(dice)))
                    effort += MOVE_EFFORT + spent

    return anneal
