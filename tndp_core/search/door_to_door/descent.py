"""Improves one network towards one aim, a route at a time."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...assignment.packing import Packed
from ...kernels import COMPILED, TIE, table, zeros
from ..halting import halted
from ..random_numbers import new_rng
from ..streets.sketch import Streetscape
from .bench import Bench, Standing
from .headways import options_of
from .pricing import survey_the_rest
from .redrawing import AFTER, BEFORE, EXTRA_FREQUENCY, EXTRA_WEIGHT, LOOP_BUSES, Drawing, Terms, close_route, redraw

OPENINGS, CHANGES = (60, 400) if COMPILED else (6, 16)
"""Routes priced in one step."""
OPENING_SHARE, REPLACING_SHARE = 0.15, 0.15
"""Of the steps: those that open a route, and those that draw a new one in another's place."""
TOLERANCE = 0.3
"""Of the temperature, by which the whole assignment may find a step worse."""
LACKING_WEIGHT = 1.5
"""Of a bus that an overloaded route lacks."""
STIFFNESS, DRIFT = 8.0, 0.5
"""The price rises at once by this share for each share over the budget, and by this much more in every step."""
SETTLING_ROUNDS = 8
FIRST_FREQUENCY = 5.0
WANTED_DRAWS = 256


class Aim(NamedTuple):
    price: float
    """Passenger-minutes an hour that a bus, or a bus-hour, is worth. With a budget, it is only the first guess."""
    budget: float = math.inf
    by_hours: bool = False


