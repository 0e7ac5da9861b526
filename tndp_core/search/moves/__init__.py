"""The random changes that the local search tries, one a file. `table.py` lists them."""
