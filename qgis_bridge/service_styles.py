"""The maps of a review and of what a plan changes. They have the classes and the colours of the report's."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..tndp_core.language import tr
from ..tndp_core.study.maps import legends
from .symbols import classes, line, marker, rules

GREY = "#b5b5b5"


def _streets(field: str, colours: Mapping[float, str], labels: Sequence[str]) -> Any:
    """Grey lies beneath, and thinner. A street that has no value is of the last class."""
    symbols = [line(colour, 0.4 if colour == GREY else 0.9) for colour in colours.values()]
    each = classes(field, [limit + 1e-6 for limit in list(colours)[:-1]], symbols, labels)
    each[-1] = (symbols[-1], "ELSE", labels[-1])
    for level, symbol in enumerate(symbols if next(iter(colours.values())) == GREY else symbols[::-1]):
        symbol.symbolLayer(0).setRenderingPass(level)
    return rules(each)


def headways(_: object) -> Any:
    return _streets("headway", legends.HEADWAY_COLOURS, legends.headway_labels())


def slow(_: object) -> Any:
    return _streets("speed_share", legends.SPEED_COLOURS, legends.speed_labels())


def shared(_: object) -> Any:
    return _streets("line_count", legends.SHARING_COLOURS, legends.sharing_labels())


def coverage(_: object) -> Any:
    conditions = ('"frequent"', '"near" AND NOT "frequent"', '"far" AND NOT "near"', "ELSE")
    symbols = [marker(colour, 2.2) for colour in legends.COVERAGE_COLOURS]
    return rules(list(zip(symbols, conditions, legends.coverage_labels())))


def service_changes(_: object) -> Any:
    looks = zip(legends.SERVICE_CHANGES.items(), legends.service_change_labels())
    each = [(line(colour, 0.36 * width), f""""change" = '{kind}'""", text) for (kind, (colour, width)), text in looks]
    return rules(each, in_order=True)


def stops_left(_: object) -> Any:
    return rules(
        [
            (marker(legends.LOST, 2.2), '"stranded"', tr("A stop with no bus within 400 m")),
            (marker("#f4a582", 1.6), "ELSE", tr("A stop with a bus nearby")),
        ]
    )
