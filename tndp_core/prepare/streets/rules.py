"""What each street's attributes mean for a bus: whether it may go there, how fast, which way and on what level."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import InputError
from ...language import listed, tr
from ...model.parameters.data import ZoneParameters
from ...progress import Progress
from ..frames import find_field, name_of, require_field, tags, texts
from ..problems import Problems
from .access import contraflow, no_street, open_to_buses, planner_says, tag

FORWARD = ("yes", "true", "1", "f", "ft")
BACKWARD = ("-1", "reverse", "t", "tf")
TWO_WAY = ("no", "false", "0", "b", "both", "alternating", "reversible")
ABSENT = ("", "no", "false", "0", "f", "n")
LIMIT_TO_BUS_SPEED = 0.5
ZONE_LIMITS = {"urban": 50.0, "rural": 90.0, "trunk": 100.0, "motorway": 120.0, "living_street": 20.0, "walk": 7.0}
"""Typical km/h for OpenStreetMap's implicit limits, such as RO:urban. They vary a little between countries."""


@dataclass(frozen=True)
class StreetRules:
    """One value for each feature of the street layer."""

    usable: np.ndarray
    speed: np.ndarray
    forward: np.ndarray
    backward: np.ndarray
    level: np.ndarray
    motorway: np.ndarray
    """Nobody walks along it and no bus stops on it."""
    classes: np.ndarray
    limit: np.ndarray
    """km/h; NaN where the layer gives none."""
    roundabout: np.ndarray
    forbidden: np.ndarray
    """By the planner, and so not usable."""
    allowed: np.ndarray
    """By the planner, whatever its class and tags."""


def street_rules(
    streets: Any,
    parameters: ZoneParameters,
    problems: Problems,
    progress: Progress,
    forbidden: Any = None,
    allowed: Any = None,
) -> StreetRules:
    """`forbidden` and `allowed` are layers that cover streets, in the streets' CRS."""
    class_field = (
        require_field(streets, parameters.class_field)
        if parameters.class_field
        else find_field(streets, "highway", "fclass")
    )
    classes = tags(streets, class_field) if class_field else texts(streets, None)
    barred, welcome = planner_says(streets, parameters.bus_field, forbidden, allowed)
    other_line = no_street(streets, classes) & ~welcome
    usable = (parameters.all_streets | open_to_buses(streets, classes) | welcome) & ~other_line
    _report(streets, other_line, "not_a_street", problems)
    _report(streets, ~usable & ~other_line, "not_for_buses", problems)
    _report(streets, usable & barred, "forbidden", problems)
    usable &= ~barred
    if len(streets) and not usable.any():
        raise InputError(
            tr(
                "{layer} has only footways and private roads. Choose another layer, or set {option}.",
                layer=name_of(streets),
                option=parameters.label("all_streets"),
            )
        )
    forward, backward = _directions(streets, classes, usable, parameters, problems)
    levels = [
        f"{bridge not in ABSENT} {tunnel not in (*ABSENT, 'building_passage')} {layer or 0}"
        for bridge, tunnel, layer in zip(*(tags(streets, name) for name in ("bridge", "tunnel", "layer")))
    ]
    return StreetRules(
        usable=usable,
        speed=_speeds(streets, classes, usable, parameters, problems, progress),
        forward=forward,
        backward=backward,
        level=np.unique(levels, return_inverse=True)[1],
        motorway=np.isin(classes, ("motorway", "motorway_link")),
        classes=classes,
        limit=np.array([parse_speed(text) for text in tags(streets, "maxspeed")], float),
        roundabout=_roundabouts(streets),
        forbidden=barred,
        allowed=welcome,
    )


def _report(streets: Any, chosen: np.ndarray, reason: str, problems: Problems) -> None:
    problems.add(name_of(streets), reason, np.flatnonzero(chosen) + 1, streets.geometry.values[chosen])


def _roundabouts(streets: Any) -> np.ndarray:
    return np.isin(tags(streets, "junction"), ("roundabout", "circular"))


def _directions(
    streets: Any, classes: np.ndarray, usable: np.ndarray, parameters: ZoneParameters, problems: Problems
) -> tuple[np.ndarray, np.ndarray]:
    if parameters.ignore_one_way:
        return np.ones(len(streets), bool), np.ones(len(streets), bool)
    values = tags(
        streets, require_field(streets, parameters.direction_field) if parameters.direction_field else "oneway"
    )
    named = parameters.forward_values or parameters.backward_values
    for key in () if named else ("oneway:psv", "oneway:bus"):
        values = np.where(tag(streets, key) == "", values, tag(streets, key))
    only_forward = np.isin(
        values, [value.casefold() for value in parameters.forward_values or ()] if named else FORWARD
    )
    only_backward = np.isin(
        values, [value.casefold() for value in parameters.backward_values or ()] if named else BACKWARD
    )
    if not named:
        _report(streets, usable & ~np.isin(values, ("", *FORWARD, *BACKWARD, *TWO_WAY)), "unknown_direction", problems)
    only_forward |= (values == "") & (_roundabouts(streets) | (classes == "motorway"))
    both_ways = contraflow(streets) | (tag(streets, "oneway:bus") == "no") | (tag(streets, "oneway:psv") == "no")
    return ~only_backward | both_ways, ~only_forward | both_ways


def parse_speed(text: str) -> float:
    """km/h from 50, 30 mph, 70|100 (the lowest), DE:zone30 or RO:urban; NaN when there is none to be had."""
    speeds = []
    for part in re.split(r"[|;]", text.casefold()):
        if number := re.fullmatch(r"(?:[a-z]{2}:zone:?)?\s*(\d+(?:[.,]\d+)?)\s*(mph|km/?h|kph)?\s*", part):
            speeds.append(float(number[1].replace(",", ".")) * (1.609344 if number[2] == "mph" else 1))
        else:
            speeds.append(ZONE_LIMITS.get(part.strip().rpartition(":")[2], np.nan))
    return min((speed for speed in speeds if 0 < speed <= 300), default=np.nan)


def _speeds(
    streets: Any,
    classes: np.ndarray,
    usable: np.ndarray,
    parameters: ZoneParameters,
    problems: Problems,
    progress: Progress,
) -> np.ndarray:
    speeds = np.full(len(streets), parameters.speed)
    for item in parameters.class_speeds or ():
        road_class, _, text = (part.strip().casefold() for part in item.partition("="))
        if not road_class or np.isnan(parse_speed(text)):
            raise InputError(
                tr(
                    '{option} has "{item}". Write a class and its speed, as in primary=24.',
                    option=parameters.label("class_speeds"),
                    item=item,
                )
            )
        if road_class not in classes:
            progress.warn(
                tr(
                    '{layer} has no street of class "{name}". Its classes are {classes}.',
                    layer=name_of(streets),
                    name=road_class,
                    classes=listed(sorted(set(classes) - {""}), 20) or "-",
                )
            )
        speeds[(classes == road_class) | ((classes == f"{road_class}_link") & (speeds == parameters.speed))] = (
            parse_speed(text)
        )
    if parameters.speed_field:
        field = require_field(streets, parameters.speed_field)
        factor = parameters.speed_factor or (LIMIT_TO_BUS_SPEED if re.search("max|lim", field, re.IGNORECASE) else 1.0)
        progress.inform(tr("Buses run at {share:.0%} of the speed in field {field}.", share=factor, field=field))
        given = np.array([parse_speed(text) for text in texts(streets, field)]) * factor
        _report(streets, usable & np.isnan(given), "unusable_speed", problems)
        speeds = np.where(np.isnan(given), speeds, given)
    return speeds
