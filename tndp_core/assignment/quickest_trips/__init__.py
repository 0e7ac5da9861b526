"""The routing benchmark's model, which knows no frequencies."""
