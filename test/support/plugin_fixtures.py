"""The plugin, loaded as QGIS loads it, for the folders whose conftest imports these."""

import pytest
from qgis.core import QgsProject


@pytest.fixture(scope="session", autouse=True)
def plugin(qgis_app, plugin_package):
    loaded = plugin_package.classFactory(None)
    plugin_package.tndp_core.set_language("en")
    loaded.initProcessing()
    yield loaded
    loaded.unload()


@pytest.fixture(autouse=True)
def project():
    yield QgsProject.instance()
    QgsProject.instance().clear()
