"""Moves a feed's departures by some minutes, for their connections and for even gaps, within its vehicles."""
