"""The work of scripts/demo."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from plugin_import import import_plugin
from qgis.core import (
    QgsApplication,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsReferencedRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize


class Feedback(QgsProcessingFeedback):
    def pushInfo(self, text):
        print(text, flush=True)

    def pushWarning(self, text):
        print(text, file=sys.stderr, flush=True)

    def reportError(self, text, _=False):
        print(text, file=sys.stderr, flush=True)


def run(algorithm, parameters):
    results, ok = (
        QgsApplication.processingRegistry()
        .createAlgorithmById(algorithm)
        .run(parameters, QgsProcessingContext(), Feedback())
    )
    if not ok:
        sys.exit(f"{algorithm} failed")
    return results


def draw(project, extent, path):
    settings = QgsMapSettings()
    settings.setLayers(project.layerTreeRoot().checkedLayers())
    settings.setDestinationCrs(project.crs())
    settings.setOutputSize(QSize(1600, round(1600 * extent.height() / extent.width())))
    settings.setOutputDpi(150)
    settings.setExtent(extent)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    job.renderedImage().save(str(path))


def main(folder):
    plugin = import_plugin().classFactory(None)
    plugin.initProcessing()
    from transit_network_designer.tndp_core.resources import SAMPLE_HOURS, SAMPLE_TOWN
    from transit_network_designer.ui.sample import open_sample

    print("The sample town is made up.")
    shutil.copytree(SAMPLE_TOWN, folder / "sample_town", dirs_exist_ok=True)  # So that the project can be moved.
    project, study = QgsProject.instance(), str(folder / "study.gpkg")
    town = open_sample(project, folder / "sample_town")
    inputs = {
        "STREETS": town["streets"],
        "STOPS": town["stops"],
        "DEMAND_TABLE": town["trips"],
        "TODAY": town["lines_today"],
    }
    run("tndp:designroutesfromstreets", {**inputs, "PERIOD_HOURS": SAMPLE_HOURS, "TIME_LIMIT": 10, "STUDY": study})
    run("tndp:writereport", {"STUDY": study, "REPORT": str(folder / "report.html")})
    for name in ("solutions", "zones", "demand", "flows", "routes"):
        layer = project.addMapLayer(QgsVectorLayer(f"{study}|layername={name}", name.capitalize(), "ogr"), False)
        project.layerTreeRoot().insertLayer(0, layer).setItemVisibilityChecked(name == "routes")
    extent = town["streets"].extent().buffered(150)
    project.setCrs(town["streets"].crs())
    project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(extent, project.crs()))
    project.write(str(folder / "sample_town.qgz"))
    draw(project, extent, folder / "map.png")
    print(f"Wrote study.gpkg, sample_town.qgz, map.png and report.html in {folder}")
    project.clear()
    plugin.unload()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as profile:
        os.environ["QGIS_CUSTOM_CONFIG_PATH"] = profile
        application = QgsApplication([], False)
        application.initQgis()
        main(Path(sys.argv[1]).resolve())
        application.exitQgis()
