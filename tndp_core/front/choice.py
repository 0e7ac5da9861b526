"""Picks one solution from a front."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError
from ..kernels import TIE
from ..language import tr
from ..model.front import Front
from ..model.parameters.choice import NEEDS, ChoiceParameters
from ..model.solution import Solution


@dataclass(frozen=True)
class Choice:
    solution: Solution
    reason: str
    met: bool = True
    """False when no solution meets the budget or the target, and this is the nearest."""


def knee(front: Front) -> Solution:
    """Where more buses stop paying: the solution farthest below the line between the front's ends.

    The far end is taken at the reference fleet, since a front may run on to any number of nearly empty buses.
    """
    by_fleet = sorted(front.solutions, key=lambda solution: solution.fleet)
    within = [
        solution for solution in by_fleet if solution.fleet <= (front.parameters.reference_fleet or solution.fleet)
    ]
    solutions = within if len(within) >= 3 else by_fleet
    first, last = solutions[0], solutions[-1]
    bus_worth = (first.user_cost - last.user_cost) / max(last.fleet - first.fleet, TIE)
    return min(solutions, key=lambda solution: solution.user_cost + bus_worth * solution.fleet * (1 + TIE))


def hourly_cost(solution: Solution, parameters: ChoiceParameters) -> float:
    return solution.user_cost / 60 * (parameters.value_of_time or 0) + solution.fleet * (parameters.bus_hour_cost or 0)


def choose(front: Front, parameters: ChoiceParameters | None = None) -> Choice:
    parameters = parameters or ChoiceParameters()
    for name in NEEDS[parameters.rule]:
        if getattr(parameters, name) is None:
            raise InputError(
                tr(
                    "Choosing by {rule} needs {option}. Give it a value.",
                    rule=parameters.rule,
                    option=parameters.label(name),
                )
            )
    if parameters.rule == "fleet":
        return _within_budget(front, parameters.budget or 0)
    if parameters.rule == "time":
        return _within_target(front, parameters.target_minutes or 0)
    if parameters.rule == "cost":
        cheapest = min(front.solutions, key=lambda solution: hourly_cost(solution, parameters))
        return Choice(
            cheapest,
            tr(
                "It has the lowest cost of passengers' time and buses together: {cost:,.0f} an hour.",
                cost=hourly_cost(cheapest, parameters),
            ),
        )
    if parameters.rule == "number":
        return Choice(front.solution(parameters.solution or 0), tr("It was chosen by its number."))
    return Choice(
        knee(front), tr("It is the knee of the trade-off: beyond it, each added bus saves less than the average.")
    )


def _within_budget(front: Front, budget: float) -> Choice:
    if within := [solution for solution in front.solutions if solution.fleet <= budget + TIE]:
        return Choice(
            min(within, key=lambda solution: solution.user_cost),
            tr("It gives the quickest trips with at most {budget:g} buses.", budget=budget),
        )
    smallest = min(front.solutions, key=lambda solution: solution.fleet)
    return Choice(
        smallest, tr("No solution fits {budget:g} buses. This one has the smallest fleet.", budget=budget), met=False
    )


def _within_target(front: Front, minutes: float) -> Choice:
    if within := [solution for solution in front.solutions if solution.minutes_per_trip <= minutes + TIE]:
        return Choice(
            min(within, key=lambda solution: solution.fleet),
            tr("It needs the fewest buses for trips of at most {minutes:g} minutes.", minutes=minutes),
        )
    quickest = min(front.solutions, key=lambda solution: solution.user_cost)
    return Choice(
        quickest,
        tr("No solution reaches {minutes:g} minutes a trip. This one is the quickest.", minutes=minutes),
        met=False,
    )
