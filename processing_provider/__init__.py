"""The Processing algorithms, and the bridge between QGIS and the engine that the dock uses too."""
