"""Input just past each limit is refused, cheap answers stay cheap, and messages are true."""

from math import comb

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from kostant.generator import render

import kostant
from kostant import A1, A2, B2, E8, G2, AmbiguityWarning, TooLargeError, algebra
from kostant._errors import duration
from kostant._planning.options import DEFAULTS
from kostant._questions import OPERATIONS
from kostant._representations import polynomials

from .general_cases import margins

HUGE = [10**4] * 8


def qubits(n):
    return algebra(f"SU(2)^{n}")([1] * n)


PAST_THE_LIMIT = {
    "partition": lambda: E8.partition(HUGE),
    "multiplicity": lambda: E8.multiplicity(HUGE, [0] * 8),
    "tensor": lambda: E8.tensor_coefficient(HUGE, HUGE, HUGE),
    "dimension": lambda: A1.dimension([10**2000]),
    "character": lambda: algebra("SU(2)^23").dominant_character([2] * 23),
    "decompose": lambda: algebra("SU(2)^23").decompose([1] * 23, [1] * 23),
    "product": lambda: algebra("SU(2)^23")(" x ".join([str([1] * 23)] * 3)),
    "invariants": lambda: E8.invariants(*[HUGE] * 4),
    "tensor_power": lambda: qubits(15) ** 4,
    "symmetric_power": lambda: qubits(100).symmetric_power(2),
    "exterior_power": lambda: qubits(20).exterior_power(4),
    "adams": lambda: qubits(30).adams(2),
    "plethysm": lambda: qubits(40).plethysm([2, 1]),
    "irreducibles": lambda: A1.irreducibles(10**6 + 1),
    "branch": lambda: algebra("A2^12")([1] * 24).branch("U1^24"),
    "branching_coefficient": lambda: E8.embedding("D8").coefficient(HUGE, [0] * 8),
    "q_partition": lambda: A1.q_partition([10**6 + 1]),
    "q_multiplicity": lambda: A1.q_multiplicity([2 * 10**6 + 2], [0]),
    "multiplicity_pieces": lambda: kostant.A4.multiplicity_pieces(),
    "tensor_pieces": lambda: G2.tensor_pieces(),
    "kostka": lambda: kostant.kostka([*range(60, 0, -1)], [10] * 183),
    "littlewood_richardson": lambda: kostant.littlewood_richardson(
        *[[*range(n * 30_000, 0, -n * 1000)] for n in (1, 1)], [45_000] * 10 + [24_000] * 20
    ),
    "schur_product": lambda: kostant.schur_product([3000] * 3, [3000] * 3),
    "skew_schur": lambda: kostant.skew_schur([*range(9000, 0, -1000)], [*range(4000, 0, -1000)]),
    "kostka_foulkes": lambda: kostant.kostka_foulkes([2 * 10**6 + 2], [10**6 + 1] * 2),
    "branching_pieces": lambda: kostant.F4.embedding("B4").pieces(),
    "count": lambda: kostant.VectorPartitions(margins(8, 8))([*range(1000, 1008)] * 2),
    "count_pieces": lambda: kostant.VectorPartitions(margins(4, 5)).pieces(),
    "kronecker": lambda: kostant.kronecker(*[[*range(14, 0, -1)]] * 3),
    "kronecker_product": lambda: kostant.kronecker_product(*[[*range(12, 0, -1)]] * 2),
    "schur_plethysm": lambda: kostant.plethysm([12], [12]),
    "plethysm_coefficient": lambda: kostant.plethysm_coefficient([20], [500], [1000] * 10),
    "symmetric_character": lambda: kostant.symmetric_character(
        [*range(40, 0, -1)], [3] * 200 + [1] * 220
    ),
    "hilbert_series": lambda: kostant.A4([5, 0, 0, 0]).hilbert_series(),
    "invariant_counts": lambda: E8([1] * 8).invariant_counts(9),
    "graded_invariants": lambda: A1.graded_invariants([[1]] * 60, degree=12),
    "reflect": lambda: A1.reflect([10**2000], [1]),
    "reduced_word": lambda: A1.reduced_word([10**2000]),
    "bott": lambda: A1.bott([10**2000]),
    "demazure": lambda: G2.demazure([9000, 9000], [1, 2, 1]),
    "valid_elements": lambda: E8.valid_elements(HUGE, [0] * 8),
    "fusion": lambda: E8.fusion_coefficient(HUGE, HUGE, HUGE, level=10**30),
    "fuse": lambda: E8.fuse(HUGE, HUGE, level=10**30),
}


@pytest.mark.parametrize("name", OPERATIONS)
def test_every_operation_refuses_what_is_past_its_limit(name):
    with pytest.raises(TooLargeError):
        PAST_THE_LIMIT[name]()


