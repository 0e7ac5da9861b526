"""The search for cities: draw one route at a time against the rest, and set the headways by formula."""
