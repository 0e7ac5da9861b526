"""How the improved method scores a move: user cost, buses at a price, and broken limits at a rising penalty."""

from __future__ import annotations

from typing import NamedTuple

from ..assignment.frequencies import relieve_overloads
from ..assignment.incremental import begin_edit, keep_edit, price_tier, undo_edit
from ..assignment.loads import fleet, overload
from ..assignment.options import overflowed
from ..assignment.plan import COST, NOW, TRIAL, Plan, board_affected
from ..assignment.route_table import Routes, route_count
from ..assignment.town import TIER_SHARES, Service, Town
from ..kernels import INFINITY, Array, bundle, inline, kernel, step, zeros
from .annealing import SCALE, STAGES, Schedule, annealer
from .drafts import Sketch
from .finds import Finds, Known, is_news, offer
from .limits import Limits, coverage_short
from .proposals import propose

# The cells of `Trial.state` after SCALE. Prices are in passenger-minutes an hour.
BUS_SCALE, COVERAGE_PRESSURE, OVERLOAD_PRESSURE, PRICE_OVER_CAP, PRICE_OF_COVERAGE, PRICE_OF_OVERLOAD = range(1, 7)
FIRST_PENALTY, LAST_PENALTY = 1.5, 4.0
"""For failing every trip, as multiples of the score."""
OVERLOAD_PRICES = (0.3, 1.6)
"""Of a lacking bus, in penalties times the price of a bus: with a fractional fleet, and with whole buses."""
RASHNESS = 0.15
"""The share of moves whose gain in the later tiers may be underestimated."""
RELIEF_STAGES = 25
"""With whole buses, overloads are relieved outright this often in the later stages; with fractional ones, at each."""


@bundle
class Pricing(NamedTuple):
    bus_price: float  # passenger-minutes an hour that one bus is worth
    fleet_cap: float


@bundle
class Trial(NamedTuple):
    """All that one descent works with."""

    town: Town
    service: Service
    limits: Limits
    sketch: Sketch
    plan: Plan
    guide: Routes
    known: Known
    finds: Finds
    pricing: Pricing
    state: Array
    driving: Array  # [draft]: scratch
    guess: Array  # [tier]: the present move's score as guessed after that tier
    slack: Array  # [tier]: how much better than the guess a move seldom turns out


def new_state() -> tuple[Array, Array, Array, Array]:
    return zeros(PRICE_OF_OVERLOAD + 1), zeros(2), zeros(len(TIER_SHARES)), zeros(len(TIER_SHARES))


@inline
def _score(trial: Trial, cost: float, buses: float, short: float) -> float:
    """The score of a network, but for its overloads."""
    pricing, limits, routes = trial.pricing, trial.limits, trial.plan.routes
    if limits.max_routes < len(routes.size):  # A starting network may have too many routes.
        short += max(route_count(routes) - limits.max_routes, 0) / limits.max_routes
    over_cap = max(buses - pricing.fleet_cap, 0.0)
    return (
        cost
        + pricing.bus_price * buses
        + trial.state[PRICE_OVER_CAP] * over_cap
        + trial.state[PRICE_OF_COVERAGE] * short
    )


@inline
def _pressure(pressure: float, broken: bool, done: float) -> float:
    """A penalty's factor, which grows for as long as the later stages leave its limit broken."""
    return min(pressure * 1.12, 1e4) if broken and done > 0.4 else max(pressure * 0.96, 1.0)


