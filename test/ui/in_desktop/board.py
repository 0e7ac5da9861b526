"""The board's questions with the dock alone: a review, a cut, someone else's plan and counts, with their PDFs."""

import os
import re
from pathlib import Path

import driving
from driving import click, open_page, pause, type_into
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QFileDialog, QMessageBox
from qgis.utils import plugins
from qgis_helpers import write_few_trips
from real_qgis import PLUGIN, ROOT

TOWN = ROOT / "resources" / "sample_town"


def done(dock):
    """A review starts only once the click that asked for it has ended."""
    pause(0.1)
    driving.done(dock)


def view(page, title):
    choice = page.views.choice
    choice.setCurrentIndex(choice.findText(title))
    choice.activated.emit(choice.currentIndex())
    assert page.views.view.title == title
    return page.views.view


def saved(dock, button, path):
    QFileDialog.getSaveFileName = lambda *_: (str(path), "")
    click(button)
    done(dock)
    return path


def pages_of(pdf):
    return len(re.findall(rb"/Type /Page\b", pdf.read_bytes()))


def the_first_page_reviews_a_feed(dock, canvas, folder):
    page = dock.today
    assert page.isVisible()
    click(page.sample)
    done(dock)
    lines = view(page, "The lines").table
    assert [row[0] for row in lines[1]] == list("ABCD") and dock.maps.layer("review").featureCount() > 50
    whole_town = canvas.extent().height()
    view(page, "Hub: Centre Interchange")
    assert canvas.extent().height() < whole_town / 3
    assert pages_of(saved(dock, page.pdf, folder / "review.pdf")) > 2
    page.feed.setFilePath(str(saved(dock, page.layers, folder / "review.gpkg")))
    done(dock)
    assert view(page, "The lines").table == lines
    click(page.go_on)
    assert dock.data.isVisible() and dock.maps.layer("review") is None


def a_total_is_suggested_for_a_population(dock):
    dock.data.sources["demand"].use_file(str(TOWN / "people.geojson"))
    click(dock.data.check)
    done(dock)
    assert "Today's buses suggest" in dock.message.toPlainText(), dock.message.toPlainText()
    assert dock.data.numbers["total_trips"].value() > 0 and dock.data.numbers["period_hours"].value() == 2
    type_into(dock.data.numbers["yearly_boardings"], "500000")
    assert dock.data.numbers["total_trips"].number() is None


def a_cut_needs_no_search(dock, folder):
    page = dock.plans
    open_page(dock, page)
    click(page.spend)
    done(dock)
    background = dock.session.background
    stop = background.advanced.connect(lambda _, activity: background.stop() if "levels" in activity else None)
    page.dialog.form.controls["cost_per_bus_hour"].setText("60")
    click(page.dialog.ok)
    done(dock)
    background.advanced.disconnect(stop)
    assert dock.headline.plan.currentText() == "10% fewer bus-hours" and "That saves" in dock.summary.views.text.text()
    assert view(dock.summary, "The steps, ranked").table[1] and dock.maps.layer("service_changes").featureCount() > 50
    open_page(dock, dock.files)
    assert pages_of(saved(dock, dock.files.pdf, folder / "cut.pdf")) > 4
    click(dock.files.export)
    return saved(dock, dock.files.dialog.ok, folder / "theirs.zip")


def its_export_scores_the_same_as_someone_elses_plan(dock, feed):
    page = dock.plans
    open_page(dock, page)
    click(page.propose)
    page.dialog.file.setFilePath(str(feed))
    click(page.dialog.ok)
    done(dock)
    headings, rows = view(dock.summary, "The plans side by side").table
    assert headings[2:] == ["theirs", "10% fewer bus-hours"] and all(row[2] == row[3] for row in rows), rows
    QMessageBox.question = lambda *_: QMessageBox.StandardButton.Yes
    click(dock.headline.remove)
    done(dock)
    assert list(dock.session.current.study.plans) == ["10% fewer bus-hours"]


def counts_stand_beside_the_model(dock, folder):
    page = dock.summary
    counts = folder / "counts.csv"
    counts.write_text("season,line,boardings\nFall,A,900\nFall,B,300\nSpring,A,800\nSpring,B,200\n")
    click(page.count)
    page.dialog.file.setFilePath(str(counts))
    click(page.dialog.ok)
    done(dock)
    assert page.dialog.isVisible() and page.dialog.file.filePath() == str(counts)
    assert "Fall" in page.dialog.message.toPlainText()
    counts.write_text("line,boardings\nA,900\nB,300\n")
    click(page.dialog.ok)
    done(dock)
    assert [row[:2] for row in page.views.view.table[1]] == [["Line A", "900"], ["Line B", "300"]]


def main(iface):
    folder = Path(os.environ["TNDP_SCRATCH"])
    menu = plugins[PLUGIN].menu
    menu.show_dock()
    pause(0.5)
    dock = menu.dock
    QDesktopServices.openUrl = lambda _: None
    the_first_page_reviews_a_feed(dock, iface.mapCanvas(), folder)
    a_total_is_suggested_for_a_population(dock)
    dock.data.sources["demand"].use_file(write_few_trips(TOWN, folder))
    type_into(dock.data.numbers["period_hours"], "2")
    feed = a_cut_needs_no_search(dock, folder)
    its_export_scores_the_same_as_someone_elses_plan(dock, feed)
    counts_stand_beside_the_model(dock, folder)
    print("passed")
