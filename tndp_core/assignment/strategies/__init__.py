"""Optimal strategies (Spiess and Florian, 1989), with or without crowding."""
