"""What users stored with a release. The files in tests/formats are frozen."""

import hashlib
import json
import pickle

import pytest

import kostant
from kostant._chambers.models import exact_share
from kostant._chambers.modules import Module, load
from kostant._chambers.nested import nested_terms
from kostant._chambers.tubes import tubings
from kostant._input.names import parse_name
from kostant._questions import TENSOR
from kostant._runtime.catalogue import Location, sealed

from .support import ROOT, count_of, counting_cases, one, python, share
from .textbook import textbook

FIRST = ROOT / "tests" / "formats" / "1"
SECOND, THIRD = FIRST.with_name("2"), FIRST.with_name("3")
ORDERS = json.loads((FIRST / "orders.json").read_text())


def digest(value):
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:16]


@pytest.mark.parametrize("name", ORDERS)
def test_the_orders_that_modules_and_pickles_index(name):
    system = parse_name(name)
    nested = [(term.rays, term.model, term.matrix, term.sign) for term in nested_terms(system)]
    assert {"tubings": digest(tubings(system)), "nested sets": digest(nested)} == ORDERS[name]


def test_a_b2_module_of_format_1():
    script = """
from kostant._questions import TENSOR
from kostant import B2
from kostant._chambers.modules import load
load(B2._system).kernels[TENSOR].compile()
print(B2.tensor_coefficient([1351, 7612], [2820, 3870], [4852, 9128]))
print(*B2.partition([[1629, 5339], [10**20, 10**20]]), len(B2.chambers()))
print(load(B2._system).location.origin)
"""
    printed = python(script, KOSTANT_PATH=FIRST).split()
    assert printed == ["123753", "1329265", str((10**20 + 2) ** 2 // 4), "3", "KOSTANT_PATH"]


def test_a_d4_module_of_format_1():
    cases = [case for case in counting_cases() if case["algebra"] == "D4"]
    counts = textbook("D4").partitions(4)
    script = f"""
from kostant import D4
from kostant._chambers.modules import load
from tests.support import answer
print([answer(case, method="chambers") for case in {cases}])
[kernel.compile() for kernel in load(D4._system).kernels.values()]
print([answer(case, method="chambers") for case in {cases}])
formulas = [chamber.formula for chamber in D4.chambers()]
print([{{f(a) for f in formulas if f.contains(a)}} for a in {[*counts]}])
print(load(D4._system).location.origin)
"""
    values = str([int(case["value"]) for case in cases])
    expected = [values, values, str([{x} for x in counts.values()]), "KOSTANT_PATH"]
    assert python(script, KOSTANT_PATH=FIRST).splitlines() == expected


@pytest.mark.parametrize(
    ("name", "folder"),
    [("G2", SECOND), ("D4", SECOND), pytest.param("D4", THIRD, marks=pytest.mark.slow)],
)
def test_a_module_of_a_later_format(name, folder):
    cases = [case for case in counting_cases() if case["algebra"] == name]
    counts = textbook(name).partitions(3)
    script = f"""
from kostant import {name} as g
from kostant._chambers.modules import load
from kostant._questions import TENSOR
from tests.support import answer
module = load(g._system)
module.kernels[TENSOR].compile()
print([answer(case, method="chambers") for case in {cases}])
formulas = [chamber.formula for chamber in g.chambers()]
print([{{f(a) for f in formulas if f.contains(a)}} for a in {[*counts]}])
print(module.location.origin)
"""
    values = str([int(case["value"]) for case in cases])
    expected = [values, str([{x} for x in counts.values()]), "KOSTANT_PATH"]
    assert python(script, KOSTANT_PATH=folder).splitlines() == expected


def test_wide_labels_in_a_module_of_format_2():
    system, top = parse_name("G2"), 10**40
    module = Module(system, Location("G2", "test", SECOND / "g2.py"))
    question = count_of("G2", [[top, top + 1], [top + 2, top], [top, top + 5]])
    assert module.kernel_for(TENSOR, top).compile()
    shares = [share(module, question.coordinates(), k, 2, wide=True) for k in range(2)]
    value = one(module, question.coordinates(), wide=True)
    assert value == sum(x for x, _ in shares) % shares[0][1] == exact_share(module.models, question)
    assert value > top


def test_a_module_of_format_1_has_no_kernel_for_wide_labels():
    module = Module(parse_name("B2"), Location("B2", "test", FIRST / "b2.py"))
    assert module.kernel_for(TENSOR, 10**12) and module.kernel_for(TENSOR, 10**12 + 1) is None


def edited(folder, change):
    body = (FIRST / "b2.py").read_text().rpartition("# sha256")[0]
    assert change(body) != body
    (folder / "b2.py").write_bytes(sealed(change(body).encode()))
    return Module(parse_name("B2"), Location("B2", "test", folder / "b2.py"))


def test_models_are_matched_by_their_tubings(tmp_path):
    def swap(body):
        before, start, rest = body.partition("MODELS = (\n")
        first, end, rest = rest.partition('"""),\n')
        second, _, after = rest.partition(end)
        return before + start + second + end + first + end + after

    module = edited(tmp_path, swap)
    assert module.models == load(module.system).models
    with pytest.raises(kostant.ModuleError, match=r"other nested sets.*kostant-generate B2"):
        _ = module.chambers


def test_a_module_with_other_tubings_is_refused(tmp_path):
    module = edited(tmp_path, lambda body: body.replace("((0,), (0, 1))", "((1,), (0, 1))"))
    with pytest.raises(kostant.ModuleError, match=r"other models.*kostant-generate B2"):
        _ = module.models


@pytest.mark.parametrize("again", [False, True], ids=["as stored", "pickled again"])
@pytest.mark.parametrize("state", ["fresh", "printed"])
def test_pickles_of_the_first_release(state, again):
    stored = pickle.loads((FIRST / "results.pickle").read_bytes())
    old = pickle.loads(pickle.dumps(stored[state])) if again else stored[state]
    added = "\nwhere a is in the root lattice"  # which a chamber's text used to leave out
    assert {name: str(x).removesuffix(added) for name, x in old.items()} == stored["texts"]
    names = ["Algebra", "Chamber", "Formula", "NestedSet", "QuasiPolynomial"]
    names += ["ModuleError", "TooLargeError"]
    assert {getattr(kostant, name) for name in names} <= {*map(type, old.values())}
    assert old["algebra"] is kostant.B3
    assert old["quasi-polynomial"](1) == 2644
    assert old["partition formula"]([3, 4, 5]) == textbook("B3").partitions(6)[3, 4, 5]
    assert old["multiplicity formula"]([5, 3], [-1, 3]) == textbook("A2").character((5, 3))[-1, 3]
    assert old["tensor formula"]([70, 20], [20, 10], [60, 20]) == 66
    turned = (9, 8, 7), (3, 4, 5), (5, 6, 7)
    on_lattice = [[2 * x for x in weight] for weight in turned]
    assert old["turned tensor formula"](*on_lattice) == kostant.A3.tensor_coefficient(*on_lattice)
    assert old["vanishing tensor formula"]([9, 0], [1, 1], [0, 3]) == 0
    assert old["chamber"] == kostant.D4.chamber([3, 5, 4, 2])
    assert old["listed chamber"] in set(kostant.B3.chambers(basis="dynkin"))
    assert old["nested set"] == kostant.B3.nested_sets()[4]


def test_pickles_of_representations_and_embeddings():
    old = pickle.loads((SECOND / "results.pickle").read_bytes())
    assert str(old["representation"]) == "1 [0,0,0,0,0,0] + 78 [0,1,0,0,0,0] + 650 [1,0,0,0,0,1]"
    assert old["product algebra"] is kostant.algebra("SU(3)xU(1)")
    assert old["embedding"] == kostant.G2.embedding("A2")
    assert old["branched"] == kostant.A4([1, 0, 0, 0]).branch("SU(3)xSU(2)xU(1)")
    assert old["stretched"](9) == 10


def test_modules_of_format_3_with_pieces_and_of_a_matrix():
    script = """
import a2, coins
from kostant import A2
from kostant._chambers.modules import load
large = [[5000, 5000]] * 3
print(a2.tensor_coefficient(*large), A2.tensor_coefficient(*large), len(A2.tensor_pieces()))
print(load(A2._system).location.origin, coins.count([100]))
"""
    printed = python(script, KOSTANT_PATH=THIRD, PYTHONPATH=THIRD).split()
    ways = sum((100 - 10 * x - 5 * y) // 2 + 1 for x in range(11) for y in range(21 - 2 * x))
    assert printed == ["5001", "5001", "18", "KOSTANT_PATH", str(ways)]


@pytest.mark.parametrize("again", [False, True], ids=["as stored", "pickled again"])
def test_pickles_of_whole_formulas_series_and_matrices(again):
    stored = pickle.loads((THIRD / "results.pickle").read_bytes())
    old = pickle.loads(pickle.dumps(stored["results"])) if again else stored["results"]
    assert {name: str(x) for name, x in old.items()} == stored["texts"]
    assert old["pieces"]([50, 50], [50, 50], [50, 50]) == 51 and old["piece"] in old["pieces"]
    assert old["family"]([4, 6], [0, 0]) == textbook("B2").character((4, 6))[0, 0]
    assert old["series"][:13] == [1, 0, 0, 0, 1, 0, 1, 0, 1, 0, 1, 0, 2]
    ways = sum((31 - x - y) % 3 == 0 for x in range(32) for y in range(32 - x) if x + 2 * y <= 50)
    assert {old[x]([50, 31]) for x in ("matrix", "matrix formula", "matrix pieces")} == {ways}
    assert old["matrix series"][9] == old["matrix"]([18, 9])
    whole = kostant.A2.embedding("principal").branch([7, 5])
    assert old["branching formula"]([7, 5], [6]) == whole[[6]] > 0
    assert old["branching pieces"]([0, 1], [1, 1]) == 1
    assert old["labelled algebra"] == kostant.algebra("A2xA1xU1")
    assert old["stated embedding"].branch("5")["(1,2)(1/2)"] == 1
