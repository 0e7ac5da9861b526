"""The plugin, loaded as QGIS loads it, for the folders whose conftest imports these."""

import pytest
from plugin_import import import_plugin
from qgis.core import QgsProject


@pytest.fixture(scope="session", autouse=True)
def plugin(qgis_app):
    loaded = import_plugin().classFactory(None)
    import_plugin().tndp_core.set_language("en")
    loaded.initProcessing()
    yield loaded
    loaded.unload()


@pytest.fixture(autouse=True)
def project():
    yield QgsProject.instance()
    QgsProject.instance().clear()
