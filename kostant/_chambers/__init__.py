"""The chamber method, for large weights. See docs/method.md."""
