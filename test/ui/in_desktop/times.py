"""The sample town with its timetable: the Times page, retiming, and the dialog of hubs."""

from driving import click, done, open_page, pause
from qgis.PyQt.QtCore import Qt
from qgis.utils import plugins
from qgis_helpers import run_in_background
from real_qgis import PLUGIN


def show(page, title):
    page.view.setCurrentIndex(page.view.findText(title, Qt.MatchFlag.MatchStartsWith))
    page.view.activated.emit(page.view.currentIndex())
    assert page.view.currentText().startswith(title)


def main(iface):
    menu = plugins[PLUGIN].menu
    menu.show_dock()
    pause(0.5)
    dock = menu.dock
    page = dock.timetable
    open_page(dock, page)
    assert not page.retime.isEnabled()
    click(page.sample)
    done(dock)
    open_page(dock, dock.data)
    dock.data.set_numbers({"period_hours": 2})  # With no time limit, every machine finds the same shifts.
    dock.data.questions.answers.keep({"iterations": 4}, {})
    click(dock.data.design)
    done(dock)

    open_page(dock, page)
    click(page.retime)
    done(dock)
    study = dock.session.current.study
    assert dock.session.shown.solution.id == study.retiming.solution
    assert page.outcome.text() == study.verdict().sentence()
    show(page, "Who meets whom at Centre Interchange")
    assert all(picture.isVisible() for picture in page.pictures)
    show(page, "The shifts")
    assert "Move the departures of line" in page.note.text()
    show(page, "Line D")
    table = page.tables[0]
    assert table.rowCount() == 24 + 6 and table.item(0, table.columnCount() - 1).text()[:2] in ("05", "06")

    click(page.hubs)
    done(dock)
    stop, item = next(iter(page.dialog.items.items()))
    item.setCheckState(Qt.CheckState.Checked)
    click(page.dialog.ok)
    done(dock)
    assert dock.session.current.study.hubs == (stop,)
    assert run_in_background("retime", STUDY=str(dock.session.path), ITERATIONS=1)["GAIN"] >= 0
    print("passed")
