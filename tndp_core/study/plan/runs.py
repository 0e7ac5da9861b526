"""A network's routes as runs from stop to stop, which is how a feed, and a count of its buses, takes them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from geopandas import GeoDataFrame, GeoSeries, points_from_xy

from ...model.period import Period
from ...model.route import Route, route_name
from ...model.service import Run, Service
from ...prepare.projection import LONGITUDE_LATITUDE
from ..maps.drawing import Drawing
from ..maps.route_stops import StopFinder, route_stops_layer
from ..study import Study

SAME_STOP = 0.002
"""Degrees within which a feed's stop and the study's that share an id are one."""


def runs_of_routes(routes: Sequence[Route], calls: GeoDataFrame, drawing: Drawing) -> Service:
    """`calls` is the routes' layer of stops. Each run has its route's place as its number."""
    places = calls.drop_duplicates("stop").to_crs(LONGITUDE_LATITUDE)
    stops = dict(zip(places["stop"], zip(places.geometry.x, places.geometry.y, places["stop_name"])))
    ways = [way for route in routes for way in drawing.ways(route)]
    points = np.concatenate([way.points for way in ways])
    degrees = GeoSeries(points_from_xy(points.real, points.imag), crs=drawing.map.crs).to_crs(LONGITUDE_LATITUDE)
    shapes = np.split(np.column_stack([degrees.x, degrees.y]), np.cumsum([len(way.points) for way in ways]))
    runs = []
    for ((number, direction), rows), way in zip(calls.groupby(["route", "direction"], sort=False), ways):
        route, minutes = routes[number - 1], tuple(rows["minutes"].tolist())
        runs.append(
            Run(
                line=route_name(route, number),
                direction=str(int(direction == "back")),
                stops=tuple(rows["stop"]),
                minutes=minutes,
                frequency=route.frequency or 0.0,
                shape=f"{number}-{direction}",
                routes=(route.name,),
                inside=(0, len(minutes) - 1),
                minutes_inside=minutes[-1],
                km_inside=float(way.metres[-1]) / 1000,
                number=int(number),
            )
        )
    return Service(tuple(runs), stops, {run.shape: shape for run, shape in zip(runs, shapes)})


def study_calls(study: Study, routes: Sequence[Route]) -> GeoDataFrame:
    """The routes' layer of stops, on the side of the street that the network was built for."""
    streets = study.instance.network.streets
    finder = StopFinder(study.drawing, study.layers.get("stops"), drive_on_right=not (streets and streets.keep_left))
    return route_stops_layer(routes, finder)


def study_runs(study: Study, routes: Sequence[Route], calls: GeoDataFrame | None = None) -> NetworkRuns:
    calls = study_calls(study, routes) if calls is None else calls
    own, known = runs_of_routes(routes, calls, study.drawing), study.front is not None
    titled = tuple(run._replace(title=" - ".join(study.names.ends(routes[run.number - 1]))) for run in own.runs)
    today, keeps_today = study.todays_routes if known else study.today, known and study.is_today_changed(routes)
    return NetworkRuns(
        routes,
        replace(own, runs=titled),
        today,
        study.service,
        study.week.periods if study.week else (),
        keeps_today=keeps_today,
    )


