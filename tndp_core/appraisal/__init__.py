"""What a feed gives its passengers and what it takes, and how two feeds compare. Nothing here knows the search."""
