"""Puts passengers onto lines, whole or one change at a time."""
