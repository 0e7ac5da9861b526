"""Takes the step with the least harm, or the most gain, for its money, again and again."""

from __future__ import annotations

import heapq
import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from ...model.service_step import ServiceStep
from ...progress import Progress
from .line_day import LineDay
from .service_day import Lines, ServiceDay, Trial

BOTHER = 1e-4
"""Each step counts as costing this share of the day's perceived minutes, so that a few large ones beat many small."""


class Rates(NamedTuple):
    """What a bus-hour, a bus-km and a peak vehicle count for."""

    hour: float = 1.0
    km: float = 0.0
    vehicle: float = 0.0

    def of(self, step: ServiceStep) -> float:
        return self.hour * step.hours + self.km * step.km


class _Entry(NamedTuple):
    """A step that waits its turn, by the price that it or one like it had when that was last worked out."""

    price: float
    order: int
    key: tuple
    step: ServiceStep
    line: LineDay
    """The line as it was when the step was drawn up. The step is void once that has changed."""


class Ranking:
    """The steps that save, or those that spend, on some kinds of day that share one allowance.

    A step's price seldom falls as others are taken. So it is worked out again only when the step comes first.
    """

    def __init__(
        self,
        days: Sequence[ServiceDay],
        counts: Mapping[str, float],
        rates: Rates,
        *,
        saves: bool,
        lines: Collection[Lines] | None = None,
    ) -> None:
        """`counts` says how often each kind of day counts in the allowance. Only `lines` change, by default all."""
        self._days = {day.kind: day for day in days}
        self._counts = counts
        self._rates = rates
        self._sign = -1 if saves else 1
        self._groups = [(day, group) for day in days for group in day.lines if lines is None or group in lines]
        self._vehicles = {day.kind: day.vehicles() for day in days}
        self._prices: dict[tuple, float] = {}
        self._queue: list[_Entry] = []
        self._order = count()
        self.steps: list[ServiceStep] = []
        self.amounts = [0.0]
        """What has been saved or spent after each number of steps, as a positive amount."""

    def go_to(self, amount: float, tolerance: float, vehicles: float, progress: Progress) -> None:
        """Takes steps until so much is saved or spent, or none is left. No day gets more than so many vehicles.

        A cut saves at least the amount, and growth spends at most that. Either comes within the tolerance if it can.
        """
        began = self.amounts[-1]
        least, most = (amount, amount + tolerance) if self._sign < 0 else (amount - tolerance / 2, amount)
        if began >= least:
            return
        self._queue = []
        for day, group in self._groups:
            progress.step(0.0, "")
            self._draw_up(day, group)
        too_large: list[ServiceStep] = []
        while self.amounts[-1] < least and (trial := self._next_trial()):
            progress.step((self.amounts[-1] - began) / (least - began), "")
            if self._amount_after(trial, self._vehicles[trial.step.days]) > most:
                too_large.append(trial.step)
            elif self._take_if_allowed(trial, vehicles, most):
                too_large = [
                    each for each in too_large if (each.lines, each.days) != (trial.step.lines, trial.step.days)
                ]
        if self.amounts[-1] < least:
            self._take_the_nearest(too_large, amount, tolerance, vehicles)

    def _take_the_nearest(self, steps: Sequence[ServiceStep], amount: float, tolerance: float, vehicles: float) -> None:
        """Where every step goes too far, one is taken if it ends nearer to the amount than none does."""
        left = amount - self.amounts[-1]
        sizes = [(self._sign * self._counts[step.days] * self._rates.of(step), step) for step in steps]
        for size, step in sorted(sizes, key=lambda each: each[0]) if left > tolerance else ():
            if size < 2 * left and self._take_if_allowed(self._days[step.days].tried(step), vehicles, math.inf):
                return

    def _draw_up(self, day: ServiceDay, group: Lines) -> None:
        """Queues a line's possible steps. One that is like an earlier one starts at that one's price."""
        seen = Counter[tuple]()
        for step in day.possible_steps(group, saves=self._sign < 0):
            key: tuple = (step.kind, group, day.kind, step.place, step.times[0] // 600 if step.times else 0)
            seen[key] += 1
            key += (seen[key],)
            if key not in self._prices:
                self._prices[key] = self._price(day.tried(step).step)
            heapq.heappush(self._queue, _Entry(self._prices[key], next(self._order), key, step, day.lines[group]))

    def _price(self, step: ServiceStep) -> float:
        """Returns the minutes that a step costs passengers for each unit saved or spent. A gain makes it negative."""
        size = self._sign * self._rates.of(step)
        harm = BOTHER * self._days[step.days].minutes - step.minutes
        return harm / size if size > 1e-6 and (self._sign < 0 or step.minutes > 0) else math.inf

    def _next_trial(self) -> Trial | None:
        while self._queue:
            entry = heapq.heappop(self._queue)
            day = self._days[entry.step.days]
            if entry.line is not day.lines[entry.step.lines]:
                continue
            trial = day.tried(entry.step)
            price = self._prices[entry.key] = self._price(trial.step)
            if price == math.inf:
                continue
            if not self._queue or price <= self._queue[0].price:
                return trial
            heapq.heappush(self._queue, entry._replace(price=price))
        return None

    def _amount_after(self, trial: Trial, vehicles: int) -> float:
        peak = max({**self._vehicles, trial.step.days: vehicles}.values())
        change = self._counts[trial.step.days] * self._rates.of(trial.step)
        return self.amounts[-1] + self._sign * (change + self._rates.vehicle * (peak - max(self._vehicles.values())))

    def _take_if_allowed(self, trial: Trial, most_vehicles: float, most: float) -> bool:
        day = self._days[trial.step.days]
        if day.overloads(trial):
            return False
        vehicles = day.vehicles(trial)
        if vehicles > max(most_vehicles, self._vehicles[day.kind]) or self._amount_after(trial, vehicles) > most:
            return False
        self.amounts.append(self._amount_after(trial, vehicles))
        self._vehicles[day.kind] = vehicles
        self.steps.append(trial.step)
        day.take(trial)
        self._draw_up(day, trial.step.lines)
        return True

    def steps_for(self, amount: float) -> list[ServiceStep]:
        """Returns the first steps, as many as come nearest to an amount."""
        return self.steps[: min(range(len(self.amounts)), key=lambda taken: abs(self.amounts[taken] - amount))]
