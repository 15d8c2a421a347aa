"""Questions written as text: one on the command line, or a file of them. See docs/batch.md."""
