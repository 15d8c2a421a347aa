"""Choosing how to answer questions, and carrying that out. See docs/architecture.md."""
