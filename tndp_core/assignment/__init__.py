"""Puts passengers onto lines. Each passenger model has a folder, beside the tables of routes that they share."""
