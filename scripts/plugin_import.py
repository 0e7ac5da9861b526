"""Imports the checkout under the plugin's own name, whatever its folder is called."""

import importlib.util
import sys

from real_qgis import PLUGIN, ROOT


def import_plugin():
    if PLUGIN not in sys.modules:
        spec = importlib.util.spec_from_file_location(PLUGIN, ROOT / "__init__.py")
        sys.modules[PLUGIN] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[PLUGIN])
    return sys.modules[PLUGIN]
