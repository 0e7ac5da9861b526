"""From streets, stops and counts to zones, arcs and demand."""
