"""The improved method for routes that run from stop to stop along the streets."""
