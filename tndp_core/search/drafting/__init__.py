"""Drawing routes within the limits on one route. Both methods and the moves build on it."""
