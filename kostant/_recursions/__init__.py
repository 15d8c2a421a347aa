"""The recursions, for small weights at any rank (method="classical"). See docs/small-weights.md."""
