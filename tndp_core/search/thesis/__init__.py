"""Mauttone's GRASP as published."""
