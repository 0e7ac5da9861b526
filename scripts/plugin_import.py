"""Imports the checkout under the plugin's own name, whatever its folder is called."""

import importlib.util
import sys

from real_qgis import PLUGIN, ROOT


def import_plugin(folder=ROOT):
    """`folder` may be a link to the checkout. Only the first call imports."""
    if PLUGIN not in sys.modules:
        spec = importlib.util.spec_from_file_location(PLUGIN, folder / "__init__.py")
        sys.modules[PLUGIN] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[PLUGIN])
    return sys.modules[PLUGIN]
