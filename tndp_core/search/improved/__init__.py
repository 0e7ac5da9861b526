"""The default method, which anneals routes and frequencies."""
