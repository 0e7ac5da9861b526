"""What the method talks about: zones, demand, lines, solutions and parameters."""
