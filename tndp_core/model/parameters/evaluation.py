"""The parameters of scoring a finished network."""

from __future__ import annotations

from dataclasses import dataclass

from .settings import Settings, setting


@dataclass(frozen=True)
class EvaluationParameters(Settings):
    """The passenger model and the frequencies with which `evaluate` scores networks.

    It takes each field by keyword, and raises InputError for a value out of range. docs/reference.md explains them.
    """

    least_frequencies: bool = setting(
        False,
        "Use the least feasible frequencies",
        "Otherwise each line runs at its own, and only those without one are given the least.",
        kind=bool,
        advanced=False,
    )
    model: str = setting(
        "search",
        "Assignment model",
        "search is the model that routes are designed with. strategies is a second opinion from zone to zone, with no "
        "walking: passengers board the first of the lines that get them there soonest on average, and change as often "
        "as pays.",
        kind=str,
        choices=("search", "strategies"),
        advanced=False,
    )
    crowding: bool = setting(
        False,
        "Crowding",
        "With the strategies model: buses stand longer where many board, and full ones leave passengers waiting.",
        kind=bool,
    )
    boarding_time: float = setting(
        2.0,
        "Time to board",
        "With crowding: added to the arcs' times, for each passenger who boards.",
        unit="seconds",
        maximum=60,
    )
    crowding_power: float = setting(
        4.0,
        "Steepness of crowding",
        "With crowding: a line's frequency, as passengers feel it, falls with this power of the share of free places "
        "that they fill.",
        minimum=0.1,
        maximum=20,
    )
    target_gap: float = setting(
        0.005,
        "Target gap",
        "With crowding: stops once passengers could save less than this share of their time by choosing anew.",
        minimum=1e-9,
        maximum=1,
    )
    max_rounds: int = setting(
        300, "Most rounds", "With crowding: stops after this many, and reports the gap reached.", kind=int, minimum=1
    )
