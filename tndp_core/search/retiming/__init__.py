"""Scores a day's timetable with some departures moved, on the few journeys that each passenger might choose."""
