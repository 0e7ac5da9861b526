"""Moves one line or one direction at a time to its best minutes, for as long as that gains anything."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from ...appraisal.figures import FeedFigures
from ...appraisal.hubs import Hub
from ...kernels import COMPILED, table, usable_cores, zeros
from ...language import tr
from ...model.modifications.trips import ShiftTrips
from ...model.period import Period
from ...progress import Progress
from ...search.door_to_door.sampling import Detail
from ...search.retiming import scoring
from ..budget import Budget
from .groups import LONGEST_SHIFT, Groups, Unit
from .travellers import Travellers
from .vehicles import FleetCheck

score = scoring.score if COMPILED else scoring.score_in_bulk
STEPS = (1, 2, 3, 5, 7, 10, 13, 16, 20, 25, 30)
"""The minutes by which a unit is tried earlier and later."""
import os

QUIET = 0.6
"""A period with less than this share of the demand of the hours studied may have other minutes than the rest."""


@dataclass(frozen=True)
class Effort:
    """How thoroughly a day is retimed. It counts work and not time, so that a plan comes out the same every time.

    Attributes:
        travellers: The size of the sample of passengers.
        trials: The passengers' paths are also taken from so many timetables with random minutes.
        scorings: The most times that a traveller is scored, in all.
        checked_trips: The most times that a trip's vehicle is looked for, in all.
        checks_a_move: The most shifts of one unit that the fleet is checked for.
        least_worth: Each different shift must save this share of the passengers' minutes.
    """

    travellers: int = 6000 if COMPILED else 2000
    trials: int = 3 if COMPILED else 1
    scorings: float = 1e7 if COMPILED else 6e5
    checked_trips: float = 3e5
    checks_a_move: int = 4
    least_worth: float = float(os.environ.get("LW", 1e-5))

    def times(self, factor: float) -> Effort:
        return Effort(self.travellers, self.trials, factor * self.scorings, factor * self.checked_trips)


CALLS_OF_A_TOWN = 80_000
"""Where a day has more calls than this, passengers go to fewer destinations and try fewer timetables."""


class _Descent:
    def __init__(
        self, groups: Groups, fleet: FleetCheck, effort: Effort, periods: int, pool: Executor, *, spares_periods: bool
    ) -> None:
        """With `spares_periods`, no period may get worse for the sake of another."""
        self._groups = groups
        self._fleet = fleet
        self._effort = effort
        self._pool = pool
        self._spares_periods = spares_periods
        self._periods = periods
        self.shifts = np.zeros(groups.count)
        self._scorings = 0.0
        self._checked_trips = 0.0

    def use(self, travellers: Travellers) -> None:
        self._paths, self._concerned = travellers.paths()
        self._longest_path = int(np.diff(self._paths.first_leg).max(initial=1))
        everyone = np.arange(len(self._paths.trips))
        as_given, now = self._scored(everyone, np.array([0 * self.shifts, self.shifts]))
        self._saved = as_given - now
        self._least_worth = self._effort.least_worth * as_given.sum()

    @property
    def spent(self) -> float:
        """The share of its effort."""
        return max(self._scorings / self._effort.scorings, self._checked_trips / self._effort.checked_trips)

    def _scored(self, travellers: np.ndarray, shifts: np.ndarray) -> np.ndarray:
        """Returns the travellers' minutes as [row of shifts, period]."""

        def scored(rows: np.ndarray) -> np.ndarray:
            totals = zeros((len(rows), self._periods))
            spare = (zeros((2, scoring.WISHES)), zeros(self._longest_path, np.int64))
            score(self._paths, table(travellers, np.int64), table(rows, np.float64), *spare, totals)
            return np.asarray(totals)

        self._scorings += len(travellers) * len(shifts)
        return np.vstack(list(self._pool.map(scored, np.array_split(shifts, min(usable_cores(), len(shifts))))))

    def move(self, unit: Unit) -> bool:
        """Gives a unit the best shift that the fleet allows. Returns whether that is another."""
        concerned = [self._concerned[group] for group in unit.groups if group < len(self._concerned)]
        travellers = np.unique(np.concatenate([np.empty(0, np.int64), *concerned]))
        minutes = {-self.shifts[unit.groups[0]], *(sign * step for step in STEPS if step <= unit.reach for sign in (1, -1))} - {0}
        trials = np.repeat(self.shifts[None], len(minutes), axis=0)
        trials[:, unit.groups] += np.array(sorted(minutes))[:, None]
        trials = trials[np.abs(trials).max(axis=1) <= LONGEST_SHIFT]
        trials = trials[[self._fleet.might_allow(trial) for trial in trials]] if len(travellers) else trials[:0]
        if not len(trials):
            return False
        totals = self._scored(travellers, np.vstack([self.shifts, trials]))
        saved = totals[0] - totals[1:]
        added = self._groups.irregularities(trials) - self._groups.irregularities(self.shifts[None])
        worth = saved.sum(axis=1) - self._least_worth * (1 + float(os.environ.get("IR", 0.1)) * added)
        if self._spares_periods:
            worth[((self._saved + saved < 0) & (saved < 0)).any(axis=1)] = 0
        for best in np.argsort(-worth, kind="stable")[: self._effort.checks_a_move]:
            if worth[best] <= 0:
                break
            self._checked_trips += self._fleet.trips
            if self._fleet.allows(trials[best]):
                self.shifts = trials[best]
                self._saved += saved[best]
                return True
        return False

    def descend(self, units: Sequence[Unit], until: float, progress: Progress) -> None:
        """Goes round the units until none moves, or until this share of the effort is spent."""
        tries_left = len(units)
        place = 0
        while tries_left and self.spent < until:
            progress.step(self.spent, tr("Designing the timetable"))
            tries_left = len(units) if self.move(units[place % len(units)]) else tries_left - 1
            place += 1


