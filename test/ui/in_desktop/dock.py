"""From the sample town to a saved scenario and through a project reload, with real clicks and keys."""

import os
from importlib import import_module
from pathlib import Path

from driving import click, open_page, pause, select_route, type_into, until_idle, wait_for
from qgis.core import QgsPointXY, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QFileDialog, QMessageBox
from qgis.utils import plugins
from qgis_helpers import column
from real_qgis import PLUGIN


def on_map(dock, field):
    return column(dock.maps.layer("network"), field)


def design(dock):
    """Stop keeps the front that has grown, and removing an input layer meanwhile does no harm."""
    open_page(dock, dock.data)
    click(dock.data.sample)
    click(dock.data.check)
    until_idle(dock)
    assert "trips read" in dock.data.log.toPlainText() and dock.data.stop_id.currentField() == "stop_id"
    open_page(dock, dock.data)
    type_into(dock.data.numbers["time_limit"], "600")
    click(dock.data.design)
    QgsProject.instance().removeMapLayer(dock.data.layers["stops"].currentLayer())
    wait_for(lambda: len(dock.solutions.chart.front) > 30 or not dock.session.background.busy)
    click(dock.stop)
    until_idle(dock)
    assert dock.session.opened, dock.message.toPlainText()
    assert Path(dock.session.path).exists() and dock.solutions.chart.today


def browse(dock):
    chart, session = dock.solutions.chart, dock.session
    front = session.current.study.designed.solutions
    click(chart, chart.positions(chart.front)[3].toPoint())
    assert session.shown.solution == front[3]
    QTest.keyClick(chart, Qt.Key.Key_Right)
    assert session.shown.solution == front[4] and sum(on_map(dock, "buses")) == front[4].fleet
    assert dock.routes.table.rowCount() == len(front[4].routes)
    QgsProject.instance().removeMapLayer(dock.maps.layer("network"))
    dock.solutions.choose.rule.setCurrentIndex(1)
    type_into(dock.solutions.choose.numbers["budget"], "45")
    click(dock.solutions.choose.choose)
    assert sum(on_map(dock, "buses")) == max(solution.fleet for solution in front if solution.fleet <= 45)
    select_route(dock, 1)
    assert max(sum(dock.routes.profile.flows, ())) == session.shown.solution.figures[1].peak_flow


def click_zones(iface, dock, zones):
    canvas, points = iface.mapCanvas(), dock.session.current.study.map.points
    for zone in zones:
        pixel = canvas.getCoordinateTransform().transform(
            dock.maps.to_canvas().transform(QgsPointXY(points[zone].x, points[zone].y))
        )
        click(canvas.viewport(), QPoint(round(pixel.x()), round(pixel.y())))
    click(canvas.viewport(), button=Qt.MouseButton.RightButton)


def draw_by_zones(iface, dock):
    """That is how a town without today's lines is edited."""
    session, tools = dock.session, dock.what_if
    open_page(dock, dock.routes)
    click(tools.draw)
    click_zones(iface, dock, ["1", "20", "40"])
    drawn = session.shown.scenario.routes[-1]
    assert (drawn.nodes[0], drawn.nodes[-1]) == ("1", "40") and "20" in drawn.nodes
    click(tools.reroute)
    click_zones(iface, dock, ["5", "30"])
    rerouted = session.shown.scenario.routes[-1]
    assert (rerouted.nodes[0], rerouted.nodes[-1], rerouted.name) == ("5", "30", drawn.name)


def edit(dock):
    session, tools = dock.session, dock.what_if
    before = session.shown.solution
    select_route(dock, 0)
    type_into(tools.headway, "59")
    assert on_map(dock, "headway")[0] == 59 and session.shown.solution.user_cost > before.user_cost
    assert "59 minutes is not among those allowed" in dock.message.toPlainText()
    click(tools.remove)
    assert len(on_map(dock, "route")) == len(before.routes) - 1
    click(tools.undo)
    click(tools.undo)
    assert session.shown.solution == before and not dock.message.isVisible()
    assert tools.by_stop.isVisible() and not tools.draw.isVisible()
    select_route(dock, 0)
    type_into(tools.headway, "60")
    click(tools.lock)
    locked, edited = session.shown.scenario.routes[0], session.shown.solution
    click(tools.optimise)
    pause(3)
    click(dock.stop)
    until_idle(dock)
    assert locked in session.shown.scenario.routes and session.shown.solution.fleet <= edited.fleet


