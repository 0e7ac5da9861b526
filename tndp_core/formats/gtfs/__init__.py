"""GTFS feeds: their tables, and the service of one day."""
