"""Today's lines as their feed has them, with how much of each lies in the study area."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...model.network import Network
from ...model.service import Run, Service
from ...model.streets import stop_of
from ...model.timetable import Pattern, Timetable
from ..hops.platforms import Stop
from .street_runs import feed_points

BENDS = 1.15
"""A drive between two stops that no hop joins is this many times the straight line."""
USUAL_PACE = 60 / 18_000
"""Minutes a metre, for a line that has no times."""


def whole_lines(
    timetable: Timetable, known: Mapping[str, Stop], network: Network, crs: Any, routes: Sequence[tuple[str, ...]]
) -> Service:
    """Of the lines that enter the area.

    `known` has the feed's stops in the area, and `routes` the names of the routes that stand for each pattern.
    """
    points = dict(zip(timetable.stops.index, feed_points(timetable, crs).tolist()))
    metres = {(stop_of(start), stop_of(end)): hop.metres for (start, end), hop in network.hops.items()}
    inside = [len({known[stop].zone for stop in each.stops if stop in known}) > 1 for each in timetable.patterns]
    lines = {pattern.line for pattern, enters in zip(timetable.patterns, inside) if enters}
    runs = [
        _run(pattern, names, points, known if enters else {}, metres)
        for pattern, names, enters in zip(timetable.patterns, routes, inside)
        if pattern.line in lines and np.isfinite([points[stop] for stop in pattern.stops]).sum() > 1
    ]
    called = timetable.stops.loc[list(dict.fromkeys(stop for run in runs for stop in run.stops))]
    names = called["stop_name"].fillna("") if "stop_name" in called else called.index
    return Service(
        tuple(run._replace(title=timetable.titles.get(run.line, "")) for run in runs),
        {stop: (x, y, name) for stop, x, y, name in zip(called.index, called["x"], called["y"], names)},
        {run.shape: timetable.shapes[run.shape].round(6).tolist() for run in runs if run.shape in timetable.shapes},
    )


def _run(
    pattern: Pattern,
    routes: tuple[str, ...],
    points: Mapping[str, complex],
    known: Mapping[str, Stop],
    hop_metres: Mapping[tuple[str, str], float],
) -> Run:
    """Blank times go by distance. A stop that has no place is left out."""
    placed = np.isfinite([points[stop] for stop in pattern.stops])
    stops, minutes = np.array(pattern.stops, object)[placed].tolist(), np.array(pattern.minutes)[placed]
    straight = np.abs(np.diff([points[stop] for stop in stops]))
    along, timed = np.append(0, np.cumsum(straight)), np.isfinite(minutes)
    if timed.sum() < 2 or np.ptp(minutes[timed]) <= 0:
        minutes = BENDS * USUAL_PACE * along
    else:
        minutes = np.maximum.accumulate(np.where(timed, minutes, np.interp(along, along[timed], minutes[timed])))
    ids = [known[stop].id if stop in known else "" for stop in stops]
    inside = np.array([bool(start and end) for start, end in zip(ids, ids[1:])])
    metres = np.array([hop_metres.get(hop, BENDS * line) for hop, line in zip(zip(ids, ids[1:]), straight)])
    first, last = np.flatnonzero(ids)[[0, -1]].tolist() if any(ids) else (0, 0)
    return Run(
        pattern.own_name or pattern.line,
        pattern.direction,
        tuple(stops),
        tuple((minutes - minutes[0]).round(3).tolist()),
        float(pattern.frequency),
        pattern.shape,
        routes,
        (first, last),
        float(np.diff(minutes) @ inside),
        float(metres @ inside) / 1000,
    )
