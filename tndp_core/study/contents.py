"""The names and shapes of a study's tables."""

INPUT_LAYERS = ("zones", "nodes", "arcs", "stops", "demand", "problems")
SOLUTION_LAYERS = ("routes", "loads", "flows", "transfers", "unserved")
STORED_TABLES = ("study", *INPUT_LAYERS)
"""What a study is read from. Its other tables are drawn from these."""
SHAPES = {
    "zones": "MultiPolygon",
    "nodes": "Point",
    "arcs": "LineString",
    "stops": "Point",
    "demand": "LineString",
    "problems": "Point",
    "routes": "MultiLineString",
    "lines": "MultiLineString",
    "today": "MultiLineString",
    "loads": "LineString",
    "flows": "LineString",
    "transfers": "Point",
    "unserved": "LineString",
    "route_stops": "Point",
    "comparison": "MultiPolygon",
}
"""Each layer's geometry type, which an empty layer cannot show."""
