"""Cutting a count down to the nodes that matter."""

from .._questions import Question, best_form


def levi_factors(question: Question) -> list[Question] | None:
    """Questions in Levi subalgebras whose answers multiply to this one's; None if it is plainly 0.

    No root outside the support of the depth takes part in any term of the sums.
    """
    question = best_form(question)
    if (depth := question.depth()) is None:
        return None
    if min(depth) > 0:
        return [question]
    factors = []
    for part in question.system.subdiagrams(i for i, x in enumerate(depth) if x):
        weights = tuple(map(part.restrict, question.weights))
        if (inner := levi_factors(Question(question.operation, part.system, weights))) is None:
            return None
        factors += inner
    return factors


def onto_lattice(question: Question) -> tuple[int, Question]:
    """The least m for which m times a count meets the root-lattice condition, and that multiple."""
    order = question.system.lattice_order(question.difference())
    return order, question.times(order) if order > 1 else question