@step
def _begin_stage(trial: Trial, done: float) -> float:
    service, limits, plan, pricing, state = trial.service, trial.limits, trial.plan, trial.pricing, trial.state
    totals = plan.journeys.totals
    short, lacking = coverage_short(limits, plan.routes, totals, NOW), overload(service, plan.routes, plan.loads)
    buses, cost = fleet(service, plan.routes), totals[NOW, COST]
    if done == 0:
        state[SCALE] = cost + pricing.bus_price * buses
        state[BUS_SCALE] = state[SCALE] / max(buses, 1.0)
        for tier in range(len(trial.slack)):
            trial.slack[tier] = 0.1 * state[BUS_SCALE]
    state[COVERAGE_PRESSURE] = _pressure(
        state[COVERAGE_PRESSURE], short > 0 or route_count(plan.routes) > limits.max_routes, done
    )
    state[OVERLOAD_PRESSURE] = _pressure(state[OVERLOAD_PRESSURE], lacking > 0, done)
    due = not service.whole_buses or (done > 0.7 and round(done * STAGES) % RELIEF_STAGES == 0)
    if due and lacking > 0 and short == 0 and is_news(trial.known, trial.finds, buses + lacking, cost):
        relieve_overloads(trial.town, service, plan, limits.free)
        buses, cost, lacking = (
            fleet(service, plan.routes),
            totals[NOW, COST],
            overload(service, plan.routes, plan.loads),
        )
    offer(trial.known, trial.finds, plan.routes, limits.max_routes, buses, cost, short, lacking)
    penalty = FIRST_PENALTY * (LAST_PENALTY / FIRST_PENALTY) ** done
    state[PRICE_OVER_CAP] = penalty * state[BUS_SCALE]
    state[PRICE_OF_COVERAGE] = penalty * state[COVERAGE_PRESSURE] * state[SCALE]
    state[PRICE_OF_OVERLOAD] = (
        penalty
        * state[OVERLOAD_PRESSURE]
        * OVERLOAD_PRICES[1 if service.whole_buses else 0]
        * (pricing.bus_price + 0.05 * state[BUS_SCALE])
    )
    return _score(trial, cost, buses, short) + state[PRICE_OF_OVERLOAD] * lacking


@inline
def _propose(trial: Trial, dice: Array, move: int) -> bool:
    return propose(
        trial.town, trial.service, trial.limits, trial.sketch, trial.plan, trial.guide, dice, move, trial.driving
    )


@inline
def _priced_in_full(trial: Trial, buses: float, bar: float) -> bool:
    """Prices the move tier by tier, and gives up once the largest pairs show that it will hardly pass the bar."""
    town, totals, last = trial.town, trial.plan.journeys.totals, len(trial.town.tier_share) - 1
    for tier in range(last + 1):
        price_tier(town, trial.service, trial.plan, tier)
        if tier < last:
            trial.guess[tier] = totals[NOW, COST] + (totals[TRIAL, COST] - totals[NOW, COST]) / town.tier_share[tier]
            short = coverage_short(trial.limits, trial.plan.routes, totals, TRIAL)
            short = short if coverage_short(trial.limits, trial.plan.routes, totals, NOW) == 0 else 0.0
            if _score(trial, min(trial.guess[tier], totals[TRIAL, COST]), buses, short) - trial.slack[tier] > bar:
                return False
    for tier in range(last):  # Each slack drifts to the point that a RASHNESS share of the surprises exceed.
        surprised = trial.guess[tier] - totals[TRIAL, COST] > trial.slack[tier]
        trial.slack[tier] *= 1 + 0.05 * (surprised - RASHNESS)
    return True


@inline
def _try_move(trial: Trial, score: float, bar: float) -> tuple[float, int]:
    town, service, plan, totals = trial.town, trial.service, trial.plan, trial.plan.journeys.totals
    top = begin_edit(town, service, plan)
    buses, boarded, new_score = fleet(service, plan.routes), False, INFINITY
    if _priced_in_full(trial, buses, bar) and buses > 0:
        cost, short = totals[TRIAL, COST], coverage_short(trial.limits, plan.routes, totals, TRIAL)
        new_score = _score(trial, cost, buses, short)
        news = short == 0 and is_news(trial.known, trial.finds, buses, cost)
        boarded = (new_score <= bar or news) and not overflowed(plan.options)
        if boarded:
            board_affected(town, plan)
            lacking = overload(service, plan.routes, plan.loads)
            new_score += trial.state[PRICE_OF_OVERLOAD] * lacking
            if news or len(trial.known.fleet) == 1:
                offer(trial.known, trial.finds, plan.routes, trial.limits.max_routes, buses, cost, short, lacking)
    spent = plan.affected.count[0] * (2 if boarded else 1)
    if boarded and new_score <= bar:
        keep_edit(plan)
        return new_score, spent
    undo_edit(town, service, plan, top, boarded)
    return -INFINITY if overflowed(plan.options) else score, spent


_anneal = annealer(_begin_stage, _propose, _try_move)


@kernel
def anneal_network(trial: Trial, schedule: Schedule, dice: Array, halt: Array) -> None:
    """Anneals an assigned network, offering every feasible one that it meets."""
    _anneal(trial, schedule, dice, halt)
