"""Routes and figures as layers, and the colours and scales that the maps, the dock and the report share."""
