"""The commands `kostant` and `kostant-generate`."""
