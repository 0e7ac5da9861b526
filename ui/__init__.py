"""The dock, its chart and tools, and the map styles."""
