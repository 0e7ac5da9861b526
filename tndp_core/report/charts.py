"""The report's pictures, as SVG that needs no script and prints sharply."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

import numpy as np
import shapely
from geopandas import GeoDataFrame

from ..language import number, tr
from ..model.front import Front
from ..model.route import Route, route_name
from ..model.solution import RouteFigures, Solution
from ..study.maps.colours import route_colour
from ..study.maps.lanes import lay_out
from ..study.maps.legends import (
    GAIN_CLASSES,
    LOST,
    MOSTLY_LOST,
    NO_BUS,
    NO_DATA,
    Axis,
    gain_labels,
    loss_labels,
    ticks,
    trade_off_axes,
)
from ..study.study import Study

BLUE, ORANGE, GREY = "#0066bb", "#cc5500", "#555555"
MAP_WIDTH = 720
PIXELS_PER_MM = 3.78


def _svg(width: float, height: float, title: str, parts: Iterable[str]) -> str:
    return f'<svg viewBox="0 0 {width:.0f} {height:.0f}" role="img" aria-label="{escape(title)}">{"".join(parts)}</svg>'


def _text(x: float, y: float, text: str, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {more}>{escape(text)}</text>'


def _path(points: Iterable[complex]) -> str:
    return "M" + " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in points)


def _stroke(points: Iterable[complex], colour: str, width: float, more: str = "") -> str:
    return f'<path d="{_path(points)}" fill="none" stroke="{colour}" stroke-width="{width:.2f}" {more}/>'


def trade_off(front: Front, chosen: Solution, today: Solution | None) -> str:
    bound = front.lower_bound / chosen.trips
    points = [(solution.fleet, solution.minutes_per_trip) for solution in (*front.solutions, chosen, today or chosen)]
    buses, times = trade_off_axes(points[:-2], points[-2:], bound)
    across, up = buses.ticks, times.ticks

    def at(fleet: float, minutes: float) -> complex:
        return complex(60 + 640 * buses.share(fleet), 290 - 270 * times.share(minutes))

    parts = [
        _stroke([at(across[0], tick), at(across[-1], tick)], "#dddddd", 1)
        + _text(52, at(0, tick).imag + 4, number(tick, "g"), "end")
        for tick in up
    ]
    parts += [_text(at(tick, 0).real, 308, number(tick, ",g")) for tick in across]
    parts += [_text(380, 330, tr("Buses")), _text(-155, 16, tr("Minutes a trip"), more='transform="rotate(-90)"')]
    parts += [
        _stroke([at(across[0], bound), at(across[-1], bound)], GREY, 1.2, 'stroke-dasharray="6 4"'),
        _text(66, at(0, bound).imag - 6, tr("Lower bound"), "start"),
    ]
    for member in front.solutions:
        place, look = (
            at(member.fleet, member.minutes_per_trip),
            f'fill="none" stroke="{GREY}"' if member.broken else f'fill="{BLUE}"',
        )
        parts.append(f'<circle cx="{place.real:.1f}" cy="{place.imag:.1f}" r="2.5" {look}/>')
    if any(member.broken for member in front.solutions):
        parts.append(_text(700, 14, "○ " + tr("Breaks a limit"), "end"))
    for solution, label, colour in ((today, tr("Today"), "#111111"), (chosen, tr("Chosen"), ORANGE)):
        if solution is not None:
            place = at(solution.fleet, solution.minutes_per_trip)
            label = tr("{name}: {minutes:.1f} min", name=label, minutes=solution.minutes_per_trip)
            side = -1 if place.real > 560 else 1
            parts.append(f'<circle cx="{place.real:.1f}" cy="{place.imag:.1f}" r="6" fill="{colour}" stroke="white"/>')
            parts.append(
                _text(
                    place.real + 9 * side,
                    place.imag - 7,
                    label,
                    "start" if side > 0 else "end",
                    f'class="mark" fill="{colour}"',
                )
            )
    return _svg(720, 338, tr("Buses against minutes a trip"), parts)


def load_profile(route: Route, figures: RouteFigures, places: float) -> str:
    """The way out above the line and the way back below it, both drawn from the route's first zone."""
    capacity, out = (route.frequency or 0) * places, len(route.directions[0]) - 1
    scale = 38 / max(capacity, figures.peak_flow)
    parts = []
    for flows, side, colour in ((figures.flows[:out], -1, BLUE), (figures.flows[out:][::-1], 1, ORANGE)):
        if flows:
            edges = np.linspace(4, 216, len(flows) + 1)
            outline = [
                complex(x, 50 + side * flow * scale)
                for left, right, flow in zip(edges, edges[1:], flows)
                for x in (left, right)
            ]
            level = 50 + side * capacity * scale
            parts.append(f'<path d="{_path([4 + 50j, *outline, 216 + 50j])}" fill="{colour}"/>')
            parts.append(_stroke([complex(4, level), complex(216, level)], "#111111", 0.8, 'stroke-dasharray="4 3"'))
    return _svg(220, 100, tr("Load profile"), [*parts, _stroke([4 + 50j, 216 + 50j], "white", 1)])


