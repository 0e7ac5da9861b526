"""The editor's tools, each with its name and what to click."""

from __future__ import annotations

from typing import NamedTuple

from ...tndp_core.language import tr

UNTIL_FINISHED = 0


class Tool(NamedTuple):
    """One thing that can be done on the map.

    Attributes:
        gesture: The name of its method of `Gestures`.
        title: Its name in the menu.
        hint: What the planner should click.
        clicks: How many it takes, or UNTIL_FINISHED.
        needs_a_line: Whether a line must be selected first.
        choices: Which of "both_ways", "extra_trips" and "saving" it asks for.
        repeats: Whether it stays in hand after an edit.
    """

    gesture: str
    title: str
    hint: str
    clicks: int = 1
    needs_a_line: bool = True
    choices: tuple[str, ...] = ()
    repeats: bool = False


def menus() -> dict[str, list[Tool]]:
    return {tr("Line"): _line_tools(), tr("Stops"): _stop_tools(), tr("Streets"): _street_tools()}


def _line_tools() -> list[Tool]:
    extra = ("extra_trips",)
    return [
        Tool("extend", tr("Extend"), tr("Click each new stop beyond the line's end, in order."), UNTIL_FINISHED),
        Tool("trim", tr("Trim"), tr("Click the stop at which the line is to end.")),
        Tool(
            "reroute",
            tr("Reroute"),
            tr("Click the stop where it leaves its way, the streets to take, and the stop where it comes back."),
            UNTIL_FINISHED,
            choices=("both_ways",),
        ),
        Tool(
            "short_turn", tr("Short turn"), tr("Click the stop at which every second trip is to turn."), choices=extra
        ),
        Tool(
            "branch",
            tr("Branch"),
            tr("Click the stop where every second trip leaves the line, and then each stop of the branch."),
            UNTIL_FINISHED,
            choices=extra,
        ),
        Tool(
            "express",
            tr("Express"),
            tr("Click the stops at which every second trip still calls, between the line's ends."),
            UNTIL_FINISHED,
            choices=extra,
        ),
        Tool("split", tr("Split"), tr("Click the stop at which the line is to become two.")),
        Tool(
            "join",
            tr("Join to another line"),
            tr("Click the other line. One of its ends must be near one of this line's."),
        ),
        Tool(
            "new_line",
            tr("Draw a new line"),
            tr("Click its first stop, some on the way, and its last. It calls at the stops that it passes."),
            UNTIL_FINISHED,
            needs_a_line=False,
        ),
    ]


def _stop_tools() -> list[Tool]:
    both = ("both_ways",)
    return [
        Tool(
            "add_stop",
            tr("Add a stop"),
            tr("Click on a line. The selected line calls there or, with none selected, every line that passes."),
            needs_a_line=False,
            choices=both,
            repeats=True,
        ),
        Tool("move_stop", tr("Move a stop"), tr("Click the stop, and then its new place."), 2, needs_a_line=False),
        Tool(
            "remove_stop",
            tr("Remove a stop"),
            tr("Click a stop. No line calls there any more."),
            needs_a_line=False,
            choices=both,
            repeats=True,
        ),
        Tool(
            "skip_stop",
            tr("Skip a stop"),
            tr("Click a stop that only this line is to pass."),
            choices=both,
            repeats=True,
        ),
        Tool(
            "terminal",
            tr("Mark a terminal"),
            tr("Click a stop with room to turn. Searches prefer to end routes there. A second click unmarks it."),
            needs_a_line=False,
            repeats=True,
        ),
    ]


def _street_tools() -> list[Tool]:
    along = tr("Click where it begins and where it ends, and between them to hold it to a street.")
    return [
        Tool("bus_lane", tr("Bus lane, or another saving"), along, UNTIL_FINISHED, False, ("saving",)),
        Tool("close_streets", tr("Close streets"), along, UNTIL_FINISHED, needs_a_line=False),
        Tool(
            "open_link",
            tr("Open a new link"),
            tr("Click one junction, any bends, and the other junction."),
            UNTIL_FINISHED,
            needs_a_line=False,
        ),
    ]
