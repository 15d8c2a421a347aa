"""Jinja templates of a generated module."""
