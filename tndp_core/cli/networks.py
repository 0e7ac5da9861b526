"""Routes from whichever kind of file a flag names."""

from __future__ import annotations

from pathlib import Path

from ..errors import InputError
from ..formats.gtfs.feed import is_feed
from ..formats.layers import LAYER_SUFFIXES, read_layer
from ..formats.route_sets import read_networks
from ..language import tr
from ..model.instance import Instance
from ..model.parameters.lines import LineParameters
from ..model.route import Route
from ..progress import Progress


def given_networks(
    source: str, folder: str, instance: Instance, progress: Progress, matching: LineParameters | None = None
) -> dict[str, list[Route]]:
    if is_feed(source):
        raise InputError(
            tr("{file} is a GTFS feed. Run import-lines on it, and give the today.json that it writes.", file=source)
        )
    if Path(source.partition("|")[0]).suffix.lower() not in set(LAYER_SUFFIXES) - {".json"}:
        return read_networks(source, instance.network)
    # Only a layer is worth the second that geopandas takes.
    from ..prepare.today.drawn_lines import read_drawn_networks
    from ..study.folders import read_instance_folder

    return read_drawn_networks(read_layer(source, shape="Line"), read_instance_folder(folder).map, matching, progress)
