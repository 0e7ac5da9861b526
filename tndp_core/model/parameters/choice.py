"""The parameters of choosing one solution from a front."""

from __future__ import annotations

from dataclasses import dataclass

from .settings import Settings, setting

NEEDS = {
    "knee": (),
    "fleet": ("budget",),
    "time": ("target_minutes",),
    "cost": ("value_of_time", "bus_hour_cost"),
    "number": ("solution",),
    "today": (),
    "auto": (),
}
"""The values that each rule needs."""


@dataclass(frozen=True)
class ChoiceParameters(Settings):
    """The rule by which `choose` picks a solution, and its values.

    It takes each field by keyword, and raises InputError for a value out of range. docs/reference.md explains them.
    """

    rule: str = setting(
        "auto",
        "Choose by",
        "knee: where more buses stop paying. fleet: the quickest trips within a budget. time: the fewest buses that "
        "reach a travel time. cost: the lowest cost of time and buses together. number: the solution that you name. "
        "today: the quickest trips with no more bus-hours than today. auto: today where today's lines are known and "
        "the routes run on the streets, else knee.",
        kind=str,
        choices=tuple(NEEDS),
        advanced=False,
    )
    budget: float | None = setting(None, "Buses available", "For choosing by fleet.", advanced=False)
    target_minutes: float | None = setting(
        None, "Target travel time", "For choosing by time.", unit="minutes a trip", advanced=False
    )
    value_of_time: float | None = setting(
        None, "Value of a passenger's hour", "For choosing by cost, in the same money as the bus-hour.", advanced=False
    )
    bus_hour_cost: float | None = setting(None, "Cost of a bus-hour", "For choosing by cost.", advanced=False)
    solution: int | None = setting(
        None, "Solution number", "For choosing by number.", kind=int, minimum=1, advanced=False
    )
