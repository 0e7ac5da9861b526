"""The trade-off between user cost and fleet: keeping, measuring and choosing from it."""
