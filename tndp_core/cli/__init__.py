"""The `tndp` command."""
