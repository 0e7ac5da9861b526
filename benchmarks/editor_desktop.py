"""The desktop's part of editor.py. It edits the five lines with most trips, each with every common tool."""

import os
import time
from collections import defaultdict
from statistics import median

from driving import click, drag, look_at, open_page, pause, pixel_of, until_edited, until_idle
from qgis.utils import plugins
from real_qgis import PLUGIN

SCALE = 12_000


def gestures(draft, line):
    """Returns each tool's name, its gesture, and the places of its clicks. A drag has no gesture."""
    pattern = draft.patterns(draft.line(line))[0]
    inside = [place.inside for place in draft.town.area.places(draft.editor.feed(), pattern.stops)]
    places = pattern.places[inside]
    third, half = len(places) // 3, len(places) // 2
    ahead = (places[half + 1] - places[half]) / abs(places[half + 1] - places[half])
    points = {
        ("Add a stop", "add_stop"): [pattern.passing(places[2:4].mean()).point],
        ("Move a stop", "move_stop"): [places[5], pattern.passing(places[5:7].mean()).point],
        ("Remove a stop", "remove_stop"): [places[-5]],
        ("Bus lane", "bus_lane"): [places[third], places[third + 2]],
        ("Drag the middle", ""): [places[half], places[half] + 350j * ahead],
        ("Extend", "extend"): [places[-1] + 400 * (places[-1] - places[-3]) / abs(places[-1] - places[-3])],
    }
    return [
        (*key, [draft.town.today.in_degrees(places[:1] * 0 + each)[0] for each in its]) for key, its in points.items()
    ]


def timed(dock, canvas, gesture, places):
    """Returns the seconds from the last click to the figures, and the longest that the main thread was held."""
    page = dock.edit
    look_at(canvas, places[0], SCALE)
    pause(1)
    if gesture:
        page.tools[gesture].trigger()
        for place in places:
            pause(0.3)
            began = time.monotonic()
            click(canvas.viewport(), pixel_of(canvas, place))
        if page.finish.isVisible():
            pause(0.5)
            began = time.monotonic()
            page.finish.click()
    else:
        page.pointer.click()
        drag(canvas, *places, lambda: pause(0.5))
        began = time.monotonic()
    held = until_edited(dock)
    return time.monotonic() - began, held


def main(iface):
    dock, canvas = plugins[PLUGIN].menu.show_dock(), iface.mapCanvas()
    dock.session.open(os.environ["TNDP_STUDY"])
    until_idle(dock)
    open_page(dock, dock.edit)
    until_idle(dock)
    page, seconds, held = dock.edit, defaultdict(list), []
    today = page.edits.drawing.draft
    lines = [line for line in today.lines() if line.name in page.edits.drawing.titles and len(line.stops) > 40]
    for line in sorted(lines, key=lambda line: -len(line.trips))[:5]:
        page.line.setCurrentIndex(page.line.findData(line.name))
        page.line.activated.emit(page.line.currentIndex())
        for title, gesture, places in gestures(today, line.name):
            count = len(page.edits.drawing.edits)
            taken, longest = timed(dock, canvas, gesture, places)
            held.append(longest)
            if len(page.edits.drawing.edits) > count:
                seconds[title].append(taken)
    for title, its in seconds.items():
        print(f"{title}: {len(its)} edits, median {median(its):.2f} s, longest {max(its):.2f} s")
    print(f"The main thread was held for at most {1000 * max(held):.0f} ms")
