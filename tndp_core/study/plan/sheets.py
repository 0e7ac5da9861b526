"""What the report and the atlas say of each route that is new or changed."""

from __future__ import annotations

from itertools import groupby
from typing import NamedTuple

import shapely
from geopandas import GeoDataFrame

from ...errors import InputError
from ...formats.periods import hours_text
from ...language import listed, number, tr
from ...model.route import Route, route_name
from ..maps.colours import route_colour
from .dossier import Dossier
from .runs import study_calls


class RouteSheet(NamedTuple):
    place: int
    """In its network, from 1."""
    route: Route
    name: str
    title: str
    behind: list[Route]
    """Today's lines that it stands for."""
    status: str
    facts: str
    headways: list[tuple[str, str]]
    """When, and how often."""
    stops: list[tuple[str, list[str]]]
    """Each direction's heading, and the names of its stops."""


def every(frequency: float) -> str:
    return tr("every {minutes} minutes", minutes=number(60 / frequency, ".3g")) if frequency else tr("no service")


def route_sheets(dossier: Dossier) -> list[RouteSheet]:
    sheets, names, week = [], dossier.study.names, dossier.week
    said = {
        route.name: tr("Change {number}: {sentence}", number=step.number, sentence=step.sentence)
        for step in dossier.steps
        for route in step.change.after
    }
    for row, (route, figures) in enumerate(zip(dossier.solution.routes, dossier.solution.figures)):
        if dossier.untouched[row]:
            continue
        behind, ends = dossier.lines_behind(route), names.ends(route)
        status = tr("A new route.")
        if behind:
            todays = listed(f"{line.name} ({every(line.frequency or 0)})" for line in behind)
            status = tr("It takes the place of today's {lines}.", lines=todays)
        facts = tr(
            "A round trip is {km:.1f} km, and takes {minutes:.0f} minutes with its layovers. In the hour studied, "
            "{buses:g} buses take on {boardings:,.0f} passengers.",
            km=dossier.study.drawing.route_km(route, figures) / (route.frequency or 1),
            minutes=figures.round_trip,
            buses=round(figures.buses, 1),
            boardings=figures.boardings,
        )
        headways = [(tr("The hour studied"), every(route.frequency or 0))]
        if week:
            headways = [
                (f"{period.name}, {hours_text(period.start, period.end)}", every(frequency))
                for period, frequency in zip(week.week.periods, week.frequencies[:, row].tolist())
            ]
        ways = [map(names.stop, way) for way in route.calls] or [map(names.zone, way) for way in route.directions]
        headings = [tr("Towards {place}", place=end) for end in ends[::-1]] if ways[1:] else [tr("Stops")]
        stops = [(heading, [name for name, _ in groupby(way)]) for heading, way in zip(headings, ways)]
        name = route_name(route, row + 1)
        sheets.append(
            RouteSheet(row + 1, route, name, names.title(route), behind, said.get(name, status), facts, headways, stops)
        )
    return sheets


def atlas_layers(dossier: Dossier) -> dict[str, GeoDataFrame]:
    """The sheets, their stops and the streets. Raises InputError if no route is new or changed."""
    study, sheets = dossier.study, _sheets_layer(dossier)
    calls = study_calls(study, dossier.solution.routes)
    calls = calls[calls["route"].isin(sheets["route"])]
    labels = calls["stop"].map(study.names.stop)
    ends = {(place, end) for place, route in enumerate(dossier.solution.routes, 1) for end in study.names.ends(route)}
    calls = calls.assign(label=labels, is_end=[each in ends for each in zip(calls["route"], labels)])
    calls["label"] = labels.mask(calls.duplicated(["route", "label"]), "")
    streets = study.layers.get("street_links", study.layers["arcs"])
    return {
        "route_sheets": sheets,
        "route_stops": calls,
        "street_links": streets[[streets.geometry.name]].assign(fit=""),
    }


def _sheets_layer(dossier: Dossier) -> GeoDataFrame:
    """A feature a sheet, and one for each of today's lines that a sheet shows beside its route."""
    drawing, rows = dossier.study.drawing, []
    for sheet in route_sheets(dossier):
        texts = {
            "route": sheet.place,
            "name": sheet.name,
            "title": sheet.title,
            "colour": route_colour(sheet.place),
            "about": f"{sheet.status} {sheet.facts}",
            "headways": "\n".join(f"{when}: {often}" for when, often in sheet.headways),
            "stops": "\n\n".join(f"{heading}: {' · '.join(stops)}" for heading, stops in sheet.stops),
        }
        for state, route in (("proposal", sheet.route), *(("today", line) for line in sheet.behind)):
            lines = shapely.multilinestrings([way.line for way in drawing.distinct_ways(route)])
            rows.append(texts | {"state": state, "geometry": lines})
    if not rows:
        raise InputError(tr("No route of this network is new or changed. Choose another network."))
    return GeoDataFrame(rows, crs=drawing.map.crs)
