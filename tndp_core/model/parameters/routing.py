"""The parameters of the routing benchmark, which fixes the number of routes and ignores frequencies."""

from __future__ import annotations

from dataclasses import dataclass

from ...errors import InputError
from ...language import tr
from .design import Parameters
from .settings import Settings, same_as, setting


@dataclass(frozen=True)
class RoutingParameters(Settings):
    """The routing benchmark's routes, objective and search.

    It takes each field by keyword, and raises InputError for a value out of range. docs/reference.md explains them.
    """

    routes: int = setting(6, "Routes", "Exactly this many.", kind=int, minimum=1, maximum=10_000, advanced=False)
    min_nodes: int = setting(2, "Fewest nodes on a route", "Both ends count.", kind=int, minimum=2, advanced=False)
    max_nodes: int = setting(8, "Most nodes on a route", "Both ends count.", kind=int, minimum=2, advanced=False)
    objective: str = setting(
        "passengers",
        "Objective",
        "passengers: the mean trip time. operator: the routes' total time, one way.",
        kind=str,
        choices=("passengers", "operator"),
        advanced=False,
    )
    transfer_penalty: float = same_as(Parameters, "transfer_penalty")
    ignore_terminals: bool = same_as(Parameters, "ignore_terminals")
    time_limit: float | None = same_as(Parameters, "time_limit")
    iterations: int | None = setting(
        None,
        "Iterations",
        "Stops after this many rounds of moves. With the same seed, iterations and threads, a run gives the same "
        "result.",
        kind=int,
        minimum=1,
    )
    seed: int = same_as(Parameters, "seed")
    threads: int | None = setting(
        None, "Threads", "Left empty: one for each processor core, up to 8.", kind=int, minimum=1, maximum=256
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.min_nodes > self.max_nodes:
            raise InputError(
                tr(
                    "{low} is above {high}. Lower the first or raise the second.",
                    low=self.label("min_nodes"),
                    high=self.label("max_nodes"),
                )
            )
