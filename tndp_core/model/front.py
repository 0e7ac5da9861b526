"""The answer to a search or an evaluation, with all that is needed to repeat it."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError
from ..language import tr
from .parameters.design import Parameters
from .parameters.evaluation import EvaluationParameters
from .route import Route
from .solution import Solution


@dataclass(frozen=True)
class Front:
    """Solutions; from a search they come by rising fleet, and none beats another on both counts."""

    solutions: tuple[Solution, ...]
    parameters: Parameters
    """As used: `iterations` is the number completed, and values taken from the data are filled in."""
    riding_bound: float
    waiting_bound: float
    instance: str
    """The instance's fingerprint."""
    estimated_demand: bool = False
    kept: tuple[Route, ...] = ()
    start: tuple[Route, ...] = ()
    evaluation: EvaluationParameters | None = None
    """How given networks were scored; None for the result of a search."""

    @property
    def points(self) -> list[tuple[float, float]]:
        return [(solution.user_cost, solution.fleet) for solution in self.solutions]

    def solution(self, solution_id: int) -> Solution:
        for solution in self.solutions:
            if solution.id == solution_id:
                return solution
        ids = [solution.id for solution in self.solutions]
        raise InputError(
            tr(
                "There is no solution {id}. Choose one from {first} to {last}.",
                id=solution_id,
                first=min(ids),
                last=max(ids),
            )
        )

    def describe(self) -> str:
        fleets = [round(solution.fleet, 1) for solution in self.solutions]
        return tr(
            "Found {count} solutions, with {fewest:g} to {most:g} buses.",
            count=len(fleets),
            fewest=min(fleets),
            most=max(fleets),
        )
