"""The city search from node to node, with the thesis's assignment."""
