"""Benchmarks beside LiE, lrcalc and barvinok. Run them with `make bench`."""
