"""The report's maps, with streets and place names to find one's way by."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from geopandas import GeoDataFrame

from ..language import number, tr
from ..model.route import Route
from ..prepare.projection import projected
from ..study.maps.colours import route_colour
from ..study.maps.lanes import lay_out
from ..study.maps.legends import GAIN_CLASSES, LOST, MOSTLY_LOST, NO_BUS, NO_DATA, gain_labels, loss_labels, ticks
from ..study.study import Study
from .markup import Markup, legend
from .svg import dot, label, path_of, picture, stroke, strokes

WHOLE, HALF = 720, 355
"""Pixels across a page, and across half of one."""
PIXELS_PER_MM = 3.78
HEADWAY_CLASSES = ((5, "#08306b", 2.0), (10, "#2171b5", 1.5), (20, "#6baed6", 1.2), (np.inf, "#b3cde3", 1.0))
"""The most minutes between the buses of all routes together, with a colour and a width."""
CENTRE_SHARE, SMALLEST_CENTRE = 0.13, 600.0
"""Half the inset's width, as a share of the town's, and at least in metres."""
LETTER = 6.2
"""The pixels that one takes, about."""
MOST_STREETS = 30_000


class Frame:
    """A part of the town on the page."""

    def __init__(self, bounds: Sequence[float], width: float, tallest: float) -> None:
        west, south, east, north = bounds
        margin = 0.06 * max(east - west, north - south, 1)
        self.scale = min(width / (east - west + 2 * margin), tallest / (north - south + 2 * margin))
        self.width, self.height = width, max((north - south + 2 * margin) * self.scale, min(0.55 * width, tallest))
        self.corner = complex(west + east - width / self.scale, south + north + self.height / self.scale) / 2
        self._taken: list[tuple[complex, float]] = []

    def place(self, points: Any) -> Any:
        return np.conj(points - self.corner) * self.scale

    def shape(self, shape: object) -> np.ndarray:
        return self.place(shapely.get_coordinates(shapely.simplify(shape, 0.4 / self.scale)) @ [1, 1j])

    def holds(self, points: np.ndarray) -> bool:
        return bool(
            ((points.real > 0) & (points.real < self.width) & (points.imag > 0) & (points.imag < self.height)).any()
        )

    def written(self, place: complex, text: str, look: str, *, gap: float = 0.0) -> str:
        """Near a place, where it hides no other label and is not within `gap` of one. Nothing if it cannot be."""
        half = LETTER * len(text) / 2 + 3
        for nudge in (-9j, 11j, -21j, 23j)[: 2 if gap else 4] if self.holds(np.array([place])) else ():
            spot = complex(
                np.clip(place.real, half, self.width - half), np.clip((place + nudge).imag, 8, self.height - 22)
            )
            if all(
                abs((spot - other).real) > half + its_half + gap / 3 or abs((spot - other).imag) > 11 + gap
                for other, its_half in self._taken
            ):
                self._taken.append((spot, half))
                return label(spot.real, spot.imag + 4, text, more=look)
        return ""


class Maps:
    def __init__(self, study: Study) -> None:
        self._study, self._drawing = study, study.drawing
        self._bounds = shapely.total_bounds([*study.map.paths.values(), *study.map.points.values()])
        trips: defaultdict[str, float] = defaultdict(float)
        for pair, count in study.instance.demand.trips.items():
            for zone in pair:
                trips[zone] += count
        self._busiest = sorted(trips, key=lambda zone: -trips[zone])
        self._xy = np.array([complex(study.map.points[zone].x, study.map.points[zone].y) for zone in self._busiest])
        self._trips = np.array([trips[zone] for zone in self._busiest])

    @cached_property
    def _centre(self) -> tuple[float, ...]:
        """The square in which most trips start or end."""
        half = max(CENTRE_SHARE * np.ptp(self._bounds.reshape(2, 2), axis=0).max(), SMALLEST_CENTRE)
        middle = max(self._xy[:300], key=lambda place: self._trips @ (np.abs(self._xy - place) <= half))
        return middle.real - half, middle.imag - 0.75 * half, middle.real + half, middle.imag + 0.75 * half

    def streets(self) -> Markup:
        """Drawn once, out of sight, for every map to use."""
        links, paths = self._study.layers.get("street_links"), self._study.map.paths
        lines = np.array([path for (start, end), path in paths.items() if start < end], object)
        if links is not None and len(links) <= MOST_STREETS:
            main = links["fit"].isin(("main", "allowed")) if "fit" in links else np.zeros(len(links), bool)
            lines = np.asarray(
                projected(
                    links[main] if len(links) > 3000 and main.any() else links, self._study.map.crs
                ).geometry.values
            )
        merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(shapely.get_parts(lines))))
        points = (shapely.get_coordinates(line) - self._bounds[:2] for line in shapely.simplify(merged, 8.0))
        course = "".join("M" + " ".join(f"{x:.0f},{y:.0f}" for x, y in line) for line in points)
        defined = f'<defs><path id="streets" d="{course}" fill="none" stroke="#dcdcdc"/></defs>'
        return Markup(f'<svg style="position:absolute;width:0;height:0" aria-hidden="true">{defined}</svg>')

    def _finish(
        self, frame: Frame, title: str, parts: Sequence[str], labels: Sequence[str] = (), places: int = 0
    ) -> Markup:
        origin, scale = frame.place(complex(*self._bounds[:2])), frame.scale
        turned = f"matrix({scale:.6g} 0 0 {-scale:.6g} {origin.real:.1f} {origin.imag:.1f})"
        streets = f'<use href="#streets" transform="{turned}" stroke-width="{0.7 / scale:.3g}"/>'
        named: dict[str, str] = {}
        for zone, place in zip(self._busiest[:400], frame.place(self._xy)):
            name = self._study.names.zone(zone)
            if (
                len(named) < places
                and name not in named
                and (text := frame.written(place, name, 'class="place"', gap=frame.width / 16))
            ):
                named[name] = dot(place, 1.8, 'fill="#222222" stroke="white" stroke-width="0.6"') + text
        metres, base = ticks(0, frame.width / 4 / scale, 2)[1], frame.height - 8
        bar = stroke([complex(8, base), complex(8 + metres * scale, base)], "#111111", 2)
        bar += label(14 + metres * scale, base + 3, number(metres / 1000, "g") + " km", "start", 'class="place"')
        return picture(frame.width, frame.height, title, [streets, *parts, *named.values(), *labels, bar], "map")

    def _frame(self, width: float, tallest: float, centre: bool) -> Frame:
        return Frame(self._centre if centre else self._bounds, width, tallest)

    def _outline_of_the_centre(self, frame: Frame) -> str:
        return stroke(frame.shape(shapely.box(*self._centre).exterior), "#111111", 0.8, 'stroke-dasharray="3 2"')

    def _stretches(self, routes: Sequence[Route]) -> dict[tuple[complex, ...], float]:
        """The buses an hour on each piece of the network, in one direction."""
        buses: defaultdict[tuple[complex, ...], float] = defaultdict(float)
        for route in routes:
            for way in self._drawing.ways(route):
                cuts = way.calls or way.visits
                for start, end in zip(cuts, cuts[1:]):
                    buses[tuple(way.points[start : end + 1].tolist())] += route.frequency or 0
        return buses

    def _lines(self, frame: Frame, stretches: Any) -> list[np.ndarray]:
        lines = [shapely.linestrings(np.real(each), np.imag(each)) for each in stretches if len(each) > 1]
        merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines))) if lines else ()
        return [points for line in merged if frame.holds(points := frame.shape(line))]

    def service(self, routes: Sequence[Route], title: str, *, centre: bool = False) -> Markup:
        """How often a bus comes on each street, whatever its route."""
        frame, buses, parts, shortest = self._frame(HALF, 430, centre), self._stretches(routes), list[str](), 0.0
        for minutes, colour, width in HEADWAY_CLASSES:
            its = [each for each, count in buses.items() if count and shortest < 60 / count - 1e-6 <= minutes]
            parts.insert(0, strokes(self._lines(frame, its), colour, width * (1.2 if centre else 0.8)))
            shortest = minutes
        return self._finish(frame, title, parts if centre else [*parts, self._outline_of_the_centre(frame)], places=7)

    def routes(
        self,
        shown: Sequence[tuple[int, str, Route]],
        others: Sequence[Route],
        *,
        centre: bool = False,
        tallest: float = 560,
    ) -> Markup:
        """`shown` has each route after its place and its name. The others are grey."""
        frame, drawn = self._frame(WHOLE, tallest, centre), [self._drawing.distinct_ways(route) for *_, route in shown]
        parts, labels = [strokes(self._lines(frame, self._stretches(others)), "#b5b5b5", 1.1)], []
        widths, lanes = lay_out(drawn, [route.frequency or 0 for *_, route in shown]) if shown else ([], [])
        thinning = PIXELS_PER_MM * (1 if centre else min(frame.height / 700, 1))
        for (place, name, _), ways, width, its_lanes in zip(shown, drawn, widths, lanes):
            for index, way in enumerate(ways):
                points = frame.place(way.points)
                offsets = np.concatenate(
                    [np.full(lane.last - lane.first, lane.offset) for lane in its_lanes if lane.way == index]
                )
                shift = 1j * np.exp(1j * np.angle(np.diff(points))) * offsets * thinning
                points = points + np.concatenate([shift[:1], (shift[1:] + shift[:-1]) / 2, shift[-1:]])
                line = shapely.get_coordinates(shapely.simplify(shapely.linestrings(points.real, points.imag), 0.4)) @ [
                    1,
                    1j,
                ]
                parts.append(stroke(line, route_colour(place), max(width * thinning, 1.1)))
            far = line[np.abs(line - line[0]).argmax()]
            labels += [frame.written(end, name, f'class="mark" fill="{route_colour(place)}"') for end in (line[0], far)]
        return self._finish(frame, tr("Map of the routes"), parts, labels, places=12)

    def route(self, place: int, route: Route, behind: Sequence[Route]) -> Markup:
        """With its stops and its ends, over the lines of today that it stands for."""
        ways, old = self._drawing.ways(route), [way for line in behind for way in self._drawing.distinct_ways(line)]
        frame, colour = Frame(shapely.total_bounds([way.line for way in (*ways, *old)]), HALF, 250), route_colour(place)
        parts = [strokes((frame.shape(way.line) for way in old), "#bbbbbb", 5)]
        parts.append(strokes((frame.shape(way.line) for way in self._drawing.distinct_ways(route)), colour, 2))
        calls = np.concatenate([frame.place(way.points[list(way.calls or way.visits)]) for way in ways])
        parts.append(strokes(([call, call] for call in calls), "white", 1.1))
        out = frame.place(ways[0].points)
        ends = out[0], out[-1] if len(ways) > 1 else out[np.abs(out - out[0]).argmax()]
        labels = [
            dot(end, 3.5, f'fill="white" stroke="{colour}" stroke-width="2"')
            + frame.written(end, name, 'class="place" font-weight="bold"')
            for end, name in zip(ends, self._study.names.ends(route))
        ]
        return self._finish(frame, tr("Map of the routes"), parts, labels, places=3)

    def gains(self, zones: GeoDataFrame) -> Markup:
        """`zones` are a comparison's."""
        frame, parts, outlines = self._frame(WHOLE, 520, False), [], []
        for zone in zones.itertuples():
            colour = next((colour for limit, colour in GAIN_CLASSES if zone.minutes_change <= limit), NO_DATA)
            colour = LOST if zone.lost_share >= MOSTLY_LOST else colour
            rings = " ".join(
                path_of(frame.shape(ring)) + "Z" for ring in shapely.get_rings(shapely.get_parts(zone.geometry))
            )
            parts.append(f'<path d="{rings}" fill="{colour}" fill-rule="evenodd" stroke="#999999" stroke-width="0.4"/>')
            if zone.buses_today > 0 and zone.buses_proposal == 0:
                outlines.append(f'<path d="{rings}" fill="none" stroke="{NO_BUS}" stroke-width="1.2"/>')
        looks = [f"background:{colour}" for colour in (*(colour for _, colour in GAIN_CLASSES), NO_DATA, LOST)]
        keys = zip([*looks, f"outline:2px solid {NO_BUS}"], [*gain_labels(), tr("No trips to compare"), *loss_labels()])
        return Markup(
            self._finish(frame, tr("Map of who gains and who loses"), parts + outlines, places=12) + legend(keys)
        )


def service_legend() -> Markup:
    labels = [tr("Every {minutes} minutes or less", minutes=minutes) for minutes, *_ in HEADWAY_CLASSES[:-1]]
    return legend(zip((f"background:{colour}" for _, colour, _ in HEADWAY_CLASSES), [*labels, tr("Less often")]))
