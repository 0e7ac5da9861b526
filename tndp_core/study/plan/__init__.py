"""From a network to a plan: its changes, its periods and costs, and whom it serves."""
