"""With a package missing, the plugin has loaded, imports nothing heavy, and says what is wrong in QGIS's language."""

import sys

from driving import click, pause, until_idle
from qgis.utils import plugins
from real_qgis import PLUGIN


def main(iface):
    menu = plugins[PLUGIN].menu
    sys.modules[f"{PLUGIN}.qgis_bridge.packages"].REQUIRED["tndpabsent"] = "1.0"
    menu.actions[1].trigger()
    pause(0.3)
    click(menu.dock.data.design)
    until_idle(menu.dock)
    assert "faltan o son muy antiguos: tndpabsent ≥ 1.0" in menu.dock.message.toPlainText()
    menu.actions[2].trigger()
    assert menu.packages.install.isEnabled() and "tndpabsent" in menu.packages.status.text()
    assert not {"geopandas", "numba", "pandas", "scipy"} & set(sys.modules)
    print("passed")
