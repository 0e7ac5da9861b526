"""Today's network in a town that has trains, trams or ferries, and no buses yet."""

from __future__ import annotations

from collections.abc import Mapping

import shapely
from geopandas import GeoDataFrame

from ...language import listed, tr
from ...model.timetable import Timetable
from ...progress import Progress
from ..demand.trip_ends import together
from ..frames import flags
from ..problems import Problems
from ..projection import projected
from .fixed_lines import fixed_lines_layer, fixed_lines_of_feed
from .pairing import check_lines_inside
from .round_trips import Today, round_trips_table


def import_without_buses(timetable: Timetable, layers: Mapping[str, GeoDataFrame], progress: Progress) -> Today:
    """Adds a feed's fixed lines to a study's layers. With no bus schedule, the streets keep their speeds."""
    crs = layers["nodes"].crs
    stops = shapely.get_coordinates(projected(layers.get("stops", layers["nodes"]), crs).geometry.values)
    lines = fixed_lines_of_feed(timetable, stops, crs)
    check_lines_inside(timetable, {line.name for line in lines}, progress)
    fixed = fixed_lines_layer(lines, crs, of_feed=True)
    if len(earlier := layers.get("fixed_lines", ())):
        fixed = together(fixed, projected(earlier[~flags(earlier, "of_feed", default=False)], crs))
    text = tr(
        "{file} has no buses. Lines {lines} run as they are, and the buses are designed around them, with no network "
        "of today to compare with.",
        file=timetable.name,
        lines=listed(dict.fromkeys(line.name for line in lines), 20),
    )
    notes = (*timetable.notes, text)
    for note in notes:
        progress.inform(note)
    changed = {"hops": layers["hops"], "fixed_lines": fixed}
    return Today((), layers["arcs"], round_trips_table([], [], [], []), notes, changed, Problems().frame(crs))
