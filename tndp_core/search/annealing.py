"""The improved method's local search: simulated annealing that may cross infeasible ground at a price."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..assignment.frequencies import relieve_overloads
from ..assignment.incremental import keep_edit, price_edit, undo_edit
from ..assignment.loads import fleet, overload
from ..assignment.options import overflowed
from ..assignment.plan import COST, NOW, TRIAL, Plan, board_affected
from ..assignment.route_table import Routes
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
    """One descent. Temperatures and prices are shares of the starting network's score."""

    effort: int
    bus_price: float  # passenger-minutes an hour that one bus is worth
    fleet_cap: float
    first_temperature: float
    last_temperature: float
    first_penalty: float
    last_penalty: float
    overload_price: float
    moves: Array  # each kind as often as it should be tried


@inline
def _score(
    schedule: Schedule, scale: float, penalty: float, cost: float, buses: float, short: float, lacking: float
) -> float:
    excess = max(buses - schedule.fleet_cap, 0.0) / buses if buses > 0 else 0.0
    crowding = lacking * schedule.overload_price * (schedule.bus_price + 0.05 * scale / max(buses, 1.0))
    return cost + schedule.bus_price * buses + penalty * (scale * (short + excess) + crowding)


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
    effort = 0
    for stage in range(STAGES):
        done = stage / (STAGES - 1)
        temperature = (
            scale * schedule.first_temperature * (schedule.last_temperature / schedule.first_temperature) ** done
        )
        penalty = schedule.first_penalty * (schedule.last_penalty / schedule.first_penalty) ** done
        buses, short, lacking = (
            fleet(service, routes),
            coverage_short(limits, routes, totals, NOW),
            overload(service, routes, plan.loads),
        )
        if (
            lacking > 0
            and short == 0
            and not service.whole_buses
            and is_news(known, finds, buses + lacking, totals[NOW, COST])
        ):
            relieve_overloads(town, service, plan, limits.free)
            effort += 4 * len(town.trips)
            buses, lacking = fleet(service, routes), overload(service, routes, plan.loads)
        offer(known, finds, routes, limits.max_routes, buses, totals[NOW, COST], short, lacking)
        current = _score(schedule, scale, penalty, totals[NOW, COST], buses, short, lacking)
        while effort * STAGES < schedule.effort * (stage + 1):
            if halt[0] or overflowed(plan.options):
                return
            effort += MOVE_EFFORT // 4
            if not propose(
                town,
                service,
                limits,
                sketch,
                plan,
                guide,
                dice,
                int(schedule.moves[below(dice, len(schedule.moves))]),
                driving,
            ):
                continue
            bar = current - temperature * math.log(uniform(dice))
            top = price_edit(town, service, plan)
            effort += MOVE_EFFORT + plan.affected.count[0]
            cost, buses, short = (
                totals[TRIAL, COST],
                fleet(service, routes),
                coverage_short(limits, routes, totals, TRIAL),
            )
            trial = _score(schedule, scale, penalty, cost, buses, short, 0.0)
            news = short == 0 and is_news(known, finds, buses, cost)
            boarded = (trial <= bar or news) and buses > 0
            if boarded:
                board_affected(town, plan)
                effort += plan.affected.count[0]
                lacking = overload(service, routes, plan.loads)
                trial = _score(schedule, scale, penalty, cost, buses, short, lacking)
                if news or len(known.fleet) == 1:
                    offer(known, finds, routes, limits.max_routes, buses, cost, short, lacking)
            if boarded and trial <= bar:
                keep_edit(plan)
                current = trial
            else:
                undo_edit(town, service, plan, top, boarded)
