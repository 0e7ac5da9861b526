"""The routes by which the search knows today's lines: one for each line, and one more for each real branch."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import shapely

from ...model.network import Network
from ...model.route import Route
from ...model.street_routes import route_on
from ..hops.platforms import Platform
from .pairing import paired
from .street_runs import StreetRun

SAME_PATTERN = 0.75
"""A run with this share of its calls on a busier one is a short turn or a variant of that, and no branch."""
Group = tuple[StreetRun, ...]


def routes_of_lines(
    runs: Sequence[StreetRun],
    names: Mapping[Platform, str],
    network: Network,
    nodes: Mapping[str, shapely.Point],
    window: tuple[float, float],
) -> list[tuple[Route, Group]]:
    """Returns each route with its runs. Its two directions run at the mean of their frequencies.

    A run that is no route of its own adds to the frequency of one that is, so that the line drives as far as it does.
    """
    where = {zone: complex(node.x, node.y) for zone, node in nodes.items()}
    by_line = defaultdict(list)
    for run in runs:
        by_line[run.line].append(run)
    routes = []
    for line, its_runs in by_line.items():
        main_runs = _without_variants(its_runs)
        pairs, singles = paired([run for run in main_runs if run.zones[0] != run.zones[-1]], where)
        loops = [run for run in main_runs if run.zones[0] == run.zones[-1]]
        groups: list[Group] = [*pairs, *((run,) for run in (*singles, *loops))]
        groups.sort(key=lambda group: (-_frequency(group), -_metres_an_hour(group)))
        lone_trips = [
            group for group in groups[1:] if len(group) == 1 and group[0].frequency * (window[1] - window[0]) < 1.5
        ]
        groups = [group for group in groups if group not in lone_trips]
        added = sum(map(_metres_an_hour, lone_trips)) / _metres_an_hour(groups[0])
        for number, group in enumerate(groups, 1):
            route = route_on(network, [[names[platform] for platform in run.platforms] for run in group])
            frequency = _frequency(group) * (1 + added * (number == 1))
            routes.append((replace(route, frequency=frequency, name=f"{line}/{number}" if groups[1:] else line), group))
    return routes


def _frequency(group: Group) -> float:
    return sum(run.frequency for run in group) / len(group)


def _metres_an_hour(group: Group) -> float:
    return sum(run.frequency * max(sum(drive.metres for drive in run.drives), 1) for run in group)


def _without_variants(runs: Sequence[StreetRun]) -> list[StreetRun]:
    """Returns the runs that are no variant of a busier one, with the frequencies of their variants added."""
    kept: list[StreetRun] = []
    for run in sorted(runs, key=lambda run: -_metres_an_hour((run,))):
        shared = [len(set(run.platforms) & set(other.platforms)) / len(set(run.platforms)) for other in kept]
        if max(shared, default=0) < SAME_PATTERN:
            kept.append(run)
            continue
        place = shared.index(max(shared))
        more = _metres_an_hour((run,)) / _metres_an_hour((kept[place],))
        kept[place] = replace(kept[place], frequency=kept[place].frequency * (1 + more))
    return kept
