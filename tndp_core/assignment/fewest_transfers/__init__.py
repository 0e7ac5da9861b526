"""The thesis's model (Baaj and Mahmassani, 1991), whole or one edit at a time. Routes are designed with it."""
