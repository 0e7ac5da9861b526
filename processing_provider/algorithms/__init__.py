"""One algorithm a file. Each imports the engine only when it runs, so that QGIS starts quickly and without it."""
