"""From a network of routes and a budget to a plan: the modifications that make it of today's feed."""
