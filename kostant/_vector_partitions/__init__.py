"""The engine for any vector partition function. docs/vector-partitions.md has the method."""
