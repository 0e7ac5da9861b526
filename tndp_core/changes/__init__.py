"""Finds the best few changes to the network of today."""
