"""What importing a feed gives: today's routes, and how well their modelled times match the schedule."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from geopandas import GeoDataFrame

from ...language import tr
from ...model.route import Route
from ...model.timetable import Timetable
from .fit_quality import FitQuality


@dataclass(frozen=True)
class Today:
    routes: tuple[Route, ...]
    arcs: GeoDataFrame
    """With calibrated times, unless they were to be kept."""
    round_trips: pd.DataFrame
    """Modelled against scheduled driving minutes within the study area, line by line."""
    notes: tuple[str, ...]
    layers: dict[str, GeoDataFrame] = field(default_factory=dict)
    """On the streets: the new `hops`, `street_links`, `stops` and `fixed_lines`, and the `problems` that remain."""
    problems: GeoDataFrame | None = None
    through_lines: tuple[str, ...] = ()
    """On the streets: the names of the routes that leave the study area."""
    entered: Any = None
    """On the streets, where the trips' ends were given: what `through_gateways` returned."""
    fit: FitQuality | None = None
    """None if no calibration was tried."""


def round_trips_table(
    routes: Sequence[Route], runs: Sequence[Sequence[Any]], minutes: Sequence[Sequence[float]], remarks: Sequence[str]
) -> pd.DataFrame:
    """For each route: its runs, and its minutes uncalibrated, calibrated and held out."""
    table = pd.DataFrame(
        {
            "name": [route.name for route in routes],
            "headway": [60 / (route.frequency or np.nan) for route in routes],
            "directions": [len(its_runs) for its_runs in runs],
            "stops_inside": [float(np.mean([run.share_inside for run in its_runs])) for its_runs in runs],
            "scheduled": [sum(sum(each.minutes for each in run.stretches) or np.nan for run in its) for its in runs],
            **dict(zip(("uncalibrated", "modelled", "held_out"), np.reshape(np.array(minutes, float), (-1, 3)).T)),
            "remark": remarks,
        }
    )
    return table.assign(error=table["modelled"] / table["scheduled"] - 1)


def network_notes(timetable: Timetable, runs: Sequence[Sequence[Any]], lines: set[str]) -> list[str]:
    """`runs` are those of each route."""
    notes = [
        *timetable.notes,
        tr(
            "{lines} lines run in the study area in those hours.",
            lines=len({name for line in lines for name in line.split(" + ")}),
        ),
    ]
    if leaving := sum(any(run.share_inside < 1 for run in its_runs) for its_runs in runs):
        notes.append(
            tr(
                "{count} routes call at stops that are not on the streets. The search sees only their other calls.",
                count=leaving,
            )
        )
    return notes


def calibration_notes(table: pd.DataFrame, fitted: str | None) -> list[str]:
    """`fitted` says what a calibration found, if there was one."""
    given, modelled, held_out = (
        (table[column] / table["scheduled"] - 1).abs().dropna() for column in ("uncalibrated", "modelled", "held_out")
    )
    notes = []
    if len(given):
        notes.append(
            tr("With the times as given, the median round trip is {error:.1%} off the schedule.", error=given.median())
        )
    if fitted and len(modelled):
        notes.append(f"{tr('Calibrated, it is {error:.1%} off.', error=modelled.median())} {fitted}")
    if len(held_out):
        notes.append(
            tr(
                "For lines left out of the calibration, it is {error:.1%} off, and one in ten is over {worst:.1%} off.",
                error=held_out.median(),
                worst=held_out.quantile(0.9),
            )
        )
    return notes
