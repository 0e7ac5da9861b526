"""A feed's stops as a layer."""

from __future__ import annotations

from typing import Any

from .feed import FeedFiles
from .opening import open_feed
from .sources import FeedPaths


def read_feed_stops(path: FeedPaths | FeedFiles) -> Any:
    """Reads a GTFS feed's boarding places. Stations and their entrances are not among them.

    Args:
        path: A zip file, a folder, or the `stops.txt` in one; a list of those; or what `open_feed` returned.

    Returns:
        A GeoDataFrame of points, to give as the stops.

    Raises:
        InputError: The feed or its stops cannot be read.
    """
    import geopandas

    feed = open_feed(path)
    stops = feed.stops()
    stops["station_code"] = stops["parent_station"].map(stops["stop_code"]).fillna("")
    stops = stops.query("boards").reset_index()
    points = geopandas.points_from_xy(stops["x"], stops["y"], crs="EPSG:4326")
    points[(stops["x"].isna() | stops["y"].isna()).to_numpy()] = None
    fields = ["stop_id", "stop_code", "stop_name", "parent_station", "station_code"]
    layer = geopandas.GeoDataFrame(stops[fields], geometry=points)
    layer.attrs |= {"name": f"{feed.name}/stops.txt", "of_a_feed": True}
    return layer
