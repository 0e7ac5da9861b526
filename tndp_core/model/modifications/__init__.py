"""The small, named modifications of which a plan is made, and applying them to a feed."""
