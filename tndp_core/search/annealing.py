"""The improved method's local search: simulated annealing that may cross infeasible ground at a price."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..assignment.frequencies import relieve_overloads
from ..assignment.incremental import keep_edit, price_edit, undo_edit
from ..assignment.loads import fleet, overload
from ..assignment.options import overflowed
from ..assignment.plan import COST, NOW, TRIAL, Plan, board_affected
from ..assignment.route_table import Routes, route_count
from ..assignment.town import Service, Town
from ..kernels import Array, bundle, inline, kernel
from .dice import below, uniform
from .drafts import Sketch
from .finds import Finds, Known, is_news, offer
from .limits import Limits, coverage_short
from .proposals import propose

MOVE_EFFORT = 20
"""Effort is counted in pairs priced, and a move costs this much besides. Unlike time, it is the same on every run."""
STAGES = 200


@bundle
class Schedule(NamedTuple):
    """One descent. Temperatures and penalties are shares of the starting network's score."""

    effort: int
    bus_price: float  # passenger-minutes an hour that one bus is worth
    fleet_cap: float
    first_temperature: float
    last_temperature: float
    first_penalty: float
    last_penalty: float
    overload_price: float
    moves: Array  # each kind as often as it should be tried


class Prices(NamedTuple):
    """In passenger-minutes an hour."""

    bus: float
    bus_over_cap: float
    route_over_limit: float
    coverage: float  # of failing every trip
    lacking_bus: float


@inline
def _score(
    schedule: Schedule, limits: Limits, routes: Routes, prices: Prices, cost: float, buses: float, short: float
) -> float:
    """The score of a network, but for its overloads."""
    score = (
        cost + prices.bus * buses + prices.bus_over_cap * max(buses - schedule.fleet_cap, 0.0) + prices.coverage * short
    )
    if limits.max_routes < len(routes.size):
        score += prices.route_over_limit * max(route_count(routes) - limits.max_routes, 0)
    return score


@inline
def _pressure(pressure: float, broken: bool, done: float) -> float:
    """A penalty's factor, which grows for as long as the later stages leave its limit broken."""
    return min(pressure * 1.12, 1e4) if broken and done > 0.4 else max(pressure * 0.96, 1.0)


@kernel
def anneal(
    town: Town,
    service: Service,
    limits: Limits,
    sketch: Sketch,
    plan: Plan,
    guide: Routes,
    known: Known,
    finds: Finds,
    schedule: Schedule,
    dice: Array,
    driving: Array,
    halt: Array,
) -> None:
    """Anneals an assigned network, offering every feasible one that it meets."""
    routes, totals = plan.routes, plan.journeys.totals
    scale = totals[NOW, COST] + schedule.bus_price * fleet(service, routes)
    scale_per_bus = scale / max(fleet(service, routes), 1.0)
    cooling = schedule.last_temperature / schedule.first_temperature
    coverage_pressure = overload_pressure = 1.0
    effort = 0
    for stage in range(STAGES):
        done = stage / (STAGES - 1)
        temperature = scale * schedule.first_temperature * cooling**done
        short, lacking = coverage_short(limits, routes, totals, NOW), overload(service, routes, plan.loads)
        buses, cost = fleet(service, routes), totals[NOW, COST]
        coverage_pressure = _pressure(coverage_pressure, short > 0, done)
        overload_pressure = _pressure(overload_pressure, lacking > 0, done)
        if lacking > 0 and short == 0 and not service.whole_buses and is_news(known, finds, buses + lacking, cost):
            relieve_overloads(town, service, plan, limits.free)
            effort += 4 * len(town.trips)
            buses, cost, lacking = fleet(service, routes), totals[NOW, COST], overload(service, routes, plan.loads)
        offer(known, finds, routes, limits.max_routes, buses, cost, short, lacking)
        penalty = schedule.first_penalty * (schedule.last_penalty / schedule.first_penalty) ** done
        prices = Prices(
            schedule.bus_price,
            penalty * scale_per_bus,
            penalty * coverage_pressure * scale / limits.max_routes,
            penalty * coverage_pressure * scale,
            penalty * overload_pressure * schedule.overload_price * (schedule.bus_price + 0.05 * scale_per_bus),
        )
        current = _score(schedule, limits, routes, prices, cost, buses, short) + prices.lacking_bus * lacking
        while effort * STAGES < schedule.effort * (stage + 1):
            if halt[0] or overflowed(plan.options):
                return
            effort += MOVE_EFFORT // 4
            move = schedule.moves[below(dice, len(schedule.moves))]
            if not propose(town, service, limits, sketch, plan, guide, dice, move, driving):
                continue
            bar = current - temperature * math.log(uniform(dice))
            top = price_edit(town, service, plan)
            effort += MOVE_EFFORT + plan.affected.count[0]
            cost, buses = totals[TRIAL, COST], fleet(service, routes)
            short = coverage_short(limits, routes, totals, TRIAL)
            trial = _score(schedule, limits, routes, prices, cost, buses, short)
            news = short == 0 and is_news(known, finds, buses, cost)
            boarded = (trial <= bar or news) and buses > 0
            if boarded:
                board_affected(town, plan)
                effort += plan.affected.count[0]
                lacking = overload(service, routes, plan.loads)
                trial += prices.lacking_bus * lacking
                if news or len(known.fleet) == 1:
                    offer(known, finds, routes, limits.max_routes, buses, cost, short, lacking)
            if boarded and trial <= bar:
                keep_edit(plan)
                current = trial
            else:
                undo_edit(town, service, plan, top, boarded)