class NetworkRuns:
    """Gives the runs of a network in any period. Lines that it leaves as they are stay as today's feed has them."""

    def __init__(
        self,
        routes: Sequence[Route],
        own: Service,
        today: Sequence[Route],
        feed: Service | None,
        periods: Sequence[Period],
        *,
        keeps_today: bool,
    ) -> None:
        """`own` is what `runs_of_routes` gave. If it `keeps_today`, so it does the runs that no route stands for."""
        self._routes, self._feed = routes, feed or Service()
        self.keeps_today = keeps_today
        self.untouched = [route in today for route in routes]
        paths, names = {replace(line, frequency=None): line for line in today}, [line.name for line in today]
        self._todays = {
            route.name: (place, line)
            for place, route in enumerate(routes)
            if (line := paths.get(replace(route, frequency=None))) and names.count(route.name) == 1
        }
        leaving = {name for run in self._feed.runs if run.leaves for name in run.routes}
        whole = {name for name, (place, _) in self._todays.items() if self.untouched[place] or name in leaving}
        broken = {name for run in self._feed.runs if not whole >= set(run.routes) for name in run.routes}
        self._whole = ({name for run in self._feed.runs for name in run.routes} & whole) - broken
        self._own = _with_ids_apart(own, self._feed)
        self._numbers = self._line_numbers(
            [*self._feed.runs, *(run for period in periods for run in period.today or ())]
        )
        self.service = self._feed.knowing(self._own)

    def in_period(self, period: Period, frequencies: Sequence[float]) -> list[Run]:
        """An untouched line takes its headways from the period's own service where that is known."""
        factor, runs = period.time or 1.0, []
        as_today = {name for name in self._whole if self.untouched[self._todays[name][0]] and period.today is not None}
        for run in self._own.runs:
            if self._routes[run.number - 1].name not in self._whole:
                runs.append(run.slowed(factor)._replace(frequency=frequencies[run.number - 1]))
        for run in self._feed.runs:
            if run.routes and self._whole - as_today >= set(run.routes):
                place, line = self._todays[run.routes[0]]
                frequency = run.frequency * (frequencies[place] / (line.frequency or 1))
                runs.append(self._numbered(run.slowed(factor)._replace(frequency=frequency)))
            elif not run.routes and self.keeps_today and period.today is None:
                runs.append(self._numbered(run.slowed(factor)))
        for run in period.today or ():
            if as_today >= set(run.routes) and (run.routes or self.keeps_today):
                runs.append(self._numbered(run))
        return sorted((run for run in runs if run.frequency > 0), key=lambda run: run.number)

    def driven_by_one_bus(self, period: Period, rest: Callable[[float], float]) -> np.ndarray:
        """For a frequency of one, each route's minutes and km inside the study area, and its whole round trip."""
        driven = np.zeros((3, len(self._routes)))
        runs = self.in_period(replace(period, today=None), [1.0] * len(self._routes))
        for run in filter(lambda run: run.routes, runs):
            place = self._todays[run.routes[0]][0] if run.routes[0] in self._whole else run.number - 1
            driven[:, place] += run.frequency * np.array(
                [run.minutes_inside, run.km_inside, run.minutes[-1] + rest(run.minutes[-1])]
            )
        return driven

    def _numbered(self, run: Run) -> Run:
        return run._replace(number=self._numbers[run.line])

    def _line_numbers(self, runs: Sequence[Run]) -> dict[str, int]:
        """All the runs of one of the feed's lines are one route. One that no route stands for comes after those."""
        numbers: dict[str, int] = {}
        for run in runs:
            if run.routes and self._whole >= set(run.routes):
                numbers.setdefault(run.line, self._todays[run.routes[0]][0] + 1)
        others = sorted({run.line for run in runs} - numbers.keys())
        return numbers | {line: number for number, line in enumerate(others, len(self._routes) + 1)}


def _with_ids_apart(own: Service, feed: Service) -> Service:
    """A stop or a shape of the routes gets another id if the feed uses its own for something else."""
    ids = {
        stop: f"{stop}*"
        for stop, (x, y, _) in own.stops.items()
        if stop in feed.stops and abs(complex(x, y) - complex(*feed.stops[stop][:2])) > SAME_STOP
    }
    shapes = {shape: f"{shape}*" for shape in own.shapes if shape in feed.shapes}
    return Service(
        tuple(
            run._replace(stops=tuple(ids.get(stop, stop) for stop in run.stops), shape=shapes.get(run.shape, run.shape))
            for run in own.runs
        ),
        {ids.get(stop, stop): place for stop, place in own.stops.items()},
        {shapes.get(shape, shape): points for shape, points in own.shapes.items()},
    )
