"""Searches routes, headways and minutes together, on a timetable that repeats every hour."""
