"""Today's lines on the zone network, from a feed or a layer, and the arcs' calibration to them."""
