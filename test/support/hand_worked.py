"""Studies of a few stops and lines, whose figures can be worked out by hand. Buses drive at 18 km/h."""

import math
from dataclasses import replace

from door_reference import line, town
from pyproj import Transformer
from timetables import write_timetable

from tndp_core import FeedParameters, Parameters, Study, evaluate, read_timetable


def feed_in(folder, study, stops, lines):
    """Takes the metres of each stop and the `Timed` lines by name, and returns the folder of a feed in that town."""
    in_degrees = Transformer.from_crs(study.map.crs, 4326, always_xy=True).transform
    return write_timetable(folder, {stop: in_degrees(*xy) for stop, xy in stops.items()}, lines)


def study_with(folder, stops, lines, trips, *, seats=100, doors=1):
    """Returns a study of 07:00 to 09:00 with today's feed. `trips` are those of an hour, keyed by two stops.

    Each pair's trips start at so many doors, which are a tenth of a metre apart.
    """
    hops = {}
    for each in lines.values():
        for way in (each.out.split(), each.back.split()):
            hops |= {start + end: math.dist(stops[start], stops[end]) / 300 for start, end in zip(way, way[1:])}
    rows = [
        ((stops[start][0], stops[start][1] + door / 10), stops[end], count / doors)
        for (start, end), count in trips.items()
        for door in range(doors)
    ]
    instance = town(stops, hops, rows)
    study = Study.of_instance(instance)
    routes = tuple(
        replace(line(instance, 60 / each.starts.step, each.out.split(), each.back.split()), name=name)
        for name, each in lines.items()
    )
    feed = read_timetable(feed_in(folder / "today", study, stops, lines), FeedParameters(service_window="07:00-09:00"))
    front = evaluate(instance, {"Today": routes}, Parameters(seats=seats))
    return replace(study, front=front, chosen=1, today=routes, feed=feed.feed)