def best_shifts(
    figures: FeedFigures,
    lines: Collection[str],
    periods: Sequence[Period],
    hubs: Sequence[Hub],
    budget: Budget | None,
    progress: Progress,
    *,
    is_retiming: bool = False,
) -> list[ShiftTrips]:
    """Returns the shifts of some lines that serve a feed's passengers best, in the periods of one kind of day.

    With `is_retiming`, the feed is today's. Each period may then have other shifts and none may get worse, and buses
    may stand idle no longer than today. Otherwise a line keeps one shift through the busy periods.
    """
    feed = figures.feed
    groups = Groups(feed, lines, periods[0].days)
    if not groups.directions:
        return []
    effort = Effort().times((1 if groups.kind == feed.window.days else 0.4) * (3 if is_retiming else 1))
    generator = np.random.default_rng(1)
    size = min(CALLS_OF_A_TOWN / max(sum(len(trip.stops) for trip in feed.trips_on(groups.kind, figures.lines)), 1), 1)
    detail = Detail(max(2000 * size, 256), effort.travellers * (1 if groups.kind == feed.window.days else 0.6))
    hub_stops = [place.xy for hub in hubs for place in figures.appraiser.area.places(feed, hub.stops)]
    travellers = Travellers(figures, groups, periods, hub_stops, detail, generator)
    travellers.learn(np.zeros(groups.count), 2.0, is_as_given=True)
    for trial in range(max(round(effort.trials * size), 1)):
        progress.step(0.0, tr("Designing the timetable"))
        shifts = np.zeros(groups.count)
        for direction in groups.directions:
            shifts[direction.groups] = generator.integers(-LONGEST_SHIFT, LONGEST_SHIFT) // (1 + 2 * (trial % 2))
        travellers.learn(shifts)
    units = _units(groups, periods, is_retiming=is_retiming)
    fleet = FleetCheck(figures, groups, budget, limits_idle_time=is_retiming)
    with ThreadPoolExecutor(usable_cores(), "tndp-retiming") as pool:
        descent = _Descent(groups, fleet, effort, len(periods), pool, spares_periods=is_retiming)
        for until in (0.4, 0.7, 1.0):
            descent.use(travellers)
            descent.descend(units, until, progress)
            print(groups.kind, len(units), round(descent.spent,2), descent._scorings, descent._checked_trips, (descent._saved.sum()/descent._least_worth*effort.least_worth).round(4), np.count_nonzero(descent.shifts), groups.irregularities(descent.shifts[None]))
            if until == 1 or not descent.shifts.any():
                break
            travellers.learn(descent.shifts, 2.0)
    return groups.modifications(descent.shifts)


def _units(groups: Groups, periods: Sequence[Period], *, is_retiming: bool) -> list[Unit]:
    """The largest come first."""
    if is_retiming:
        bounds = [period.seconds[0] for period in periods[1:]]
        return [*groups.of_lines([(0, math.inf)]), *groups.of_buses(bounds), *groups.of_trips()]
    busy = [period for period in periods if (period.demand or 1) >= QUIET] or periods
    return groups.of_lines([(0, math.inf), (busy[-1].seconds[1], math.inf)])
