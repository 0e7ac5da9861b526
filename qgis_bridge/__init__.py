"""What the dock and the algorithms both need of QGIS: layers as tables, the engine's thread, packages and styles."""
