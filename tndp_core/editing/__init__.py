"""A planner's edits by stop, and the modifications that they make of today's feed."""
