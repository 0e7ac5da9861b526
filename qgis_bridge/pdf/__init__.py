"""Prints a report as a PDF with Qt alone, since not every QGIS has a web engine."""
