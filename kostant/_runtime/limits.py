"""The memory that one question may use."""

MEMORY = 2 << 30  # bytes for the working tables, and again for a result
MOST_ENTRIES = 8_000_000

_ENTRY_BYTES = 200  # of a tuple, a count and a place in a dict, less the labels


def most_entries(rank: int, label_bytes: int = 0) -> int:
    """How many weights a result may hold."""
    return min(MOST_ENTRIES, MEMORY // (_ENTRY_BYTES + 8 * rank + label_bytes))
