"""Modules that look counts up in their pieces, and every module inside a user's compiled code."""

import random
import shutil
from importlib import import_module

import numba
import numpy as np
import pytest
from kostant.generated import a2, b3
from kostant.generator import check, lookups, pipeline

from kostant._chambers.models import exact_share
from kostant._chambers.modules import load
from kostant._input.names import parse_name
from kostant._questions import COUNTS, best_form

from ..support import GENERATE, count_of, module_path, python, run

WITH_PIECES = [(x, k) for x in ("A1", "A2", "B2", "C2") for k in (1, 2, 3)]
WITH_PIECES += [(x, k) for x in ("G2", "A3", "D3") for k in (1, 2)]


def function_of(name, weights):
    return getattr(import_module(f"kostant.generated.{name.lower()}"), COUNTS[weights - 1].call)


def drawn(name, weights, digits, count):
    """Questions with their answers by Python's walk. The last weight may be far from dominant."""
    system, chance = parse_name(name), random.Random(f"{name} {weights} {digits}")
    for _ in range(count):
        step, top = system.determinant ** (chance.random() < 0.8), 10 ** chance.choice(digits)
        question = [
            [step * chance.randint(0, top // step) for _ in system.marks] for _ in range(weights)
        ]
        if weights < 3:
            question[-1] = [
                x // (2 * weights * step) * step * chance.choice((1, 1, 1, -1))
                for x in question[-1]
            ]
        yield question, int(exact_share(load(system).models, best_form(count_of(name, question))))


@pytest.mark.parametrize(("name", "weights"), WITH_PIECES)
def test_calls_and_arrays_at_every_size(name, weights):
    function = function_of(name, weights)
    for digits in range(1, 13), (1, 18, 19, 70):
        questions, values = zip(*drawn(name, weights, digits, 150 if len(digits) > 4 else 20))
        assert [function(*question) for question in questions] == [*values] and any(values)
        arrays = [np.array(x, np.int64 if len(digits) > 4 else object) for x in zip(*questions)]
        found = function(*arrays).tolist()
        assert found == [*values] and {*map(type, found)} == {int}


def test_many_long_counts_go_to_the_sum():
    questions, values = zip(*drawn("G2", 2, (11, 12), 20))
    assert function_of("G2", 2)(*(x * 200 for x in zip(*questions))).tolist() == [*values] * 200


def test_a_small_module_has_no_sum_and_its_calls_compile_nothing(tmp_path):
    shutil.copy(module_path("B2"), tmp_path)
    script = "import b2, numba.core.event as e\nwith e.install_recorder('numba:compile') as seen:\n"
    script += (
        "    print(b2.tensor_coefficient([1351, 7612], [2820, 3870], [4852, 9128]), seen.buffer)"
    )
    assert python(script, cwd=tmp_path) == "123753 []"
    assert "llvmlite" not in module_path("A2").read_text()


@pytest.mark.parametrize(
    ("name", "weights"), [("A1", 3), ("A2", 1), ("B2", 3), ("G2", 2), ("B3", 3), ("A4", 2)]
)
def test_inside_compiled_code(name, weights):
    function = function_of(name, weights)
    calls = (
        lambda x: function(x[0]),
        lambda x: function(x[0], x[1]),
        lambda x: function(x[0], x[1], x[2]),
    )
    call, kinds = numba.njit(calls[weights - 1]), set()
    for question, value in drawn(name, weights, (1, 2, 3, 4, 5, 9, 10, 17), 40):
        kinds.add(fits := value < 2**63)
        if fits:
            assert call(np.array(question)) == value
        else:
            with pytest.raises(OverflowError, match="past int64"):
                call(np.array(question))
    assert kinds == ({True} if name in ("A1", "A2") else {True, False})


def test_tuples_types_and_bad_weights_inside_compiled_code():
    @numba.njit
    def mixed(lam, k):
        return a2.multiplicity(lam, (k, np.int8(0))) + a2.multiplicity(mu=[0, 0], lam=(k + 1, 1))

    assert mixed(np.array([4, 4], np.uint64), 0) == 7
    for lam, error, message in (
        (np.array([2**63 + 4, 4], np.uint64), OverflowError, "label is past int64"),
        (np.array([4, 4, 4], np.uint64), ValueError, "has 2 coordinates"),
        ((-1, 2), ValueError, "lam is not dominant"),
        ((1.5, 2), numba.TypingError, "lam must be a tuple or a flat array"),
    ):
        with pytest.raises(error, match=message):
            mixed(lam, 0)
    with pytest.raises(OverflowError, match="count is past int64"):
        numba.njit(lambda n: a2.partition((n, n)))(2**63 - 1)


@pytest.mark.slow
def test_a_users_cached_and_parallel_loop(tmp_path):
    (tmp_path / "user.py").write_text("""
import numba, numpy as np
from kostant.generated import b2, b3
@numba.njit(cache=True, parallel=True)
def total(n):
    found = 0
    for k in numba.prange(n):
        found += b2.multiplicity((k, 4), (0, 0)) + b3.multiplicity((k, 1, 2), (0, 0, 0))
    return found
print(total(50))""")
    b2 = function_of("B2", 2)
    expected = sum(b2((k, 4), (0, 0)) + b3.multiplicity((k, 1, 2), (0, 0, 0)) for k in range(50))
    assert [python("import user", cwd=tmp_path) for _ in range(2)] == [str(expected)] * 2


def test_a_piece_that_is_wrong_only_on_a_facet_is_noticed(tmp_path, monkeypatch):
    """With a strict wall, the tree sends the points of a facet of the support outside it."""
    system, right = parse_name("A2"), lookups.written_pieces

    def wrong(*arguments):
        found = right(*arguments)
        return found._replace(walls=tuple(x.replace("y2 >= a1", "y2 > a1") for x in found.walls))

    monkeypatch.setattr(pipeline.render, "written_pieces", wrong)
    (path := tmp_path / "a2.py").write_bytes(pipeline.module_text(system, load(system).models))
    with pytest.raises(check.CheckError):
        check.verify(system, path)


@pytest.mark.slow
def test_the_pieces_of_b3_on_request(tmp_path):
    run(*GENERATE, "B3", "--chambers", "--output", tmp_path)
    script = "import b3, kostant; print(b3.multiplicity([1, 2, 0], [0, 0, 0]), "
    script += "len(kostant.B3.multiplicity_pieces()))"
    assert python(script, cwd=tmp_path, KOSTANT_PATH=tmp_path) == "15 3283"