class Descent:
    def __init__(
        self, bench: Bench, around: Streetscape, frequencies: np.ndarray, most: float, generator: np.random.Generator
    ) -> None:
        """Routes may have any of `frequencies`, and above `most` only when they are full."""
        self._bench, self._around, self._generator = bench, around, generator
        self._frequencies, self._most = frequencies, most
        self._problem, self._limits, self._rng = bench.problem, bench.limits, new_rng(generator)
        self._pricing, self._merit = bench.pricing(generator), zeros(2)
        self._frequency = np.asarray(bench.routes.frequency)
        self._free = np.asarray(bench.limits.free)
        self._waiting: list[int] = []
        self._temperature, self._changes = 0.0, CHANGES // 4
        self.aim, self.pressure = Aim(1.0), 1.0
        self.now: Standing

    def begin(self, network: Packed, aim: Aim, pressure: float = 1.0) -> None:
        """`pressure` multiplies the price of failing a limit, and grows for as long as the network does."""
        self._bench.restore(network)
        self.aim, self.pressure, self.now = aim, pressure, self._bench.assigned()

    @property
    def _whole_buses(self) -> bool:
        return self._problem.parameters.whole_buses and not self.aim.by_hours

    def _used(self, standing: Standing) -> float:
        used = standing.frequency * (standing.driving if self.aim.by_hours else standing.round_trip) / 60
        return float((np.ceil(used - TIE) if self._whole_buses else used).sum())

    def _over(self) -> float:
        """The share by which the network is over its budget, or under it."""
        return min(max(self._used(self.now) / self.aim.budget - 1, -0.1), 0.1) if self.aim.budget < math.inf else 0.0

    def _score(self, standing: Standing, price: float) -> float:
        extras = EXTRA_WEIGHT * float(((standing.frequency + EXTRA_FREQUENCY) * standing.extra).sum()) / 60
        buses = (
            self._used(standing) + extras + LOOP_BUSES * standing.loops + LACKING_WEIGHT * self._bench.lacking(standing)
        )
        failed = standing.seen_unserved + self.pressure * standing.short
        penalties = self._unserved_price * failed + self._bounty(price) * standing.missed
        return standing.seen_minutes + price * buses + penalties

    @property
    def _unserved_price(self) -> float:
        """Even where the planner gives unserved trips no penalty, the limits ask for them to be served."""
        return max(self._problem.service.unserved_penalty, 1.0) * self.pressure

    def _bounty(self, price: float) -> float:
        return 10 * price * self.pressure

    def close_pieces(self) -> None:
        """Pieces of longer lines get a way back, or go. One stays as it is if some trips need it."""
        if not self._problem.parameters.frequencies_only:
            self._close(np.flatnonzero(np.isfinite(self.now.most)))

    def _close(self, rows: np.ndarray) -> None:
        for row in rows.tolist():
            if not close_route(self._around, row, self._problem.town.arc_minutes):
                self._bench.withdraw(row)
        trial = self._bench.assigned()
        if self.now.fails or not trial.fails:
            self.now = trial
            return
        self._bench.restore(self.now.network)
        for half in np.array_split(rows, 2) if len(rows) > 1 and not halted(self._bench.halt) else ():
            self._close(half)

    def settle(self, rounds: int = SETTLING_ROUNDS) -> None:
        """Fits the frequencies to the aim and to the loads. The first rounds may lower one that is then too full."""
        floor = np.zeros(len(self._frequency))
        for done in range(rounds):
            now, rows = self.now, self.now.running
            if not len(rows) or (done and halted(self._bench.halt)):
                return
            floor = np.maximum(now.needed, floor * (done > 1))
            options = options_of(
                self._frequencies,
                np.minimum(self._most, now.most[rows]),
                now.frequency[rows],
                self._free[rows],
                now.worth[rows],
                floor[rows],
                (now.driving if self.aim.by_hours else now.round_trip)[rows],
                whole_buses=self._whole_buses,
            )
            levels = (
                options.at_price(self.aim.price) if self.aim.budget == math.inf else options.within(self.aim.budget)
            )
            wanted = options.frequency[np.arange(len(rows)), levels]
            if (wanted == now.frequency[rows]).all():
                return
            self._frequency[rows] = wanted
            self.now = self._bench.assigned()
            if done and (self.now.needed <= self.now.frequency + TIE).all():
                return

    def construct(self) -> None:
        """Opens routes for as long as they pay, or the limits need them."""
        failures = 0
        while failures < 3 + 20 * self.now.fails and not halted(self._bench.halt):
            if (row := self._free_row()) is None:
                return
            failures += not self._step(row, OPENINGS)

    def improve(self, temperatures: Iterable[float], *, thorough: bool) -> None:
        """One step at each temperature, which is the buses' worth that a change may lose."""
        for temperature in temperatures:
            self._temperature, self._changes = temperature, CHANGES if thorough else CHANGES // 4
            if halted(self._bench.halt):
                return
            designed, chance = self.now.running[self.now.running >= self._limits.kept], self._generator.random()
            row = self._free_row()
            if len(self.now.running) > self._limits.max_routes and len(designed):
                self._bench.withdraw(designed[np.argmin(self.now.boardings[designed])])
                self.now = self._bench.assigned()
            elif row is not None and (chance < OPENING_SHARE * (1 + 2 * self.now.fails) or not len(self.now.running)):
                self._step(row, OPENINGS)
            elif chance > 1 - REPLACING_SHARE and len(designed) and not self._problem.parameters.frequencies_only:
                self._step(int(self._generator.choice(designed)), OPENINGS)
            elif (row := self._next_row()) is not None:
                self._step(row, 0)

    def _free_row(self) -> int | None:
        free = np.flatnonzero(self.now.frequency == 0)
        room = len(self.now.running) < self._limits.max_routes and not self._problem.parameters.frequencies_only
        return int(free[0]) if room and len(free) else None

    def _next_row(self) -> int | None:
        """Each route gets its turn, in a random order, but one that is too empty goes first."""
        running = self.now.running[self._free[self.now.running]]
        empty = self._bench.too_empty(self.now)
        if len(empty) and self._generator.random() < 0.5:
            return int(self._generator.choice(empty))
        self._waiting = [row for row in self._waiting if self.now.frequency[row] > 0]
        self._waiting = self._waiting or self._generator.permutation(running).tolist()
        return self._waiting.pop() if self._waiting else None

    def _wanted(self, missed: list[int]) -> np.ndarray:
        """Pairs of zones, drawn by the minutes that their trips lose without the route."""
        doorsteps, sample = self._bench.evaluator.doorsteps, self._pricing.sample
        pair, cost = np.asarray(sample.pair).ravel(), self._pricing.survey.cost[: len(sample.trips)].ravel()
        lost = np.cumsum(sample.trips.ravel() * np.maximum(cost - doorsteps.least_costs[pair], 0.01))
        wanted = doorsteps.zones[pair[np.searchsorted(lost, self._generator.random(WANTED_DRAWS) * lost[-1])]]
        if missed:
            wanted[::4, 0] = self._generator.choice(missed, len(wanted[::4]))
        return wanted

    def _step(self, row: int, openings: int) -> bool:
        """Takes a row's route out, and tries the best that can be drawn in its place. Returns whether that stays."""
        bench, now, frequency = self._bench, self.now, self._frequency
        self.aim = self.aim._replace(price=self.aim.price * math.exp(DRIFT * self._over()))
        self.pressure = min(self.pressure * 1.03, 1000) if self.now.fails else max(self.pressure / 1.03, 1)
        price, missed, kept = (
            self.aim.price * math.exp(STIFFNESS * self._over()),
            bench.unserved_zones(row),
            row < self._limits.kept,
        )
        frequency[row] = 0
        bench.assigner.lay()
        missed += bench.lifelines(row, now.spare)
        survey_the_rest(self._pricing, bench.assigner.labels, self._unserved_price)
        most = min(max(self._most, now.frequency[row]), now.most[row])
        allowed = self._frequencies[self._frequencies <= max(most, self._frequencies[0])]
        frequency[row] = now.frequency[row] or allowed[np.abs(allowed - FIRST_FREQUENCY).argmin()]
        bounty = np.zeros(len(self._problem.network.zones))
        bounty[missed] = self._bounty(price)
        roomy = allowed[allowed >= min(0.9 * now.needed[row], allowed[-1])] if not openings else allowed
        terms = Terms(price, self.aim.by_hours, self._whole_buses, table(roomy, np.float64), table(bounty, np.float64))
        wanted = table(self._wanted(missed), np.int64)
        drawing = Drawing(self._pricing, self._around, terms, wanted, self._problem.town.arc_minutes, self._merit)
        redraw(drawing, self._rng, row, openings, 0 if kept else self._changes, self._temperature * price)
        before, after = self._merit[BEFORE], self._merit[AFTER]
        empty = row in bench.too_empty(now)
        if not kept and (after < 0 or (empty and self._generator.random() < 0.5)):
            self._bench.withdraw(row)
            after = math.inf if now.frequency[row] > 0 else before
        if after > before + TIE:
            trial = bench.assigned()
            if frequency[row] > 0 and trial.needed[row] > frequency[row] + TIE and self._promising(trial, price):
                fitting = self._frequencies[self._frequencies >= trial.needed[row]]
                frequency[row] = fitting[0] if len(fitting) else self._frequencies[-1]
                other = bench.assigned()
                trial = min(trial, other, key=lambda standing: self._score(standing, price))
                frequency[row] = trial.frequency[row]
            bar = self._score(now, price) - TOLERANCE * self._temperature * price * math.log(
                1 - self._generator.random()
            )
            if self._score(trial, price) < bar and (now.fails or not trial.fails):
                self.now = trial
                return True
        bench.restore(now.network)
        return False

    def _promising(self, trial: Standing, price: float) -> bool:
        """Whether it would be better if the buses that it lacks cost no more than others."""
        excused = (LACKING_WEIGHT - 0.5) * price * self._bench.lacking(trial)
        return self._score(trial, price) - excused < self._score(self.now, price)
