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
from .pricing import count_in, survey_the_rest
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
PRESSING, MOST_PRESSURE = 1.03, 1000.0
NEARLY_FULL = 0.9
"""A route that runs less often carries fewer, so it may be tried at this share of the frequency that it needs."""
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
        failed = standing.seen_unserved + standing.left_behind + self.pressure * standing.short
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

    def construct(self, at_once: int) -> None:
        """Opens routes, so many for each assignment, for as long as they pay or the limits need them."""
        bench, failures = self._bench, 0
        while failures < 2 + 20 * self.now.fails and not halted(bench.halt):
            price, missed, opened = self._next_price(), bench.unserved_zones(), 0
            self._survey()
            for row in self._free_rows()[:at_once]:
                if self._redraw(row, OPENINGS, price, missed)[1] <= 0:
                    bench.withdraw(row)
                else:
                    count_in(self._pricing, bench.routes, row)
                    missed, opened = bench.unserved_zones(), opened + 1
            failures += not opened
            self.now = bench.assigned() if opened else self.now

    def improve(self, temperatures: Iterable[float], *, thorough: bool) -> None:
        """One step at each temperature, which is the buses' worth that a change may lose."""
        for temperature in temperatures:
            self._temperature, self._changes = temperature, CHANGES if thorough else CHANGES // 4
            if halted(self._bench.halt):
                return
            designed, chance = self.now.running[self.now.running >= self._limits.kept], self._generator.random()
            free = self._free_rows()
            if len(self.now.running) > self._limits.max_routes and len(designed):
                self._bench.withdraw(designed[np.argmin(self.now.boardings[designed])])
                self.now = self._bench.assigned()
            elif free and (chance < OPENING_SHARE * (1 + 2 * self.now.fails) or not len(self.now.running)):
                self._step(free[0], OPENINGS)
            elif chance > 1 - REPLACING_SHARE and len(designed) and not self._problem.parameters.frequencies_only:
                self._step(int(self._generator.choice(designed)), OPENINGS)
            elif (row := self._next_row()) is not None:
                self._step(row, 0)

    def _free_rows(self) -> list[int]:
        room = 0 if self._problem.parameters.frequencies_only else self._limits.max_routes - len(self.now.running)
        return np.flatnonzero(self.now.frequency == 0)[: max(room, 0)].tolist()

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

    def _next_price(self) -> float:
        """Moves the price of a bus towards the budget, and the pressure with the limits."""
        self.aim = self.aim._replace(price=self.aim.price * math.exp(DRIFT * self._over()))
        self.pressure = (
            min(self.pressure * PRESSING, MOST_PRESSURE) if self.now.fails else max(self.pressure / PRESSING, 1)
        )
        return self.aim.price * math.exp(STIFFNESS * self._over())

    def _survey(self) -> None:
        self._bench.assigner.lay()
        survey_the_rest(self._pricing, self._bench.assigner.labels, self._unserved_price)

    def _redraw(self, row: int, openings: int, price: float, missed: list[int]) -> tuple[float, float]:
        """Leaves the best route that it finds in the row. Returns the row's merit before and after."""
        now, town = self.now, self._problem.town
        most = min(max(self._most, now.frequency[row]), now.most[row])
        allowed = self._frequencies[self._frequencies <= max(most, self._frequencies[0])]
        self._frequency[row] = now.frequency[row] or allowed[np.abs(allowed - FIRST_FREQUENCY).argmin()]
        if not openings:  # The stand-in knows no loads.
            allowed = allowed[allowed >= min(NEARLY_FULL * now.needed[row], allowed[-1])]
        bounty = np.zeros(len(self._problem.network.zones))
        bounty[missed] = self._bounty(price)
        terms = Terms(
            price, self.aim.by_hours, self._whole_buses, table(allowed, np.float64), table(bounty, np.float64)
        )
        wanted, changes = table(self._wanted(missed), np.int64), 0 if row < self._limits.kept else self._changes
        drawing = Drawing(self._pricing, self._around, terms, wanted, town.arc_minutes, self._merit)
        redraw(drawing, self._rng, row, openings, changes, self._temperature * price)
        return self._merit[BEFORE], self._merit[AFTER]

    def _step(self, row: int, openings: int) -> None:
        """Takes a row's route out, and tries the best that can be drawn in its place, or none."""
        bench, now, price = self._bench, self.now, self._next_price()
        self._frequency[row] = 0
        self._survey()
        before, after = self._redraw(row, openings, price, bench.unserved_zones(row) + bench.lifelines(row, now.spare))
        worth_trying = after > before + TIE
        useless = after < 0 or (row in bench.too_empty(now) and self._generator.random() < 0.5)
        if useless and row >= self._limits.kept:
            bench.withdraw(row)
            worth_trying = now.frequency[row] > 0
        if worth_trying:
            trial = self._with_room(bench.assigned(), row, price)
            slack = -TOLERANCE * self._temperature * price * math.log(1 - self._generator.random())
            if self._score(trial, price) < self._score(now, price) + slack and (now.fails or not trial.fails):
                self.now = trial
        bench.restore(self.now.network)

    def _with_room(self, trial: Standing, row: int, price: float) -> Standing:
        """The trial, or the same with more buses on a row that is too full, if that is better."""
        excused = (LACKING_WEIGHT - 0.5) * price * self._bench.lacking(trial)
        promising = self._score(trial, price) - excused < self._score(self.now, price)
        if not (promising and trial.needed[row] > trial.frequency[row] + TIE):
            return trial
        self._frequency[row] = min(
            self._frequencies[self._frequencies >= trial.needed[row]], default=self._frequencies[-1]
        )
        return min(trial, self._bench.assigned(), key=lambda standing: self._score(standing, price))
