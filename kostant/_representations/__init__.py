"""Sums of irreducibles of any algebra: products, powers, branching, names and printing."""
