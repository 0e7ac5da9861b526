"""The tutorial's steps, taken in the QGIS desktop. It saves a picture of each into the folder TNDP_PICTURES."""

import os
from pathlib import Path

from driving import click, open_tab, pause, photograph, select_route, type_into, until_idle, wait_for
from qgis.PyQt.QtWidgets import QDockWidget
from qgis.utils import plugins
from real_qgis import PLUGIN


def main(iface):
    folder, menu = Path(os.environ["TNDP_PICTURES"]), plugins[PLUGIN].menu
    for panel in iface.mainWindow().findChildren(QDockWidget):
        panel.setVisible(panel.objectName() == "Layers")
    iface.messageBar().clearWidgets()
    menu.actions[0].trigger()
    dock = menu.dock
    pause(0.5)
    click(dock.data.sample)
    photograph(iface, folder / "1-data.png")
    click(dock.data.design)
    wait_for(lambda: dock.solutions.chart.front or not dock.session.background.busy)
    until_idle(dock)
    assert dock.session.opened, dock.message.toPlainText()
    dock.choose.rule.setCurrentIndex(1)
    type_into(dock.choose.numbers["budget"], "30")
    click(dock.choose.choose)
    photograph(iface, folder / "2-choose.png")
    open_tab(dock.tools, dock.what_if)
    select_route(dock, 0)
    type_into(dock.what_if.headway, "30")
    photograph(iface, folder / "3-what-if.png")
    click(dock.what_if.undo)
    dock.solutions.table.clearSelection()
    open_tab(dock.tools, dock.scenarios)
    type_into(dock.scenarios.name, "Proposal")
    until_idle(dock)
    click(dock.scenarios.compare)
    until_idle(dock)
    photograph(iface, folder / "4-compare.png")
    photograph(iface, folder / "5-totals.png", dock.scenarios.dialog)
    dock.scenarios.dialog.close()
    open_tab(dock.tools, dock.present)
    dock.present.map.setCurrentIndex(2)
    photograph(iface, folder / "6-flow.png")
