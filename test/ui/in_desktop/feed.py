"""The sample town with a feed: protected lines, the appraisal, an edit, and the files of an earlier release."""

import csv
import os
import shutil
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

from driving import click, done, open_page, pause, select_route, type_into, wait_for
from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QFileDialog
from qgis.utils import plugins
from qgis_helpers import write_few_trips
from real_qgis import PLUGIN, ROOT

FEED = ROOT / "test" / "support" / "feeds" / "feed.zip"
ESTIMATES = "The search's estimates for one hour"
APPRAISAL = "As planned, and as exported"


def rows(table):
    texts = (
        [table.item(row, column).text() for column in range(table.columnCount())] for row in range(table.rowCount())
    )
    return {label: cells for label, *cells in texts}


def trips_of(path, line):
    """Returns the ids of a line's trips in a feed."""
    with zipfile.ZipFile(path) as feed:
        routes, trips = (csv.DictReader(feed.read(name).decode().splitlines()) for name in ("routes.txt", "trips.txt"))
    ids = {route["route_id"] for route in routes if route["route_short_name"] == line}
    return {trip["trip_id"] for trip in trips if trip["route_id"] in ids}


def ticked(dialog):
    return {name for name, item in dialog.items.items() if item.checkState(0) == Qt.CheckState.Checked}


def export(dock, path, town_only=False, is_of_a_region=True):
    open_page(dock, dock.files)
    QFileDialog.getSaveFileName = lambda *_: (str(path), "")
    click(dock.files.export)
    done(dock)
    controls = dock.files.dialog.form.controls
    assert list(controls) == (["blocks", "town_only"] if is_of_a_region else ["blocks"])
    if town_only:
        controls["town_only"].setChecked(True)
    click(dock.files.dialog.ok)
    done(dock)
    assert "are not used" not in dock.message.toPlainText()
    return path


def todays_fleet(dock):
    """Returns the figure, which the Summary page and the Week page must share."""
    fleet = rows(dock.week.year)["Peak vehicles"][0]
    assert f"peak vehicles (today {fleet})" in dock.summary.figures.totals.text()
    return fleet


def lines_are_protected_before_the_search(dock):
    dock.data.feed.setFilePath(str(FEED))
    click(dock.data.protected)
    done(dock)
    dialog = dock.protection.dialog
    assert list(dialog.items) == ["A", "B", "C", "D"] and ticked(dialog) == {"C"}
    assert dialog.items["C"].text(2) == "it leaves the study area"
    dialog.items["A"].setCheckState(0, Qt.CheckState.Checked)
    click(dialog.ok)
    type_into(dock.data.numbers["time_limit"], "3")
    click(dock.data.design)
    wait_for(lambda: not dock.session.background.busy)
    assert dock.summary.figures.basis.text() == ESTIMATES and dock.stop.isVisible()
    assert {route.name for route in dock.session.current.study.designed.kept} == {"A", "C"}


def the_plan_comes_unasked_and_can_be_stopped(dock):
    figures = dock.summary.figures
    click(dock.stop)
    done(dock)
    assert figures.basis.text() == ESTIMATES and not dock.stop.isVisible()
    chosen = dock.session.shown.solution
    dock.solutions.chart.picked.emit(0)
    done(dock)
    assert figures.basis.text() == APPRAISAL and dock.session.current.study.week is None
    fleet = todays_fleet(dock)
    dock.session.show_solution(chosen)
    done(dock)
    assert figures.verdict.text() == dock.session.current.study.verdict(chosen).sentence()
    open_page(dock, dock.compare)
    click(dock.compare.compare)
    done(dock)
    assert rows(dock.compare.totals)["Peak vehicles"][0] == fleet == todays_fleet(dock)


def an_edit_reaches_the_week_and_the_feed(dock, folder):
    fleet = todays_fleet(dock)
    click(dock.compare.show_first)
    done(dock)
    select_route(dock, [route.name for route in dock.session.shown.solution.routes].index("B"))
    assert dock.what_if.headway.value() < 40
    type_into(dock.what_if.headway, "40")
    done(dock)
    peak = dock.planning.planned.week.periods.index("Morning peak")
    assert rows(dock.week.headways)["B"][peak] == "40" and todays_fleet(dock) == fleet
    path = export(dock, folder / "edited.zip")
    assert all(trips_of(path, line) == trips_of(FEED, line) for line in "ACDE")
    assert 0 < len(trips_of(path, "B")) < len(trips_of(FEED, "B"))
    town = export(dock, folder / "town.zip", town_only=True)
    assert trips_of(town, "B") == trips_of(path, "B") and trips_of(FEED, "E") and not trips_of(town, "E")
    dock.session.save_scenario("B less often")
    done(dock)


