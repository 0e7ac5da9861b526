"""A change in one plain sentence."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile

from ...language import tr
from ...model.change import Change
from ...model.route import Route
from ..maps.names import PlaceNames


def _headway(route: Route) -> float:
    minutes = 60 / (route.frequency or 1)
    return round(minutes, 1 if minutes < 10 else 0)


def change_sentence(change: Change, names: PlaceNames) -> str:
    if change.kind == "open":
        return _opening(change, names)
    old = change.before[0]
    if change.kind == "withdraw" and change.after:
        return tr(
            "Withdraw line {line}, {title}, and use its buses to run line {other} every {new:g} minutes "
            "instead of {old:g}.",
            line=old.name,
            title=names.title(old),
            other=change.after[0].name,
            old=_headway(change.before[1]),
            new=_headway(change.after[0]),
        )
    if change.kind == "withdraw":
        return tr("Withdraw line {line}, {title}.", line=old.name, title=names.title(old))
    new = change.after[0]
    if change.kind == "join":
        values = {
            "first": old.name,
            "second": change.before[1].name,
            "title": names.title(new),
            "minutes": _headway(new),
        }
        return tr("Join lines {first} and {second} into one, {title}, every {minutes:g} minutes.", **values)
    values = {"line": old.name, "title": names.title(old), "old": _headway(old), "new": _headway(new)}
    if change.kind == "move_buses":
        taker, after = change.before[1], change.after[1]
        return tr(
            "Move buses from line {line}, {title}, to line {other}, {other_title}: the first runs every {new:g} "
            "minutes instead of {old:g}, and the second every {other_new:g} instead of {other_old:g}.",
            **values,
            other=taker.name,
            other_title=names.title(taker),
            other_old=_headway(taker),
            other_new=_headway(after),
        )
    if change.kind in ("more_buses", "fewer_buses"):
        return tr("Run line {line}, {title}, every {new:g} minutes instead of {old:g}.", **values)
    return _reshaping(change.kind, old, new, names)


def _opening(change: Change, names: PlaceNames) -> str:
    new, (start, end) = change.after[-1], names.ends(change.after[-1])
    values = {"line": new.name, "start": start, "end": end, "minutes": _headway(new)}
    opened = (
        tr("Open line {line} as a loop from {start} by way of {end}, every {minutes:g} minutes", **values)
        if new.loop
        else tr("Open line {line} from {start} to {end}, every {minutes:g} minutes", **values)
    )
    if not change.before:
        return f"{opened}."
    values = {"line": change.before[0].name, "old": _headway(change.before[0]), "new": _headway(change.after[0])}
    return tr(
        "{opened}, with buses from line {line}, which runs every {new:g} minutes instead of {old:g}.",
        opened=opened,
        **values,
    )


def _reshaping(kind: str, old: Route, new: Route, names: PlaceNames) -> str:
    moved = [pair for pair in zip(names.ends(old), names.ends(new)) if pair[0] != pair[1]]
    same_ends = (old.platforms[0], old.platforms[-1]) == (new.platforms[0], new.platforms[-1])
    values = {"line": old.name}
    if moved and kind != "straighten" and not (kind == "reroute" and same_ends):
        values |= {"old": moved[0][0], "new": moved[0][1]}
        if kind == "extend":
            return tr("Extend line {line} from {old} to {new}.", **values)
        if kind == "shorten":
            return tr("Shorten line {line}, to end at {new} instead of {old}.", **values)
        return tr("Reroute line {line} to end at {new} instead of {old}.", **values)
    before, after = max(map(_differing, old.calls, new.calls), key=lambda stretches: sum(map(len, stretches)))
    values |= {"start": names.stop(before[0]), "end": names.stop(before[-1])}
    called = [{names.stop(at) for way in route.calls for at in way} for route in (old, new)]
    lost, gained = (
        [name for name in map(names.stop, stretch) if name not in others]
        for stretch, others in zip((before, after), called[::-1])
    )
    if lost and (kind in ("straighten", "shorten") or not gained):
        return tr(
            "Straighten line {line} between {start} and {end}, leaving out {left}.", left=lost[len(lost) // 2], **values
        )
    via = gained[len(gained) // 2] if gained else names.stop(after[len(after) // 2])
    return tr("Reroute line {line} between {start} and {end}, by way of {via}.", via=via, **values)


def _differing(old: Sequence[str], new: Sequence[str]) -> tuple[Sequence[str], Sequence[str]]:
    """Each of two ways, from the last call before they part to the first after they meet again."""
    head, tail = (
        sum(1 for _ in takewhile(lambda calls: calls[0] == calls[1], zip(old[::step], new[::step]))) for step in (1, -1)
    )
    head = max(head - 1, 0)
    tail = min(max(tail - 1, 0), min(len(old), len(new)) - head - 1)
    return old[head : len(old) - tail], new[head : len(new) - tail]
