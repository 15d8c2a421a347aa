"""Files of questions. See docs/batch.md."""