def save_and_present(dock, scratch):
    open_page(dock, dock.compare)
    type_into(dock.compare.name, "Plan <b>'A'")
    until_idle(dock)
    click(dock.compare.compare)
    until_idle(dock)
    totals = dock.compare.totals
    proposed = {totals.item(row, 0).text(): totals.item(row, 2).text() for row in range(totals.rowCount())}
    assert f"{proposed['Peak vehicles']} peak vehicles" in dock.summary.figures.totals.text()
    assert dock.maps.layer("comparison")
    for place in reversed(range(dock.routes.map.count())):
        dock.routes.map.setCurrentIndex(place)
    open_page(dock, dock.files)
    QFileDialog.getSaveFileName = lambda *_: (str(scratch / "plan"), "")
    for button in (dock.files.report, dock.files.spreadsheet, dock.files.save_as):
        click(button)
        until_idle(dock)
    assert sorted(path.suffix for path in scratch.glob("plan.*")) == [".gpkg", ".html", ".xlsx"]


def reload(dock, scratch):
    project, shown = QgsProject.instance(), dock.session.shown
    assert project.write(str(scratch / "town.qgz"))
    project.clear()
    assert dock.session.opened is None
    assert project.read(str(scratch / "town.qgz"))
    until_idle(dock)
    assert dock.session.shown == shown and dock.session.current.study.scenarios == {
        "Plan <b>'A'": shown.scenario.routes
    }
    assert sum(on_map(dock, "buses")) == shown.solution.fleet and dock.data.numbers["time_limit"].number() == 600


def edit_the_file_and_design_another(iface, dock):
    """QGIS holds the study's arcs open, and a scenario is saved while another study is searched."""
    session, first, asked = dock.session, dock.session.path, []
    arcs = QgsProject.instance().addMapLayer(QgsVectorLayer(f"{first}|layername=arcs", "edited"))
    used = session.shown.scenario.routes[0].arcs[0]
    arcs.startEditing()
    arcs.deleteFeatures([arc.id() for arc in arcs.getFeatures() if {arc["from_zone"], arc["to_zone"]} == set(used)])
    assert arcs.commitChanges()
    open_page(dock, dock.data)
    click(dock.data.sample)
    dock.data.layers["today"].setLayer(None)
    type_into(dock.data.numbers["time_limit"], "600")
    click(dock.data.design)
    wait_for(lambda: session.live_front)
    open_page(dock, dock.compare)
    type_into(dock.compare.name, "Meanwhile")
    assert "layers were edited" in dock.message.toPlainText()
    select_route(dock, 0)
    type_into(dock.what_if.headway, "47")
    QMessageBox.question = lambda *given: asked.append(given) or QMessageBox.StandardButton.Save
    click(dock.stop)
    until_idle(dock)
    assert len(asked) == 1 and session.path != first and session.current.study.scenarios == {}
    draw_by_zones(iface, dock)
    town = iface.mapCanvas().extent()
    iface.mapCanvas().setCenter(QgsPointXY(town.center().x() + 10 * town.width(), town.center().y()))
    session.open(first)
    until_idle(dock)
    wait_for(lambda: iface.mapCanvas().extent().contains(town.center()), seconds=10)
    study = session.current.study
    assert len(study.scenarios) == 3 and used not in study.instance.network.arcs and dock.solutions.chart.broken
    assert "now break a limit" in dock.message.toPlainText() and dock.message.isVisible()
    open_page(dock, dock.compare)
    dock.compare.first.setCurrentText("Meanwhile")
    click(dock.compare.show_first)
    assert "counted as not running" in dock.message.toPlainText() and on_map(dock, "buses")[0] == 0
    open_page(dock, dock.routes)
    click(dock.what_if.mend)
    assert min(on_map(dock, "buses")) > 0 and not dock.what_if.mend.isVisible()


