"""The search for trips from door to door: take a route out, draw its best replacement, and assign to be sure."""
