"""Finds the steps that save bus-hours with the least harm, or spend them for the most gain."""
