"""The routing benchmark, on the improved method's moves."""
