"""Reading names, weights, arrays and typed text, or saying what is wrong with them."""
