"""A plan that a study keeps by name beside its networks: a cut, growth, or someone else's feed."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from .feed import Feed
from .modifications.editor import Modification
from .service_step import ServiceStep


class SpendingLevel(NamedTuple):
    """A year of the feed that the best steps give at one level of spending. Each figure is a share."""

    hours_change: float
    gain: float
    share_losing_service: float


@dataclass(frozen=True, eq=False)
class NamedPlan:
    """It is someone else's `feed`, or else today's feed with modifications.

    Attributes:
        feed: Someone else's feed.
        notes: What was left out as that feed was read.
        start: The modifications that come before the steps, such as those of a redesign.
        steps: What then saves or spends, in the order in which it is done.
        wanted: The change that was asked for, as a share of today's bus-hours or cost.
        reached: The change that the steps make.
        levels: What steps from the same start give from a fifth fewer bus-hours to a fifth more.
        measured_on: Stands for the demand and the periods for which the steps' figures and the levels hold.
    """

    feed: Feed | None = field(default=None, repr=False)
    notes: tuple[str, ...] = ()
    start: tuple[Modification, ...] = field(default=(), repr=False)
    steps: tuple[ServiceStep, ...] = field(default=(), repr=False)
    wanted: float = 0.0
    reached: float = 0.0
    levels: tuple[SpendingLevel, ...] = ()
    measured_on: str = ""

    @property
    def modifications(self) -> tuple[Modification, ...]:
        return (*self.start, *(each for step in self.steps for each in step.modifications))
