"""Today's network as its feed alone shows it, with no demand and no search."""
