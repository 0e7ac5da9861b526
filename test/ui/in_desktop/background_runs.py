"""Five background runs in a row of every algorithm, or two of a slow one, with the plugin reloaded on the way."""

import os
from pathlib import Path

import qgis.utils
from qgis.core import QgsApplication
from qgis_helpers import every_algorithm, run_in_background, write_few_trips, write_small_instance
from real_qgis import PLUGIN, ROOT

SLOW = ("designroutes", "designroutesfromstreets", "findchanges", "planweek", "measureaccess", "writereport")
RUN_ELSEWHERE = ("applystyle", "applyedits", "retime", "reviewfeed", "saveorspend", "scoreproposal", "checkcounts")


def again_and_again(name, **parameters):
    return [run_in_background(name, **parameters) for _ in range(2 if name in SLOW else 5)][-1]


def main(iface):
    registry, town = QgsApplication.processingRegistry(), ROOT / "resources" / "sample_town"
    instance = write_small_instance(Path(os.environ["TNDP_SCRATCH"]))
    trips = write_few_trips(town, instance)
    ran = every_algorithm(town, instance, again_and_again, trips)
    assert {f"tndp:{name}" for name in (*ran, *RUN_ELSEWHERE)} == {
        algorithm.id() for algorithm in registry.providerById("tndp").algorithms()
    }
    qgis.utils.plugins[PLUGIN].menu.show_dock()
    assert qgis.utils.unloadPlugin(PLUGIN) and registry.providerById("tndp") is None
    assert not any("Transit" in action.text() for action in iface.pluginMenu().actions())
    assert qgis.utils.loadPlugin(PLUGIN) and qgis.utils.startPlugin(PLUGIN)
    again = every_algorithm(town, instance, run_in_background, trips)
    assert again["designroutes"]["BUSES"] == ran["designroutes"]["BUSES"]
    print("passed")