def hours_may_move_between_days(dock):
    open_page(dock, dock.week)
    click(dock.week.periods)
    dialog = dock.week.dialog
    assert dialog.table.rowCount() == dock.week.headways.columnCount() - 1
    dialog.form.controls["move_hours_between_days"].setChecked(True)
    click(dialog.ok)
    done(dock)
    assert dock.session.current.study.week.parameters.move_hours_between_days and dock.week.headways.isVisible()


def the_changes_page_has_the_same_choice(dock):
    page, session = dock.changes, dock.session
    open_page(dock, page)
    click(page.protected)
    assert ticked(dock.protection.dialog) == {"A", "C"}
    click(dock.protection.dialog.usual)
    click(dock.protection.dialog.ok)
    done(dock)
    assert session.current.lines.protected == {"C"}


def optimising_leaves_the_protected_lines(dock):
    open_page(dock, dock.compare)
    click(dock.compare.show_first)
    done(dock)
    today = dock.session.shown
    open_page(dock, dock.routes)
    click(dock.what_if.optimise)
    done(dock)
    assert set(dock.session.shown.scenario.routes) == set(today.scenario.routes)
    assert not dock.session.shown.scenario.locked
    dock.session.save_scenario("Optimised")


def the_project_keeps_the_protected_lines(dock, folder):
    session = dock.session
    session.show_solution(next(each for each in reversed(session.current.study.designed.solutions) if not each.name))
    open_page(dock, dock.data)
    wait_for(dock.data.protected.isEnabled)
    click(dock.data.protected)
    click(dock.protection.dialog.every)
    click(dock.protection.dialog.ok)
    done(dock)
    assert "are protected, and stay as they are" in dock.summary.figures.cautions.text()
    optimising_leaves_the_protected_lines(dock)
    project = QgsProject.instance()
    assert project.write(str(folder / "town.qgz"))
    project.clear()
    assert dock.protection.choices == {} and project.read(str(folder / "town.qgz"))
    done(dock)
    assert dock.protection.choices == {"feed.zip": {"protect": ["A", "B", "C", "D"], "release": []}}
    assert session.current.lines.protected == {"A", "B", "C", "D"}


def an_earlier_study_asks_for_its_feed(dock, folder):
    path = shutil.copy(dock.session.path, folder / "earlier.gpkg")
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("DELETE FROM study WHERE key IN ('feed', 'protection')")
    dock.session.open(str(path))
    done(dock)
    figures = dock.summary.figures
    assert figures.basis.text() == ESTIMATES and "does not hold today's feed" in figures.cautions.text()
    open_page(dock, dock.week)
    QFileDialog.getOpenFileName = lambda *_: ("", "")
    click(dock.week.feed)
    assert "does not hold today's feed" in dock.message.toPlainText()
    QFileDialog.getOpenFileName = lambda *_: (str(FEED), "")
    assert trips_of(export(dock, folder / "earlier.zip", is_of_a_region=False), "C") == trips_of(FEED, "C")
    dock.session.open(str(path))
    done(dock)
    assert figures.basis.text() == APPRAISAL and dock.week.feed.isHidden()


def an_earlier_project_keeps_its_through_lines(dock, folder):
    """The thesis's passengers start from nothing, so that only the project's own entry keeps line C."""
    project = QgsProject.instance()
    dock.session.close()
    project.removeEntry("tndp", "study")
    dock.protection.choices = {}
    dock.protection.keep_through_lines = True
    dock.data.questions.answers.keep({"assignment": "thesis"}, {})
    assert project.write(str(folder / "earlier.qgz"))
    project.clear()
    assert not dock.protection.keep_through_lines and project.read(str(folder / "earlier.qgz"))
    assert project.readBoolEntry("tndp", "keep_through_lines")[0]
    done(dock)
    open_page(dock, dock.data)
    click(dock.data.design)
    done(dock)
    assert [route.name for route in dock.session.current.study.designed.kept] == ["C"], dock.message.toPlainText()


def main(iface):
    folder, menu = Path(os.environ["TNDP_SCRATCH"]), plugins[PLUGIN].menu
    menu.actions[1].trigger()
    pause(0.5)
    dock = menu.dock
    dock.data.sources["demand"].use_file(write_few_trips(ROOT / "resources" / "sample_town", folder))
    type_into(dock.data.numbers["period_hours"], "2")
    lines_are_protected_before_the_search(dock)
    the_plan_comes_unasked_and_can_be_stopped(dock)
    an_edit_reaches_the_week_and_the_feed(dock, folder)
    hours_may_move_between_days(dock)
    the_changes_page_has_the_same_choice(dock)
    the_project_keeps_the_protected_lines(dock, folder)
    an_earlier_study_asks_for_its_feed(dock, folder)
    an_earlier_project_keeps_its_through_lines(dock, folder)
    print("passed")
