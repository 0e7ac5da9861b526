"""Today's network from a GTFS timetable, with the arcs calibrated to it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from geopandas import GeoDataFrame

from ...language import tr
from ...model.parameters.lines import FeedParameters, LineParameters
from ...model.route import Route
from ...model.timetable import Timetable
from ...progress import SILENT, Progress
from ..demand.places import Places
from ..zones.network_map import NetworkMap, arc_layer, read_network_map
from ..zones.zone_paths import ZonePaths
from .calibration import Arc, calibrate
from .feed_lines import FeedLine, feed_lines


@dataclass(frozen=True)
class Today:
    routes: tuple[Route, ...]
    arcs: GeoDataFrame
    """With calibrated times, unless they were to be kept."""
    round_trips: pd.DataFrame
    """Modelled against scheduled driving minutes within the study area, line by line."""
    notes: tuple[str, ...]


def import_timetable(
    timetable: Timetable,
    nodes: GeoDataFrame,
    arcs: GeoDataFrame,
    stops: GeoDataFrame | None = None,
    parameters: FeedParameters | None = None,
    *,
    matching: LineParameters | None = None,
    progress: Progress = SILENT,
) -> Today:
    parameters, network_map = parameters or FeedParameters(), read_network_map(nodes, arcs, progress)
    reach = (matching or LineParameters()).match_distance
    lines = feed_lines(
        timetable, Places(nodes, stops, None, progress), ZonePaths(network_map.network), reach, progress.part(0, 0.6)
    )
    notes = [
        *timetable.notes,
        tr(
            "Today's network has {routes} routes on {lines} lines.",
            routes=len(lines),
            lines=len({line.line for line in lines}),
        ),
    ]
    if leaving := sum(any(run.share_inside < 1 for run in line.runs) for line in lines):
        notes.append(
            tr(
                "{count} routes leave the study area. Only their part inside it counts, for trips and for buses alike.",
                count=leaving,
            )
        )
    progress.step(0.6, tr("Calibrating the arcs"))
    dwell = None if parameters.stop_dwell is None else parameters.stop_dwell / 60
    calibration = None if parameters.keep_arc_times else calibrate(network_map, lines, dwell)
    minutes = calibration.minutes if calibration else network_map.network.arcs
    table = _round_trips(lines, network_map, minutes, calibration.held_out if calibration else [{}] * len(lines))
    errors = {
        column: (table[column] / table["scheduled"] - 1).abs().dropna()
        for column in ("uncalibrated", "modelled", "held_out")
    }
    if len(errors["uncalibrated"]):
        notes.append(
            tr(
                "With the arcs' times as given, the median round trip is {error:.1%} off the schedule.",
                error=errors["uncalibrated"].median(),
            )
        )
    if calibration:
        notes.append(
            tr(
                "Calibrated, with {dwell:.0f} seconds of dwell in each zone, it is {error:.1%} off.",
                dwell=60 * calibration.dwell,
                error=errors["modelled"].median(),
            )
        )
    if len(errors["held_out"]):
        notes.append(
            tr("For lines left out of the calibration, it is {error:.1%} off.", error=errors["held_out"].median())
        )
    for note in notes:
        progress.inform(note)
    return Today(
        tuple(line.route for line in lines), arc_layer(minutes, network_map.paths, network_map.crs), table, tuple(notes)
    )


def _round_trips(
    lines: list[FeedLine], network_map: NetworkMap, minutes: Mapping[Arc, float], held_out: list[dict[Arc, float]]
) -> pd.DataFrame:
    def modelled(line: FeedLine, times: Mapping[Arc, float]) -> float:
        return sum(times.get(arc, np.nan) for run in line.runs for arc in zip(run.zones, run.zones[1:]))

    table = pd.DataFrame(
        {
            "name": [line.route.name for line in lines],
            "headway": [60 / (line.route.frequency or np.nan) for line in lines],
            "directions": [len(line.runs) for line in lines],
            "stops_inside": [float(np.mean([run.share_inside for run in line.runs])) for line in lines],
            "scheduled": [
                sum(sum(stretch.minutes for stretch in run.stretches) or np.nan for run in line.runs) for line in lines
            ],
            "uncalibrated": [modelled(line, network_map.network.arcs) for line in lines],
            "modelled": [modelled(line, minutes) for line in lines],
            "held_out": [modelled(line, times) for line, times in zip(lines, held_out)],
            "remark": [line.remark for line in lines],
        }
    )
    return table.assign(error=table["modelled"] / table["scheduled"] - 1)