def leave_the_sample(dock):
    numbers = dock.data.numbers
    click(dock.data.sample)
    own = QgsProject.instance().addMapLayer(QgsVectorLayer("None?field=from:string", "own counts", "memory"))
    assert numbers["period_hours"].number() == 2
    dock.data.layers["demand"].setLayer(own)
    assert (numbers["period_hours"].number(), numbers["time_limit"].number()) == (None, None)


def close_during_a_run(dock):
    open_page(dock, dock.data)
    click(dock.data.sample)
    click(dock.data.design)
    wait_for(lambda: dock.session.live_front)
    QgsProject.instance().clear()
    pause(3)
    assert dock.session.opened is None and QgsProject.instance().count() == 0 and dock.data.design.isEnabled()
    assert (dock.data.numbers["period_hours"].number(), dock.data.numbers["time_limit"].number()) == (None, None)


def forbid_a_street(dock):
    open_page(dock, dock.data)
    click(dock.data.sample)
    streets, button = dock.data.layers["streets"].currentLayer(), dock.data.street_choices
    forbid, _, _, select_forbidden, _ = button.menu().actions()
    forbid.trigger()
    assert "Select some streets" in dock.message.toPlainText()
    streets.selectByExpression("highway = 'primary'")
    streets.selectByIds(sorted(streets.selectedFeatureIds())[2:3])
    (street,) = streets.selectedFeatures()
    forbid.trigger()
    assert button.text() == "1 forbidden, 0 allowed" and not streets.selectedFeatureIds()
    select_forbidden.trigger()
    assert streets.selectedFeatureIds() == [street.id()]


def design_with_a_feed(dock, scratch):
    """The feed is the network on show. It becomes today's, and the next design is chosen to drive no more."""
    engine, study = import_module(f"{PLUGIN}.tndp_core"), dock.session.current.study
    before, feed = dock.session.shown.solution, str(scratch / "feed.zip")
    timetable = engine.TimetableParameters(timezone="America/Montevideo")
    import_module(f"{PLUGIN}.qgis_bridge.worker").run_engine(
        lambda _: engine.export_gtfs(feed, before.routes, study.map, study.layers["stops"], timetable),
        engine.Progress(),
    )
    forbid_a_street(dock)
    dock.data.feed.setFilePath(feed)
    assert not dock.data.layers["today"].isEnabled()
    type_into(dock.data.numbers["time_limit"], "4")
    click(dock.data.design)
    until_idle(dock)
    opened, shown = dock.session.current, dock.session.shown.solution
    assert list(opened.study.layers["street_links"]["fit"]).count("forbidden") == 1
    assert abs(opened.today.bus_hours / before.bus_hours - 1) < 0.05 and "Calibrated" in dock.data.log.toPlainText()
    assert dock.solutions.choose.rule.currentData() == "today" and shown.bus_hours <= opened.today.bus_hours
    assert f"{opened.study.verdict().proposal.bus_hours:.1f} bus-hours" in dock.summary.figures.totals.text()


def search_on(dock):
    """It keeps what the study had found, in a new file beside it."""
    first, path = dock.session.current.study.designed, Path(dock.session.path)
    assert dock.solutions.settling.text().startswith("The search") and dock.solutions.settling.isVisible()
    click(dock.solutions.search_on)
    wait_for(lambda: dock.session.live_front or not dock.session.background.busy)
    assert not dock.solutions.search_on.isEnabled()
    click(dock.stop)
    until_idle(dock)
    later = dock.session.current.study.designed
    assert path.exists() and path != Path(dock.session.path), dock.message.toPlainText()
    assert later.parameters.iterations >= first.parameters.iterations and not later.repeatable
    assert later.solutions[0].fleet <= first.solutions[0].fleet


def main(iface):
    scratch, menu = Path(os.environ["TNDP_SCRATCH"]), plugins[PLUGIN].menu
    QDesktopServices.openUrl = lambda _: True
    menu.actions[0].trigger()
    pause(0.5)
    design(menu.dock)
    browse(menu.dock)
    edit(menu.dock)
    save_and_present(menu.dock, scratch)
    reload(menu.dock, scratch)
    edit_the_file_and_design_another(iface, menu.dock)
    design_with_a_feed(menu.dock, scratch)
    search_on(menu.dock)
    close_during_a_run(menu.dock)
    leave_the_sample(menu.dock)
    print("passed")
