"""Trips from door to door: on foot to any stop within reach, and on by optimal strategies."""
