"""A town's data, front and scenarios together, and the layers drawn from them."""