class _Sheet:
    """Map coordinates on the page."""

    def __init__(self, study: Study) -> None:
        west, south, east, north = shapely.total_bounds([*study.map.paths.values(), *study.map.points.values()])
        margin = 0.04 * max(east - west, north - south, 1)
        self.scale = min(MAP_WIDTH / (east - west + 2 * margin), 760 / (north - south + 2 * margin))
        self.height = (north - south + 2 * margin) * self.scale + 24
        self._corner = complex((west + east - MAP_WIDTH / self.scale) / 2, north + margin)

    def place(self, points: np.ndarray) -> np.ndarray:
        return np.conj(points - self._corner) * self.scale

    def shape(self, shape: object) -> np.ndarray:
        return self.place(shapely.get_coordinates(shapely.simplify(shape, 0.4 / self.scale)) @ [1, 1j])

    def finish(self, title: str, parts: list[str]) -> str:
        metres, base = ticks(0, 150 / self.scale, 2)[1], self.height - 8
        bar = _stroke([complex(8, base), complex(8 + metres * self.scale, base)], "#111111", 2)
        return _svg(
            MAP_WIDTH,
            self.height,
            title,
            [*parts, bar, _text(14 + metres * self.scale, base + 4, number(metres / 1000, "g") + " km", "start")],
        )


def network_map(study: Study, solution: Solution) -> str:
    sheet = _Sheet(study)
    arcs = " ".join(_path(sheet.shape(path)) for (start, end), path in study.map.paths.items() if start < end)
    parts, labels = [f'<path d="{arcs}" fill="none" stroke="#dddddd"/>'], []
    drawn = [study.drawing.distinct_ways(route) for route in solution.routes]
    widths, lanes = lay_out(drawn, [route.frequency or 0 for route in solution.routes])
    taken: list[complex] = []
    for place, (route, ways) in enumerate(zip(solution.routes, drawn), 1):
        for index, way in enumerate(ways):
            points = sheet.place(way.points)
            offsets = np.concatenate(
                [np.full(lane.last - lane.first, lane.offset) for lane in lanes[place - 1] if lane.way == index]
            )
            shift = 1j * np.exp(1j * np.angle(np.diff(points))) * offsets * PIXELS_PER_MM
            points = points + np.concatenate([shift[:1], (shift[1:] + shift[:-1]) / 2, shift[-1:]])
            line = shapely.get_coordinates(shapely.simplify(shapely.linestrings(points.real, points.imag), 0.4)) @ [
                1,
                1j,
            ]
            parts.append(_stroke(line, route_colour(place), widths[place - 1] * PIXELS_PER_MM))
        for end in (line[0], line[-1]):
            free = (
                end + nudge
                for nudge in (0, 13j, -13j, 18, -18)
                if all(abs(end + nudge - other) >= 13 for other in taken)
            )
            if (spot := next(free, None)) is not None:
                taken.append(spot)
                labels.append(
                    _text(
                        spot.real,
                        spot.imag + 4,
                        route_name(route, place),
                        more=f'class="mark" fill="{route_colour(place)}"',
                    )
                )
    return sheet.finish(tr("Map of the routes"), parts + labels)


def gain_map(study: Study, zones: GeoDataFrame) -> str:
    """`zones` are a comparison's."""
    sheet, parts, outlines = _Sheet(study), [], []
    for zone in zones.itertuples():
        colour = next((colour for limit, colour in GAIN_CLASSES if zone.minutes_change <= limit), NO_DATA)
        colour = LOST if zone.lost_share >= MOSTLY_LOST else colour
        rings = " ".join(_path(sheet.shape(ring)) + "Z" for ring in shapely.get_rings(shapely.get_parts(zone.geometry)))
        parts.append(f'<path d="{rings}" fill="{colour}" fill-rule="evenodd" stroke="#999999" stroke-width="0.4"/>')
        if zone.buses_today > 0 and zone.buses_proposal == 0:
            outlines.append(f'<path d="{rings}" fill="none" stroke="{NO_BUS}" stroke-width="1.2"/>')
    looks = [f"background:{colour}" for colour in (*(colour for _, colour in GAIN_CLASSES), NO_DATA, LOST)]
    keys = zip([*looks, f"outline:2px solid {NO_BUS}"], [*gain_labels(), tr("No trips to compare"), *loss_labels()])
    legend = "".join(f'<li><i style="{look}"></i>{escape(label)}</li>' for look, label in keys)
    return sheet.finish(tr("Map of who gains and who loses"), parts + outlines) + f'<ul class="legend">{legend}</ul>'


def counts_chart(counted: Sequence[float], modelled: Sequence[float], title: str) -> str:
    """A dot on the diagonal is modelled as it was counted."""
    axis = Axis([0.0, *counted, *modelled], 5)

    def at(across: float, up: float) -> complex:
        return complex(240 + 270 * axis.share(across), 285 - 270 * axis.share(up))

    most, parts = axis.ticks[-1], []
    for tick in axis.ticks:
        parts += [
            _stroke(line, "#dddddd", 1) for line in ([at(0, tick), at(most, tick)], [at(tick, 0), at(tick, most)])
        ]
        parts.append(_text(232, at(0, tick).imag + 4, number(tick, ",g"), "end"))
        parts.append(_text(at(tick, 0).real, 302, number(tick, ",g")))
    parts.append(_stroke([at(0, 0), at(most, most)], GREY, 1.2, 'stroke-dasharray="6 4"'))
    parts += [
        f'<circle cx="{dot.real:.1f}" cy="{dot.imag:.1f}" r="2.5" fill="{BLUE}"/>' for dot in map(at, counted, modelled)
    ]
    parts += [_text(375, 322, title), _text(-150, 180, tr("Modelled"), more='transform="rotate(-90)"')]
    return _svg(720, 330, title, parts)
