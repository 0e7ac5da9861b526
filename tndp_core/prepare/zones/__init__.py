"""From streets and stops to zones, nodes and arcs, and back from the planner's edits of those."""
