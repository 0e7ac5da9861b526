"""From today's network to a plan, with the dock alone: changes, the week, access, the report and the atlas."""

import os
import zipfile
from pathlib import Path

from driving import click, done, open_page, pause, type_into
from qgis.core import QgsLayoutExporter, QgsLayoutItemLabel, QgsLayoutItemPicture, QgsProject
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QFileDialog
from qgis.utils import plugins
from qgis_helpers import write_few_trips
from real_qgis import PLUGIN, ROOT


def changes_are_found_and_judged(dock):
    page = dock.changes
    open_page(dock, page)
    type_into(page.count, "3")
    click(page.search)
    done(dock)
    first, *_, last = dock.session.current.study.changes.made
    assert page.list.count() == len(page.chart.gains) <= 3 and dock.session.shown.solution.name
    page.list.setCurrentRow(0)
    assert dock.maps.layer("change").featureCount() == len(first.before + first.after) and page.detail.text()
    click(page.accept)
    done(dock)
    assert page.list.item(0).text().startswith("✓") and page.accept.isChecked()
    page.list.setCurrentRow(page.list.count() - 1)
    click(page.reject)
    done(dock)
    changes = dock.session.current.study.changes
    assert changes.rejected == (last,) and last not in changes.made and page.forget.isVisible()
    assert [change.after for change in changes.made if change.accepted] == [first.after]
    assert dock.maps.layer("change") is None and dock.maps.layer("network").opacity() == 1


def stop_as_the_search_begins(dock, button):
    background = dock.session.background
    connection = background.advanced.connect(lambda _, activity: background.stop() if "so far" in activity else None)
    click(button)
    done(dock)
    background.advanced.disconnect(connection)


def a_stopped_search_keeps_the_changes(dock):
    """Stopped so early, it has nothing better than the list, which stays on the page and in the file."""
    page, session = dock.changes, dock.session
    sentences = [step.sentence for step in session.current.steps]
    stop_as_the_search_begins(dock, page.search)
    page.list.setCurrentRow(page.list.count() - 1)
    stop_as_the_search_begins(dock, page.reject)
    assert "The earlier changes stay" in dock.message.toPlainText() and page.list.count() == len(sentences) > 0
    session.open(session.path)
    done(dock)
    assert [step.sentence for step in session.current.steps] == sentences


def the_week_is_planned(dock):
    page = dock.week
    open_page(dock, page)
    click(page.periods)
    dialog = page.dialog
    dialog.table.cellWidget(0, 2).setText("06:00-10:00")
    click(dialog.ok)
    assert dialog.isVisible() and "overlap" in dialog.message.toPlainText()
    dialog.table.cellWidget(0, 2).setText("06:30-09:00")
    dialog.table.cellWidget(5, 2).clear()
    dialog.form.controls["cost_per_bus_hour"].setText("60")
    click(dialog.ok)
    done(dock)
    assert [period.demand for period in dock.session.current.study.week.periods] == [1, 0.6, 0.9, 0.3, 0.4]
    assert (page.year.rowCount(), page.headways.columnCount()) == (6, 6) and page.headways.isVisible()


def access_is_measured(dock, canvas):
    page = dock.access
    open_page(dock, page)
    click(page.measure)
    done(dock)
    assert page.group.count() == 3 and page.totals.isVisible() and dock.maps.layer("access").featureCount() > 100
    click(page.pick)
    click(canvas.viewport())
    done(dock)
    assert dock.maps.layer("reach").featureCount() > 1 and "km²" in page.reached.text()


def it_is_handed_on(dock, folder):
    open_page(dock, dock.solutions)
    assert dock.maps.layer("reach") is None
    open_page(dock, dock.files)
    type_into(dock.files.town, "Riverton")
    done(dock)
    QDesktopServices.openUrl = lambda _: None
    QFileDialog.getSaveFileName = lambda *_: (str(folder / "plan"), "")
    click(dock.files.report)
    done(dock)
    report = (folder / "plan.html").read_text("utf-8")
    assert all(text in report for text in ("for Riverton", "The changes", "Access and fairness", "Cost a year"))
    click(dock.files.export)
    dock.files.dialog.form.controls["timezone"].setEditText("America/Montevideo")
    dock.files.dialog.form.controls["blocks"].setChecked(True)
    click(dock.files.dialog.ok)
    done(dock)
    with zipfile.ZipFile(folder / "plan.zip") as feed:
        assert b"saturday-1\n" in feed.read("trips.txt")
    click(dock.files.atlas)
    done(dock)
    pause(0.5)


def the_project_keeps_it(iface, dock, folder):
    project, sentences = QgsProject.instance(), [step.sentence for step in dock.session.current.steps]
    pages = project.layoutManager().printLayouts()[0].atlas().count()
    # A change that the week's vehicles cannot run has no page.
    assert 0 < pages <= len({route.name for step in dock.session.current.steps for route in step.change.after})
    assert project.write(str(folder / "town.qgz")) and len(iface.openLayoutDesigners()) == 1
    iface.newProject(False)
    pause(0.2)
    assert dock.changes.list.count() == 0 and project.read(str(folder / "town.qgz"))
    done(dock)
    study = dock.session.current.study
    assert [step.sentence for step in dock.session.current.steps] == sentences and study.week and study.people
    assert dock.files.town.text() == "Riverton" and dock.session.shown.solution.id == study.changes.solution
    (layout,) = project.layoutManager().printLayouts()
    atlas = layout.atlas()
    assert (
        QgsLayoutExporter.exportToPdf(atlas, str(folder / "atlas.pdf"), QgsLayoutExporter.PdfExportSettings())[0] == 0
    )
    assert atlas.count() == pages and atlas.beginRender() and atlas.first()
    assert any("Morning peak" in item.currentText() for item in layout.items() if isinstance(item, QgsLayoutItemLabel))
    (diagram,) = (item for item in layout.items() if isinstance(item, QgsLayoutItemPicture))
    assert diagram.evaluatedPath().startswith("base64:") and not diagram.isMissingImage()


def main(iface):
    folder, menu = Path(os.environ["TNDP_SCRATCH"]), plugins[PLUGIN].menu
    menu.actions[1].trigger()
    pause(0.5)
    dock = menu.dock
    dock.data.sources["demand"].use_file(write_few_trips(ROOT / "resources" / "sample_town", folder))
    type_into(dock.data.numbers["period_hours"], "2")
    type_into(dock.data.numbers["time_limit"], "3")
    click(dock.data.design)
    done(dock)
    changes_are_found_and_judged(dock)
    a_stopped_search_keeps_the_changes(dock)
    the_week_is_planned(dock)
    access_is_measured(dock, iface.mapCanvas())
    it_is_handed_on(dock, folder)
    the_project_keeps_it(iface, dock, folder)
    print("passed")
