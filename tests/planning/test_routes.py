"""Which route wins, and how the planner follows a plan."""

from math import inf

import pytest

from kostant import (
    A1,
    A2,
    A3,
    A20,
    B3,
    B4,
    B12,
    E6,
    E8,
    G2,
    TooLargeError,
    VectorPartitions,
    kostka,
    kostka_foulkes,
    kronecker,
    plethysm_coefficient,
)
from kostant._planning import planner, shortcut
from kostant._planning.options import DEFAULTS
from kostant._planning.routes import Route

BIG = [[4060, 4200, 3800], [3800, 3600, 4200], [4100, 3600, 4400]]
WINNERS = [
    ("recursion", lambda: B3.multiplicity([1, 0, 0], [0, 0, 0])),
    ("recursion", lambda: B3.tensor_coefficient(*BIG[:1] * 2, [0, 0, 0], method="classical")),
    ("recursion", lambda: B12.partition([1] * 12)),
    ("recursion", lambda: A2.decompose([3, 3], [2, 2])),
    ("chamber sum", lambda: B3.tensor_coefficient(*BIG)),
    ("chamber sum", lambda: B3.multiplicity([1, 0, 0], [0, 0, 0], method="chambers")),
    ("lookup", lambda: G2.multiplicity([4000, 5000], [300, 200])),
    ("stored pieces", lambda: A2.tensor_pieces()),
    ("hook formulas", lambda: A20.multiplicity([1, 1, 1, 1, 1, 1] + [0] * 14, [0] * 20)),
    ("type A", lambda: kostka([4, 2, 1], [2, 2, 2, 1])),
    ("determinant", lambda: kostka([4, 2, 1], [1] * 5, inner=[2])),
    ("hook formulas", lambda: kostka([100, 50], [1] * 150)),
    ("strips", lambda: kostka([200, 100], [2] * 150)),
    ("hook formula", lambda: kostka_foulkes([3, 2], [1] * 5)),
    ("kostka_foulkes", lambda: kostka_foulkes([4, 2], [2, 2, 1, 1])),
    ("alternating sum", lambda: G2.q_partition([9, 7])),
    ("q_multiplicity", lambda: E8.q_multiplicity([0] * 7 + [1], [0] * 8)),
    ("Klimyk's rule", lambda: A2("8").adams(2)),
    ("peeling", lambda: E8.levi(range(1, 8)).branch([1, 0, 0, 0, 0, 0, 0, 1])),
    ("pairs of summands", lambda: A2("8") * A2("8 + 1")),
    ("Klimyk's rule", lambda: A2("8 + 1 + 3 + 6") * A2("8 + 1 + 3 + 6")),
    ("repeated products", lambda: A2("8") ** 5),
    ("power of a polynomial", lambda: A1([1]) ** 200),
    ("two halves", lambda: A2.invariants(*["8"] * 6)),
    ("coefficients", lambda: B3.invariants(*BIG)),
    ("whole branching", lambda: G2.embedding("A2").coefficient([1, 0], [1, 0])),
    ("interlacing", lambda: B4.embedding("D4").coefficient([90] * 4, [80] * 4)),
    ("tensor coefficient", lambda: A3.levi([1, 2]).coefficient([900] * 3, [900, 900, 0])),
    ("Kostant's formula", lambda: B3.embedding("G2").coefficient([4911, 5243, 5506], [9284, 909])),
    ("recursion on vectors", lambda: VectorPartitions([[1, 2, 5]])([20])),
    ("cones", lambda: VectorPartitions([[1, 2, 5], [0, 1, 1]])([10**9, 10**8])),
    ("characters", lambda: kronecker([3, 2, 1], [3, 2, 1], [4, 2])),
    ("branching", lambda: kronecker([6000, 4000], [6000, 4000], [5000, 3000, 2000])),
    ("deals of beads", lambda: plethysm_coefficient([3], [1000], [2000, 600, 400])),
    ("characters", lambda: plethysm_coefficient([2, 1], [2, 1], [4, 3, 2])),
    ("sum over cones", lambda: A2.embedding("principal").coefficient([9000, 7000], [5000])),
    ("arrays of weights", lambda: A2([3, 0]).invariant_counts(12)),
    ("tensor coefficients", lambda: B3.fusion_coefficient(*BIG, level=17_000)),
    ("packed restriction", lambda: B3.embedding("G2").branch([5, 3, 8])),
    ("reciprocity", lambda: E6.stretched_multiplicity([0, 1, 0, 0, 0, 0], [0] * 6)),
]


@pytest.mark.parametrize(("winner", "call"), WINNERS, ids=[name for name, _ in WINNERS])
def test_which_route_wins(winner, call, monkeypatch):
    """The first choice of a call is all that is wanted, so the call is then stopped."""

    class Chosen(BaseException):
        pass

    def choose(routes, options):
        # A plan of one recursion or sweep, such as a character on the way, is no choice.
        if routes[0].name == winner or routes[1:]:
            raise Chosen(routes[0].name)
        return run(routes, options)

    run = planner._compile_if_it_pays_and_run
    G2.embedding("A2"), B3.embedding("G2"), B4.embedding("D4")  # these searches have their plans
    monkeypatch.setattr(shortcut.Shortcut, "answer", lambda *_: None)
    monkeypatch.setattr(planner, "_compile_if_it_pays_and_run", choose)
    with pytest.raises(Chosen, match=f"^{winner}$"):
        call()


def refuse(options):
    raise TooLargeError("full")


def test_the_quickest_route_answers_and_the_first_of_equals():
    plan = [Route(name, x, lambda _, name=name: name) for name, x in zip("abc", (2, 1, 1))]
    assert planner.follow(plan, DEFAULTS) == "b"


def test_only_a_route_that_may_fail_gives_way():
    last = Route("last", inf, lambda _: 5)
    assert planner.follow([last, Route("first", 0, refuse, may_fail=True)], DEFAULTS) == 5
    for plan in [Route("first", 0, refuse), last], [Route("only", 0, refuse, may_fail=True)]:
        with pytest.raises(TooLargeError, match="full"):
            planner.follow(plan, DEFAULTS)
