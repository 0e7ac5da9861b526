"""From counts, boardings or population to trips between zones."""
