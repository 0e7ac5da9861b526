"""Passengers from door to door by the real departures, wishing to leave at any minute of a period."""
