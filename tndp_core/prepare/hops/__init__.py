"""From links and stops to platforms, and the hops between them."""
