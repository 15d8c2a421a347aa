"""Modules with no models, as those of A8 and D7 are. D5 stands in for them in the quick tests."""

import json
import random
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from kostant.generator import check, limits, pipeline

import kostant
from benchmarks.small_weights import lie_answer
from kostant._chambers import modules
from kostant._input.names import parse_name
from kostant._planning.shortcut import shortcut
from kostant._questions import PARTITION
from kostant._runtime.catalogue import Location

from ..support import GENERATE, module_path, python, run, same_bytes

D5 = parse_name("D5")
RHO, LARGE = [1] * 5, [[1204, 3310, 2518, 4000, 1704]] * 3
ADVICE = "compiled sums alone.*`kostant-generate D5 --force`"


def generate(folder, **options):
    with pytest.MonkeyPatch.context() as patch, ThreadPoolExecutor(1) as pool:
        patch.setitem(limits.MODELLED_RANK, "D", 4)
        return pipeline.generate([D5], folder, pool, pool, lambda *_: None, **options)[0]


@pytest.fixture(scope="module")
def bare(tmp_path_factory):
    return modules.Module(D5, Location("D5", "new", generate(tmp_path_factory.mktemp("bare"))))


@pytest.fixture
def use(monkeypatch, bare):
    def switch():
        monkeypatch.setitem(modules._found, D5, bare)
        shortcut.cache_clear()

    yield switch
    shortcut.cache_clear()


def test_the_counts_are_those_of_the_whole_module(use, bare):
    def answers():
        return [
            kostant.D5.multiplicity(RHO, RHO, method="chambers"),
            kostant.D5.partition([1, 2, 2, 1, 1], method="chambers"),
            kostant.D5.tensor_coefficient(*LARGE),
            kostant.D5.multiplicity([10**20] * 5, [0] * 5),
            kostant.D5.stretched_multiplicity([10**13] * 5, [0] * 5)(3),
            kostant.D5.tensor_coefficient([0, 1, 0, 0, 0], [10**70] * 5, [10**70] * 5),
        ]

    expected = answers()
    use()
    assert not bare.has_models and answers() == expected and all(expected)


def test_what_needs_the_models_says_so(use):
    use()
    huge = [10**70] * 5
    with ThreadPoolExecutor(1) as pool:
        for call in (
            lambda: kostant.D5.tensor_formula(*LARGE),
            lambda: kostant.D5.chamber([3, 5, 4, 2, 2]),
            lambda: kostant.D5.multiplicity(huge, [0] * 5),
            lambda: kostant.D5.multiplicity(huge, [0] * 5, executor=pool),
            lambda: kostant.D5.multiplicity(huge, [0] * 5, method="chambers"),
            lambda: kostant.D5.multiplicity(huge, [0] * 5, method="chambers", executor=pool),
        ):
            with pytest.raises((kostant.ModuleError, kostant.TooLargeError), match=ADVICE):
                call()


def test_models_that_are_there_are_not_dropped(tmp_path):
    shutil.copy(module_path("D5"), tmp_path)
    assert same_bytes(generate(tmp_path).read_bytes(), module_path("D5").read_bytes())


def test_force_adds_the_models(tmp_path, bare, monkeypatch):
    shutil.copy(bare.location.path, tmp_path)
    monkeypatch.setattr(check, "verify", lambda *_: None)
    path = generate(tmp_path, all_models=True)
    assert modules.Module(D5, Location("D5", "new", path)).models == modules.load(D5).models
    assert "`kostant-generate D5 --force`" in path.read_text()


def test_too_few_primes_are_noticed(bare, monkeypatch):
    """Only the extrapolation sees this, since the small counts stay right."""
    monkeypatch.setattr(check, "_SAMPLES", 0)
    monkeypatch.setattr(check, "Module", lambda *_: bare)
    right = (entry := bare.entry_point(PARTITION)).one
    monkeypatch.setattr(entry, "one", lambda *arguments: right(*arguments) % 2**400)
    with pytest.raises(check.CheckError):
        check.verify(D5, bare.location.path)


def agrees_with_lie(name, folder):
    rank, chance, script = int(name[1:]), random.Random(name), f"from kostant import {name} as g\n"
    expected = []
    character = "dominant_character", "multiplicity"
    for op, call in [*[character] * 5, ("decompose", "tensor_coefficient")]:
        tops = [[0] * rank for _ in range(1 + (op == "decompose"))]
        for top in tops * 3:
            top[chance.randrange(rank)] += 1
        table, _ = lie_answer(name, op, tops)
        for weight in (max(table, key=table.get), *chance.choices(sorted(table), k=2)):
            script += f"print(g.{call}(*{json.dumps([*tops, weight])}, method='chambers'))\n"
            expected.append(str(table[weight]))
    assert python(script, KOSTANT_PATH=folder).split() == expected


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("lie"), reason="LiE is not installed")
@pytest.mark.parametrize("name", ["A8", "B7", "C7", "D7"])
def test_the_largest_modules_agree_with_lie(name, tmp_path):
    run(*GENERATE, name, "--output", tmp_path)
    agrees_with_lie(name, tmp_path)


@pytest.mark.slow
def test_e7_agrees_with_the_recursions_and_keeps_its_code(tmp_path):
    run(*GENERATE, "E7", "--output", tmp_path)
    script = """
import warnings
from kostant import E7
warnings.simplefilter("error")  # Numba warns of code that it cannot cache
for method in "chambers", "classical":
    count = E7.multiplicity([3, 0, 1, 0, 0, 2, 1], [2, 1, 0, 0, 0, 0, 0], method=method)
    print(count, E7.partition([12, 12, 16, 20, 28, 24, 8], method=method))
"""
    first, second = python(script, KOSTANT_PATH=tmp_path).splitlines()
    assert first == second and "0" not in first.split()
