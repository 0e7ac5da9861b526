"""Runs a network all week: each period's headways within the year's budget, and what that takes and costs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

import numpy as np
import pandas as pd

from ...assignment.door_to_door.assigner import Assigner
from ...assignment.door_to_door.evaluator import DoorEvaluator
from ...errors import InputError
from ...formats.gtfs.blocks import Schedule, Trip, fleet_of, trips_in_blocks
from ...formats.periods import hours_text
from ...kernels import TIE, table
from ...language import listed, number, tr
from ...model.demand import Demand
from ...model.instance import Instance
from ...model.period import Period, Week
from ...model.route import Route, route_name
from ...model.service import Service, bus_hours, bus_km
from ...progress import SILENT, Progress
from ...search.city.headways import options_of
from ..study import Study
from .runs import NetworkRuns, study_runs

FEWEST_ROUNDS, MOST_ROUNDS = 3, 10


class Year(NamedTuple):
    """Bus-hours and bus-km are those inside the study area. The cost is None without rates."""

    peak_vehicles: int
    bus_hours: float
    bus_km: float
    cost: float | None


@dataclass(frozen=True)
class WeekPlan:
    """A network in every period.

    Attributes:
        week: The periods, the rates and the budget.
        routes: The network.
        frequencies: [period, route]: buses an hour; 0 where one of today's lines does not run.
        schedule: Each period with its runs from stop to stop.
        service: The stops and shapes that those name.
        trips: Every trip, with the bus that drives it.
        year: What it takes.
        today: What today's network takes, if that is known.
        todays_schedule: Its runs.
        cautions: Sentences on a budget that is not met, and on routes that are too full.
    """

    week: Week
    routes: tuple[Route, ...]
    frequencies: np.ndarray
    schedule: Schedule
    service: Service
    trips: list[Trip]
    year: Year
    today: Year | None
    todays_schedule: Schedule
    cautions: tuple[str, ...]

    def periods_table(self) -> pd.DataFrame:
        """Returns a row for each period. Bus-hours are those of one such day."""
        todays = [bus_hours(runs) for _, runs in self.todays_schedule] or [math.nan] * len(self.schedule)
        return pd.DataFrame(
            {
                "period": period.name,
                "days": period.days,
                "hours": hours_text(period.start, period.end),
                "demand": period.demand,
                "demand_from": period.demand_from,
                "time": period.time,
                "time_from": period.time_from,
                "bus_hours_today": today * period.hours,
                "bus_hours": bus_hours(runs) * period.hours,
                "bus_km": bus_km(runs) * period.hours,
            }
            for (period, runs), today in zip(self.schedule, todays)
        )

    def headways_table(self) -> pd.DataFrame:
        """Returns a row for each route and period in which it runs."""
        return pd.DataFrame(
            {"route": place, "name": route_name(route, place), "period": period.name, "headway": 60 / frequency}
            for place, (route, frequencies) in enumerate(zip(self.routes, self.frequencies.T), 1)
            for period, frequency in zip(self.week.periods, frequencies.tolist())
            if frequency > 0
        )

    def money(self, amount: float) -> str:
        return f"{number(amount, ',.0f')} {self.week.parameters.currency or ''}".strip()

    def sentence(self) -> str:
        """Returns the year's figures in words, in the user's language."""
        year, today = self.year, self.today
        values = {"buses": year.peak_vehicles, "hours": year.bus_hours, "km": year.bus_km}
        parts = [
            tr(
                "It needs {buses:,} buses at the peak, which drive {hours:,.0f} hours and {km:,.0f} km a year.",
                **values,
            )
        ]
        if year.cost is not None:
            parts.append(tr("That costs {cost} a year.", cost=self.money(year.cost)))
        if today:
            values = {"buses": today.peak_vehicles, "hours": today.bus_hours}
            text = tr("Today's network needs {buses:,} buses and {hours:,.0f} hours.", **values)
            if today.cost is not None:
                text = tr(
                    "Today's network needs {buses:,} buses, {hours:,.0f} hours and {cost}.",
                    cost=self.money(today.cost),
                    **values,
                )
            parts.append(text)
        return " ".join(parts)

    def as_dict(self) -> dict[str, Any]:
        """Returns what comparison.json holds of it."""
        periods = self.periods_table().astype(object)
        return {
            "proposal": self.year._asdict(),
            "today": self.today and self.today._asdict(),
            "periods": periods.where(periods.notna(), None).to_dict("records"),
            "headways": self.headways_table().to_dict("records"),
        }


class _Terms(NamedTuple):
    """Each is by period and route."""

    worth: np.ndarray
    floor: np.ndarray
    use: np.ndarray
    round_trip: np.ndarray


class _Passengers:
    """One period's, at its running times."""

    def __init__(self, study: Study, usual: DoorEvaluator, period: Period, routes: Sequence[Route]) -> None:
        evaluator, self._scale, zones = usual, period.demand or 1.0, study.instance.network.index
        if trips := {pair: count for pair, count in (period.trips or {}).items() if zones.keys() >= set(pair)}:
            key = "period", period.days, period.start, period.end, len(trips), period.demand
            own = Instance(study.instance.network, Demand(trips), study.instance.walking)
            evaluator, self._scale = DoorEvaluator(study.instance.derived.setdefault(key, own), usual.parameters), 1.0
        layout, self._places = usual.layout, usual.service.places
        self._running = np.array([layout.driven(route) is not None for route in routes])
        driven = [cast(Route, layout.driven(route)) for route, runs in zip(routes, self._running) if runs]
        hops = layout.hops._replace(minutes=table(np.asarray(layout.hops.minutes) * (period.time or 1.0), np.float64))
        self._assigner = Assigner(evaluator.doorsteps, hops, len(driven) + 1, len(zones), layout.width(driven))
        layout.restore(self._assigner.routes, self._assigner.edit, layout.pack(driven), usual.town)

    def assigned(self, frequencies: np.ndarray) -> np.ndarray:
        """By route: what one more bus an hour is worth, and the frequency that would carry the peak flow."""
        assigner, count, found = self._assigner, self._running.sum(), np.zeros((2, len(frequencies)))
        np.asarray(assigner.routes.frequency)[:count] = frequencies[self._running]
        assigner.assign()
        peaks = assigner.by_route(assigner.loads.flow, np.maximum)[:count]
        found[:, self._running] = np.asarray(assigner.loads.worth)[:count], peaks / self._places
        return self._scale * found


