"""The city search for trips from door to door."""
