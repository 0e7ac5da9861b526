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
    if not feed:
        return read_towns_stops(streets, stops, parameters, progress), None
    are_the_feeds = stops is None or (_is_a_file(stops) and paths_of(stops) == paths_of(feed))
    layer = None if are_the_feeds else read_towns_stops(streets, stops, parameters, progress)
    files = open_feed(feed, parameters, town_area(streets, layer), progress)
    timetable = read_timetable(files, parameters)
    return read_feed_stops(files) if are_the_feeds else layer, timetable


def read_towns_stops(streets: Any, stops: Any, parameters: FeedParameters, progress: Progress) -> Any:
    """Takes a layer, a file, a list of feeds or None, and returns the stops. Of a feed, they are the town's alone."""
    are_feeds = isinstance(stops, list) or (_is_a_file(stops) and is_feed(stops))
    if are_feeds:
        return read_feed_stops(open_feed(stops, parameters, town_area(streets), progress)) if stops else None
    return read_stops(stops) if _is_a_file(stops) else stops


def _is_a_file(source: Any) -> bool:
    return isinstance(source, (str, os.PathLike))


def timetable_for(
    layers: Mapping[str, Any], feed: FeedPaths, parameters: FeedParameters, progress: Progress
) -> Timetable:
    """Returns the timetable of the lines that call near a zone network, which is given as a study's layers."""
    area = town_area(layers.get("street_links", layers["arcs"]), layers.get("stops"))
    return read_timetable(open_feed(feed, parameters, area, progress), parameters)
