"""From a layer of lines to the streets that a bus can drive."""
