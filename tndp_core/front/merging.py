"""Joins the fronts of separate runs."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from dataclasses import replace

from ..errors import InputError
from ..language import listed, tr
from ..model.front import Front
from .archive import Entry, non_dominated, thinned

SEARCH_ONLY = ("method", "time_limit", "iterations", "cut_steps", "seed", "threads", "max_solutions", "alpha")
"""Parameters that change how well a problem is solved, and not what it is."""


def differences(front: Front, other: Front) -> list[str]:
    """What makes two fronts answers to different problems."""
    mine, theirs = (dataclasses.asdict(side.parameters) for side in (front, other))
    if not front.instance or front.instance != other.instance:
        return [tr("the network or the demand")]
    found = [front.parameters.label(name) for name in mine if name not in SEARCH_ONLY and mine[name] != theirs[name]]
    found += [tr("the lines to keep")] * (
        front.kept != other.kept or (front.parameters.frequencies_only and front.start != other.start)
    )
    return found + [tr("the assignment model")] * (front.evaluation != other.evaluation)


def merge_fronts(fronts: Mapping[str, Front], most: int | None = None) -> Front:
    """The solutions that none of the named fronts beats. Its parameters are the first front's."""
    (first_name, first), *others = fronts.items()
    for name, front in others:
        if found := differences(first, front):
            raise InputError(
                tr(
                    "{file} and {other} answer different problems: they differ in {what}. Merge only runs of one "
                    "problem.",
                    file=first_name,
                    other=name,
                    what=listed(found),
                )
            )
    solutions = [solution for front in fronts.values() for solution in front.solutions]
    merged = non_dominated(Entry(solution.fleet, solution.user_cost, solution) for solution in solutions)
    merged = [entry for entry in merged if not entry.network.over_budget] or merged[:1]
    merged = thinned(
        merged, max(most or first.parameters.max_solutions, 2), first.parameters.reference_fleet or merged[-1].fleet
    )
    renumbered = tuple(replace(entry.network, id=number) for number, entry in enumerate(merged, 1))
    return replace(first, solutions=renumbered, parameters=replace(first.parameters, iterations=None))