def test_a_series_with_a_large_weyl_group_is_refused_from_a_sample():
    with pytest.raises(
        TooLargeError, match=r"some .* cones, and with 51,840 terms.*invariant_counts"
    ):
        kostant.E6("27").hilbert_series()


def test_the_count_of_irreducibles_just_past_the_limit():
    """The dimension of (a - 1, b - 1) is a b (a + b) / 2."""
    sizes = (
        a * b * (a + b) // 2
        for a in range(1, 17_000)
        for b in range(1, 2 + 17_000 // int(a**0.5))
        if b <= a
        for _ in range(1 + (a != b))
    )
    with pytest.raises(TooLargeError, match="past the limit of 1,000,000"):
        A2.irreducibles(sorted(x for x in sizes if x < 14 * 10**7)[10**6] + 1)


def test_powers_of_many_singlets_are_binomials():
    many, n = A2("1") * 10**6, 400
    assert many.exterior_power(n) == A2("1") * comb(10**6, n)
    assert (-many).symmetric_power(n + 1) == A2("1") * -comb(10**6, n + 1)
    assert (A2("1") * 7).plethysm([3, 2, 2]).dimension() == algebra("gl(7)").dimension([3, 2, 2])
    assert (many + A2("3")).exterior_power(n) == A2(
        {
            "1": comb(10**6, n) + comb(10**6, n - 3),
            "3": comb(10**6, n - 1),
            "3bar": comb(10**6, n - 2),
        }
    )


def test_a_diagonal_in_many_factors():
    g = algebra("SU(2)^60")
    assert g.embedding("A1", matrix=[[1]] * 60).branch([1] * 60) == A1([1]) ** 60


@settings(max_examples=30)
@given(st.sampled_from([A1, A2, B2, G2, algebra("A1xA1")]), st.integers(2, 5), st.data())
def test_a_power_row_by_row_is_the_power_of_the_character(g, n, data):
    weights = st.tuples(*[st.integers(0, 3 if g.rank > 1 else 30)] * g.rank).filter(any)
    v = g(data.draw(st.dictionaries(weights, st.sampled_from([1, 2]), min_size=1, max_size=2)))
    every = v.weights()
    reach = [max(abs(w[k]) for w in every) for k in range(g.rank)]
    found = polynomials._by_recurrence(g._group, every, reach, n, DEFAULTS)
    assert found == polynomials._by_substitution(every, reach, n)


def test_an_excess_shows():
    with pytest.raises(TooLargeError, match="about 1,000,001, and the limit is 1,000,000"):
        A1.q_partition([10**6 + 1])
    assert duration(3601) == "about 61 minutes"
    assert algebra("SU(2)^101").rank == 101
    with pytest.raises(ValueError, match="rank 102 or more, past the limit of 101"):
        algebra("SU(2)^102")


@pytest.mark.parametrize(
    ("g", "weight", "basis", "ending"),
    [
        (A2, [-3, 1], "dynkin", "the first label is negative"),
        (B2, [1, -1], "dynkin", "the second label is negative"),
        (algebra("D4"), [1, 1, 1, -1], "dynkin", "are these canonical coordinates?"),
        (A2, ["1/2", 1], "dynkin", "must be integers"),
        (B2, ["1/2", "1/2"], "dynkin", "are these canonical coordinates?"),
        (B2, [0, 1], "canonical", "are these Dynkin labels?"),
        (A2, [0, 1, 0], "canonical", "must not increase"),
        (A2, [-1, 5], "root", "the first label is negative"),
    ],
)
def test_a_hint_is_given_only_if_it_can_be_true(g, weight, basis, ending):
    with pytest.raises(ValueError) as error:
        g.dimension(weight, basis=basis)
    assert str(error.value).endswith(ending)


def test_a_bar_on_one_of_two_real_irreducibles():
    with pytest.warns(AmbiguityWarning, match=r"715 is \[1, 1, 0.*715' is \[0, 0, 0, 1") as seen:
        assert algebra("SO(13)")("715bar") == algebra("SO(13)")("715")
    assert seen[0].filename == __file__
    assert algebra("SO(12)")("32bar") == algebra("SO(12)")("32'")


def test_skew_kostka_foulkes():
    q = kostant.kostka_foulkes([4, 2, 1], [2, 2, 1], inner=[2])
    assert q.all_coeffs() == [1, 2, 2, 1] and q.eval(1) == kostant.kostka([4, 2, 1], [2, 2, 1], [2])
    assert kostant.kostka_foulkes([4, 2, 1], [2, 2, 1], inner=[5]).is_zero


def test_the_generator_cuts_no_number():
    long = 7**200
    assert str(long) in render._numbers([[1, -long, 2]]) and f"-{long}" in render._literal(
        (1, -long)
    )