def plan_week(study: Study, routes: Sequence[Route] | None = None, progress: Progress = SILENT) -> WeekPlan:
    """Sets a network's headways in each of the study's periods, and counts what a year of that takes.

    Lines that are as today keep today's headways. The others share the rest of the budget and of the vehicles, so
    that the year's passengers lose least time. With no budget and no network of today, a bus-hour is worth what it is
    in the hour studied.

    Args:
        study: A study that `with_periods` has given its periods.
        routes: By default, those of the solution on show.
        progress: Hears how the work goes, and can cancel it.

    Returns:
        The headways, the trips in blocks, and the year's vehicles, bus-hours, bus-km and cost beside today's.

    Raises:
        InputError: The study has no periods.
        CancelledError: It was cancelled.
    """
    if study.week is None:
        raise InputError(tr("The study has no periods. Give it some first."))
    study.check_door_to_door()
    return _Planner(study, study.week, tuple(routes or study.solution.routes)).planned(progress)


class _Planner:
    def __init__(self, study: Study, week: Week, routes: tuple[Route, ...]) -> None:
        self._study, self._week, self._routes, self._rates = study, week, routes, week.parameters
        self._runs, self._service = study_runs(study, routes), study.designed.parameters
        self._hours = np.array([week.hours_a_year(period) for period in week.periods])
        self._free = np.tile(~np.array(self._runs.untouched), (len(week.periods), 1))

    def _schedule(self, runs: NetworkRuns, frequencies: np.ndarray) -> Schedule:
        return [(period, runs.in_period(period, its)) for period, its in zip(self._week.periods, frequencies.tolist())]

    def _as_today(self, routes: Sequence[Route]) -> np.ndarray:
        """Where no feed says otherwise, today's lines run as often all week."""
        frequencies = np.tile([route.frequency or 0.0 for route in routes], (len(self._hours), 1))
        fed = {name for run in (self._study.service or Service()).runs for name in run.routes}
        for row, period in zip(frequencies, self._week.periods):
            for place, route in enumerate(routes if period.today is not None else ()):
                if route.name in fed and route in self._study.todays_routes:
                    row[place] = sum(run.frequency for run in period.today or () if route.name in run.routes) / len(
                        route.directions
                    )
        return frequencies

    def _year(self, schedule: Schedule, vehicles: int) -> Year:
        hours, km = (float(self._hours @ [measure(runs) for _, runs in schedule]) for measure in (bus_hours, bus_km))
        rates = self._rates.cost_per_bus, self._rates.cost_per_bus_hour, self._rates.cost_per_km
        cost = sum((rate or 0) * amount for rate, amount in zip(rates, (vehicles, hours, km)))
        return Year(vehicles, hours, km, cost if any(rates) else None)

    def _today(self) -> tuple[Year | None, Schedule]:
        """Its lines count whole only where the proposal's do too."""
        today = self._study.todays_routes
        if not today:
            return None, []
        runs = study_runs(self._study, today)
        schedule = self._schedule(runs, self._as_today(today))
        if not self._runs.keeps_today:
            schedule = [(period, [run.cut() for run in its if run.minutes_inside]) for period, its in schedule]
        return self._year(
            schedule, fleet_of(trips_in_blocks(schedule, runs.service.stops, self._service.rest_after))
        ), schedule

    def planned(self, progress: Progress) -> WeekPlan:
        progress.step(0.0, tr("Setting the headways of each period"))
        (today, todays_schedule), rates = self._today(), self._rates
        given = rates.yearly_budget or rates.yearly_bus_hours
        budget = given or (today.bus_hours if today else math.inf)
        vehicles = rates.max_peak_vehicles or (today.peak_vehicles if today and not given else math.inf)
        frequencies, too_full = self._headways(budget, vehicles, progress)
        schedule = self._schedule(self._runs, frequencies)
        trips = trips_in_blocks(schedule, self._runs.service.stops, self._service.rest_after)
        year = self._year(schedule, fleet_of(trips))
        cautions = self._cautions(self._spent(year) / budget - 1, year.peak_vehicles - vehicles, too_full)
        service = self._runs.service
        return WeekPlan(
            self._week, self._routes, frequencies, schedule, service, trips, year, today, todays_schedule, cautions
        )

    def _spent(self, year: Year) -> float:
        return cast(float, year.cost) if self._rates.yearly_budget else year.bus_hours

    def _headways(self, budget: float, vehicles: float, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
        """Assigns and fits in turns. Returns the frequencies, and which of those that are free are too low."""
        periods, rates, free = self._week.periods, self._rates, self._free
        evaluator, passengers = cast(DoorEvaluator, self._study.evaluator()), []
        for period in periods:
            progress.step(0.1, tr("Setting the headways of each period"))
            passengers.append(_Passengers(self._study, evaluator, period, self._routes))
        price = self._usual_price(evaluator) if budget == math.inf else None
        frequencies, (use, round_trip), floor = self._as_today(self._routes), self._use(), np.zeros(free.shape)
        least = np.array([[60 / (period.headway or rates.longest_headway)] for period in periods])
        held_back, parked = 0.0, 0.0  # Of the budget and of the vehicles, for what the sums below miss.
        for done in range(MOST_ROUNDS + 1):
            progress.step(0.3 + 0.6 * done / MOST_ROUNDS, tr("Setting the headways of each period"))
            worth, needed = np.stack([its.assigned(row) for its, row in zip(passengers, frequencies)], axis=1)
            schedule, too_full = self._schedule(self._runs, frequencies), free & (needed > frequencies + TIE)
            year = self._year(
                schedule, fleet_of(trips_in_blocks(schedule, self._runs.service.stops, self._service.rest_after))
            )
            over, lacking = self._spent(year) - budget * (1 + TIE), year.peak_vehicles - vehicles
            settled = done >= FEWEST_ROUNDS and max(over, lacking) <= 0 and not too_full.any()
            if settled or done == MOST_ROUNDS or not free.any():
                break
            floor = np.maximum(np.maximum(needed, least), floor * (done > 1))
            held_back, parked = (
                held_back + max(over, 0) * (done >= FEWEST_ROUNDS),
                parked + max(lacking, 0) * (done > 0),
            )
            room = budget - held_back - self._spent(year) + (use * frequencies)[free].sum()
            working = [
                sum(run.frequency * (run.minutes[-1] + self._service.rest_after(run.minutes[-1])) for run in runs) / 60
                for _, runs in schedule
            ]
            buses = vehicles - parked - np.array(working) + (free * frequencies * round_trip / 60).sum(axis=1)
            frequencies = self._fitted(frequencies, _Terms(worth, floor, use, round_trip), room, buses, price)
        return frequencies, too_full

    def _use(self) -> np.ndarray:
        """Twice [period, route], for one bus an hour: what it takes of the year's budget, and its round trip."""
        rates, use = self._rates, np.zeros((2, *self._free.shape))
        for row, (period, hours) in enumerate(zip(self._week.periods, self._hours)):
            minutes, km, use[1, row] = self._runs.driven_by_one_bus(period, self._service.rest_after)
            use[0, row] = hours * minutes / 60
            if rates.yearly_budget:
                use[0, row] = (rates.cost_per_bus_hour or 0) * use[0, row] + (rates.cost_per_km or 0) * hours * km
        return use

    def _usual_price(self, evaluator: DoorEvaluator) -> float:
        frequencies, hour = np.array([route.frequency or 0 for route in self._routes]), Period("", "", 0, 1)
        worth = _Passengers(self._study, evaluator, hour, self._routes).assigned(frequencies)[0]
        return float(
            worth @ frequencies / (self._runs.driven_by_one_bus(hour, self._service.rest_after)[0] @ frequencies / 60)
        )

    def _fitted(
        self, frequencies: np.ndarray, terms: _Terms, room: float, buses: np.ndarray, price: float | None
    ) -> np.ndarray:
        """Within the `room` in the budget, or at a `price`. A period that needs more than its `buses` gets those."""
        fitted, unsettled = frequencies.copy(), self._free.copy()
        most = np.maximum(self._service.top_regular_frequency, [[route.frequency or 0 for route in self._routes]])
        worth, most = terms.worth * self._hours[:, None], np.broadcast_to(most, fitted.shape)

        def fit(cells: np.ndarray, scale: float, minutes: np.ndarray, limit: float | None, *, whole: bool) -> None:
            given = most[cells], frequencies[cells], cells[cells], scale * worth[cells], terms.floor[cells]
            options = options_of(np.array(self._service.frequencies), *given, minutes[cells], whole_buses=whole)
            levels = options.at_price(price or 0) if limit is None else options.within(limit)
            fitted[cells] = options.frequency[np.arange(len(levels)), levels]

        scale = 1 / (self._hours.mean() or 1.0)  # With `unit`, it gives prices of a usual size in any currency.
        unit = float(terms.use[unsettled].mean()) or 1.0
        while unsettled.any():
            left = room - (terms.use * fitted)[self._free & ~unsettled].sum()
            if price:
                fit(unsettled, 1.0, 60 * terms.use, None, whole=False)
            else:
                fit(unsettled, scale, 60 * terms.use / unit, left / unit, whole=False)
            short = (unsettled * np.ceil(fitted * terms.round_trip / 60 - TIE)).sum(axis=1) > np.maximum(buses, 0)
            if not short.any():
                break
            for row in np.flatnonzero(short):
                cells = unsettled & (np.arange(len(short)) == row)[:, None]
                fit(cells, scale, terms.round_trip, buses[row], whole=True)
                unsettled &= ~cells
        return fitted

    def _cautions(self, excess: float, lacking: float, too_full: np.ndarray) -> tuple[str, ...]:
        cautions = []
        if lacking > 0:
            text = tr(
                "The longest headway and the loads need more vehicles than there are, by {count:,.0f}. Raise {option}.",
                count=lacking,
                option=self._rates.label("max_peak_vehicles"),
            )
            cautions.append(text)
        if excess > TIE:
            text = tr(
                "The longest headway and the loads need {excess:.1%} more than the budget. Raise the budget or "
                "{option}, or shorten the hours.",
                excess=excess,
                option=self._rates.label("longest_headway"),
            )
            cautions.append(text)
        for period, its in zip(self._week.periods, too_full):
            if its.any():
                names = listed(route_name(self._routes[place], place + 1) for place in np.flatnonzero(its))
                cautions.append(tr("{name}: routes {routes} are overloaded.", name=period.name, routes=names))
        return tuple(cautions)
