"""The code that only a matrix's module holds. The generator copies it, and nothing imports it."""
