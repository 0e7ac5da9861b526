"""The Processing dialog loads styled, filtered layers, after Cancel too. The batch dialog runs several rows."""

import os
from pathlib import Path

import processing
from driving import pause, wait_for
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from qgis.core import QgsApplication, QgsProcessingContext, QgsProject
from qgis.PyQt.QtWidgets import QProgressBar
from qgis_helpers import write_small_instance
from real_qgis import ROOT


def main(iface):
    town, project, scratch = ROOT / "resources" / "sample_town", QgsProject.instance(), Path(os.environ["TNDP_SCRATCH"])
    inputs = {
        "STREETS": str(town / "streets.geojson"),
        "STOPS": str(town / "stops.geojson"),
        "DEMAND_FILE": str(town / "trips.csv"),
        "PERIOD_HOURS": 2,
    }
    for seconds, cancel in ((2, False), (40, True)):
        dialog = processing.createAlgorithmDialog("tndp:designroutesfromstreets", {**inputs, "TIME_LIMIT": seconds})
        dialog.show()
        dialog.runButton().click()
        if cancel:
            wait_for(lambda dialog=dialog: dialog.findChild(QProgressBar, "progressBar").value() >= 36)
            dialog.cancelButton().click()
        wait_for(lambda: project.mapLayersByName("Routes"), 30 if cancel else 200)
        pause(0.5)
        (routes,), (loads,), (solutions,) = (project.mapLayersByName(name) for name in ("Routes", "Loads", "Solutions"))
        (chosen,) = solutions.getFeatures('"chosen"')
        assert routes.subsetString() == loads.subsetString() == f'"solution" = {chosen["solution"]}'
        assert (
            routes.featureCount() == chosen["routes"] == len(routes.renderer().categories()) - 1
            and routes.labelsEnabled()
        )
        assert (
            project.layerTreeRoot().findLayer(routes).isVisible()
            and not project.layerTreeRoot().findLayer(loads).isVisible()
        )
        dialog.close()
        project.clear()

    batch = BatchAlgorithmDialog(
        QgsApplication.processingRegistry().createAlgorithmById("tndp:importinstance"), iface.mainWindow()
    )
    panel = batch.mainWidget()
    panel.addRow()
    columns, folder = panel.parameter_to_column, write_small_instance(scratch)
    for row in range(2):
        panel.wrappers[row][columns["FOLDER"]].setParameterValue(str(folder), QgsProcessingContext())
        for output in batch.algorithm().destinationParameterDefinitions():
            cell = panel.tblParameters.cellWidget(row + 1, columns[output.name()])
            cell.setValue(str(scratch / f"{output.name().lower()} {row}.gpkg"))
    batch.runAlgorithm()
    wait_for(lambda: len(list(scratch.glob("nodes *.gpkg"))) == 2, 30)
    print("passed")
