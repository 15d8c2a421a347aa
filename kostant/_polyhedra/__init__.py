"""Cones and polytopes in exact integers. Nothing here knows of root systems."""
