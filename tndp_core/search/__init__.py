"""Searches routes and frequencies."""
