"""The desktop's part of in_qgis.py."""

import os
import time
from pathlib import Path

from driving import click, pause, photograph, type_into, until_idle, wait_for
from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.utils import plugins
from real_qgis import PLUGIN


def browse(iface, dock, name):
    canvas, answers, drawings = iface.mapCanvas(), [], []
    pause(1)  # An empty project first takes its CRS from the layers.
    dock.maps.zoom_to(dock.maps.layer("network"))
    photograph(iface, Path(os.environ["TNDP_PICTURES"], f"{name}.png"))
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Left) * 3:
        drawn, began = [], time.monotonic()
        connection = canvas.mapCanvasRefreshed.connect(lambda drawn=drawn: drawn.append(True))
        QTest.keyClick(dock.solutions.chart, key)
        answers.append(time.monotonic() - began)
        wait_for(lambda drawn=drawn: drawn)
        drawings.append(time.monotonic() - began)
        canvas.mapCanvasRefreshed.disconnect(connection)
    routes = len(dock.session.shown.solution.routes)
    print(f"{name}, {routes} routes: an arrow key is answered within {1000 * max(answers):.0f} ms,", end=" ")
    print(f"and the map is drawn within {1000 * max(drawings):.0f} ms")


def run(iface, dock, name):
    began = time.monotonic()
    click(dock.data.design)
    held = until_idle(dock)
    print(
        f"{name} in the dock: {time.monotonic() - began:.0f} s; the main thread was held for at most "
        f"{1000 * held:.0f} ms"
    )
    browse(iface, dock, name)
    QgsProject.instance().clear()


def main(iface):
    dock, east = plugins[PLUGIN].menu.show_dock(), Path(os.environ["TNDP_EAST"])
    for file in ("streets.shp", "stops.shp", "od_stops.csv"):
        QgsProject.instance().addMapLayer(QgsVectorLayer(str(east / file), Path(file).stem))
    for layer in QgsProject.instance().mapLayers().values():
        if layer.isSpatial():
            layer.setOpacity(0.2)
    pause(1)
    type_into(dock.data.numbers["period_hours"], "88")
    run(iface, dock, "singapore_east")
    click(dock.data.sample)
    run(iface, dock, "sample")
    dock.session.open(os.environ["TNDP_CITY"])
    print(f"Opening Singapore held the main thread for at most {1000 * until_idle(dock):.0f} ms")
    browse(iface, dock, "singapore")
