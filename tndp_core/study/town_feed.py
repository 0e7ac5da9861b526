"""Reads the stops and today's timetable for one town, from feeds that may cover a whole region."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from ..formats.gtfs.opening import open_feed
from ..formats.gtfs.reading import read_timetable
from ..formats.gtfs.sources import FeedPaths, is_feed, paths_of
from ..formats.gtfs.stop_layer import read_feed_stops
from ..formats.stops import read_stops
from ..model.parameters.lines import FeedParameters
from ..model.timetable import Timetable
from ..prepare.town_area import town_area
from ..progress import Progress


def stops_and_timetable(
    streets: Any, stops: Any, feed: FeedPaths | None, parameters: FeedParameters, progress: Progress
) -> tuple[Any, Timetable | None]:
    """Returns what `prepare_study` takes as its stops and its timetable. Either may be None.

    `stops` is a layer, a file or None. With None, the feed's stops are taken.
    """
    is_a_file = isinstance(stops, (str, os.PathLike))
    stops_feed = stops if is_a_file and is_feed(stops) else None
    layer = None if stops_feed else read_stops(stops) if is_a_file else stops
    area = town_area(streets, layer) if feed or stops_feed else None
    files = open_feed(feed, parameters, area, progress) if feed else None
    timetable = read_timetable(files, parameters) if files else None
    if stops_feed and (not feed or paths_of(stops_feed) != paths_of(feed)):
        files = open_feed(stops_feed, parameters, area, progress)
    if layer is None and files is not None:
        layer = read_feed_stops(files)
    return layer, timetable


def timetable_for(
    layers: Mapping[str, Any], feed: FeedPaths, parameters: FeedParameters, progress: Progress
) -> Timetable:
    """Returns the timetable of the lines that call near a zone network, which is given as a study's layers."""
    area = town_area(layers.get("street_links", layers["arcs"]), layers.get("stops"))
    return read_timetable(open_feed(feed, parameters, area, progress), parameters)
