"""Modifications that open and withdraw lines, and that add patterns and stops."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from ...errors import InputError
from ...language import tr
from ..feed import Feed, FeedStop, Line, Path, Trip, spare_ids
from .editor import FeedEditor, Modification, paths_of


@dataclass(frozen=True)
class AddStop(Modification):
    """Adds a stop. It gets the fare zone and the areas of the nearest stop."""

    id: str
    lon: float
    lat: float
    name: str

    def apply_to(self, editor: FeedEditor) -> None:
        stop = FeedStop(self.lon, self.lat, self.name)
        if editor.stops.setdefault(self.id, stop) != stop:
            text = tr(
                "{file} already has a stop {id}. Give the new stop another id.", file=editor.before.name, id=self.id
            )
            raise InputError(text)

    def sentence(self, feed: Feed) -> str:
        return tr("Add the stop {name}.", name=self.name)


@dataclass(frozen=True)
class OpenLine(Modification):
    """Adds a line, which then needs patterns and a headway. Its fields are those of `Line`."""

    line: str
    title: str
    colour: str = ""
    like: tuple[str, ...] = ()
    remark: str = ""

    def apply_to(self, editor: FeedEditor) -> None:
        if self.line in editor.lines:
            text = tr(
                "{file} already has a line {line}. Give the new line another number.",
                file=editor.before.name,
                line=self.line,
            )
            raise InputError(text)
        as_read = editor.before.as_read or editor.before
        lines = [*as_read.lines.values(), *editor.before.lines.values(), *editor.lines.values()]
        taken = {route for line in lines for route in line.agencies}
        names = spare_ids(f"plan-{self.line}") if as_read.lines else map(str, count(1))
        route = next(name for name in names if name not in taken)
        model = editor.before.model_for(self.like)
        agency = next(iter(model.agencies.values())) if model else ""
        editor.lines[self.line] = Line(
            self.line, self.title, {route: agency}, like=self.like, colour=self.colour, remark=self.remark
        )

    def sentence(self, feed: Feed) -> str:
        return tr("Open line {line}, {title}.", line=self.line, title=self.title)


@dataclass(frozen=True)
class WithdrawLine(Modification):
    """Takes a line out of the feed, with all its trips."""

    line: str

    def apply_to(self, editor: FeedEditor) -> None:
        del editor.lines[editor.line(self.line).name]

    def sentence(self, feed: Feed) -> str:
        return tr("Withdraw line {line}.", line=self.line)


@dataclass(frozen=True)
class AddPattern(Modification):
    """Gives a line a new sequence of stops, on which other modifications can then run trips.

    Attributes:
        line: The line's public number.
        pattern: The id by which those modifications name it.
        direction: Its direction_id.
        stops: Its stops in order.
        seconds: The time from each stop to the next.
        paths: The way from each stop to the next. Without them, the ways are straight.
    """

    line: str
    pattern: str
    direction: str
    stops: tuple[str, ...]
    seconds: tuple[int, ...]
    paths: tuple[Path, ...] = ()

    def apply_to(self, editor: FeedEditor) -> None:
        line = editor.line(self.line)
        editor.check_stops(self.stops)
        times = np.cumsum([0, *self.seconds], dtype=np.int64)
        trip = Trip(
            id=self.pattern,
            route=next(iter(line.agencies)),
            service="",
            pattern=self.pattern,
            stops=self.stops,
            arrivals=times,
            departures=times,
            sequences=np.full(len(times), -1),
            boards=np.ones(len(times), bool),
            alights=np.ones(len(times), bool),
            direction=self.direction,
            paths=paths_of(len(self.stops) - 1, self.seconds, self.paths),
        )
        editor.lines[line.name] = replace(line, new_patterns=(*line.new_patterns, trip))

    def sentence(self, feed: Feed) -> str:
        return tr(
            "Give line {line} a way from {start} to {end}, with {count} stops.",
            line=self.line,
            start=feed.stops[self.stops[0]].name,
            end=feed.stops[self.stops[-1]].name,
            count=len(self.stops),
        )
