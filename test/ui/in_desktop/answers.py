"""The sample town from files that the dock must ask about, to a comparison and an exported feed."""

import json
import os
import zipfile
from pathlib import Path

from driving import click, open_page, pause, type_into, until_idle, wait_for
from qgis.core import QgsProject
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtWidgets import QFileDialog
from qgis.utils import plugins
from qgis_helpers import column
from real_qgis import PLUGIN, ROOT

TOWN = ROOT / "resources" / "sample_town"


def write_awkward_files(folder):
    """One-way streets that are coded 1 against the line and 2 along it, odd headers, and lines with no headways."""
    streets, stops, lines = (
        json.loads((TOWN / f"{name}.geojson").read_text("utf-8")) for name in ("streets", "stops", "lines_today")
    )
    one_way = [street for street in streets["features"] if street["properties"]["highway"] == "residential"][::30]
    for place, street in enumerate(one_way):
        street["properties"]["oneway"] = 1 + place % 2
    for line in lines["features"]:
        del line["properties"]["headway"]
    (folder / "a.geojson").write_text(json.dumps(streets))
    (folder / "b.geojson").write_text(json.dumps(lines))
    places = {stop["properties"]["stop_id"]: stop["geometry"]["coordinates"] for stop in stops["features"]}
    (folder / "c.csv").write_text("id,lon,lat\n" + "".join(f"{stop},{x},{y}\n" for stop, (x, y) in places.items()))
    counts = [("UTIL", "07:00", 3), ("UTIL", "12:00", 50), ("SABADO", "07:00", 70)]
    rows = [f"{stop};{day};{time};{count};9\n" for stop in places for day, time, count in counts]
    (folder / "d.csv").write_text("REF;TP_DIA;FX_HR;QT_A;QT_B\n" + "".join(rows))
    return len(one_way), 3 * len(places)


def settled(dock):
    until_idle(dock)
    dialog = dock.data.questions.dialog
    assert dialog is not None and dialog.isVisible(), dock.message.toPlainText()
    if hasattr(dialog, "background"):
        wait_for(lambda: not dialog.background.busy)
    return dialog


def pick(dock, box, value):
    assert box.findData(value) >= 0, value
    box.setCurrentIndex(box.findData(value))
    box.activated.emit(box.currentIndex())
    settled(dock)


def answer_about_the_table(dock, boardings):
    first = settled(dock)
    assert dock.message.toPlainText().startswith("Say what the table holds") and not first.ok.isEnabled()
    first.reject()
    dock.message.view.anchorClicked.emit(QUrl("demand_kind"))
    dialog = settled(dock)
    assert dialog.rows.item(2, 1).text() == "SABADO"
    pick(dock, dialog.kind, "boardings")
    for role, header in (("stop", "REF"), ("boardings", "QT_A"), ("time", "FX_HR")):
        pick(dock, dialog.roles[role], header)
    pick(dock, dialog.day, "UTIL")
    dialog.time_window.setText("07:00-09:00")
    wait_for(dialog.ok.isEnabled)
    assert f"{boardings:,} boardings" in dialog.outcome.text()
    click(dialog.ok)


def answer_about_the_streets(dock, one_way):
    dialog = settled(dock)
    assert "Say which values mean one-way" in dialog.message.toPlainText()
    pick(dock, dialog.one_way.boxes["2"], "forward")
    pick(dock, dialog.one_way.boxes["1"], "backward")
    assert column(dock.maps.layer("street_check"), "closed").count(False) == one_way
    click(dialog.ok)
    assert dock.maps.layer("street_check") is None


def export(dock, folder):
    open_page(dock, dock.files)
    click(dock.files.export)
    dialog = dock.files.dialog
    click(dialog.ok)
    assert dialog.isVisible() and dialog.message.toPlainText().startswith("Give the town's time zone")
    dialog.form.controls["timezone"].setEditText("America/Montevideo")
    QFileDialog.getSaveFileName = lambda *_: (str(folder / "proposal"), "")
    click(dialog.ok)
    until_idle(dock)
    assert dock.message.toPlainText().startswith("The feed is saved as")
    with zipfile.ZipFile(folder / "proposal.zip") as feed:
        assert feed.read("routes.txt").count(b"\n") == len(dock.session.shown.solution.routes) + 1


def the_answers_are_kept(dock, folder):
    """In the project, and without it in the study."""
    project, study, answers = QgsProject.instance(), dock.session.path, dock.data.questions.answers
    kept = json.dumps(answers.shelves, sort_keys=True)
    assert project.write(str(folder / "town.qgz"))
    project.clear()
    assert answers.shelves == {} and dock.data.sources["demand"].name == ""
    dock.session.open(study)
    until_idle(dock)
    assert json.dumps(answers.shelves, sort_keys=True) == kept
    assert project.read(str(folder / "town.qgz"))
    until_idle(dock)
    open_page(dock, dock.data)
    click(dock.data.check)
    until_idle(dock)
    assert 'boardings = "QT_A"' in dock.data.log.toPlainText() and dock.data.questions.dialog is None
    assert dock.data.id_field == "id"
    assert [source.name for source in dock.data.sources.values()] == ["a", "c.csv", "", "d.csv", "b", ""]


def main(iface):
    folder, menu = Path(os.environ["TNDP_SCRATCH"]), plugins[PLUGIN].menu
    one_way, boardings = write_awkward_files(folder)
    menu.actions[0].trigger()
    pause(0.5)
    dock = menu.dock
    open_page(dock, dock.data)
    for role, file in (("demand", "d.csv"), ("stops", "c.csv"), ("streets", "a.geojson"), ("today", "b.geojson")):
        QFileDialog.getOpenFileName = lambda *_, path=str(folder / file): (path, "")
        click(dock.data.sources[role].browse)
    type_into(dock.data.stop_id.lineEdit(), "id")
    type_into(dock.data.numbers["time_limit"], "3")
    click(dock.data.design)
    answer_about_the_table(dock, boardings)
    answer_about_the_streets(dock, one_way)
    settings = settled(dock)
    assert "have no headway" in settings.message.toPlainText() and settings.controls["default_headway"].isVisible()
    settings.controls["default_headway"].setText("20")
    click(settings.ok)
    until_idle(dock)
    opened = dock.session.current
    assert opened.study.summary["parameters"]["stop_id"] == "id"
    assert opened.study.summary["trips_kept"] == boardings and {route.frequency for route in opened.today.routes} == {3}
    open_page(dock, dock.compare)
    click(dock.compare.compare)
    until_idle(dock)
    assert dock.compare.totals.isVisible()
    export(dock, folder)
    the_answers_are_kept(dock, folder)
    print("passed")
