"""The objects that users call. They read the input, and hand a question to the planner."""

from .embedding import Embedding
from .representation import Representation
from .vector_partitions import VectorPartitions
from .whole import Algebra, algebra

__all__ = ["Algebra", "Embedding", "Representation", "VectorPartitions", "algebra"]
