"""Generated modules as files: standalone, readable, portable, and refused when damaged."""

import ast
import random
import re
import shutil
import sys
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from kostant.generator import copying

from kostant._chambers.models import exact_share
from kostant._chambers.modules import load
from kostant._input.names import parse_name
from kostant._questions import best_form

from ..support import (
    SHIPPED,
    UP_TO_RANK_4,
    count_of,
    counting_cases,
    module_path,
    one,
    python,
    run,
    share,
)
from ..textbook import textbook

NO_KOSTANT = "import sys; sys.modules.update(kostant=None, sympy=None, flint=None)\n"
CALLS = ("partition", "multiplicity", "tensor_coefficient")
PAPER_ROW = "[46, 42, 38], [38, 36, 42], [41, 36, 44]"


def code_of(name):
    return load(parse_name(name)).code


def test_a_copy_works_alone_and_caches_under_any_name(tmp_path):
    shutil.copy(module_path("B3"), tmp_path)
    script = NO_KOSTANT + f"import b3; print(b3.tensor_coefficient({PAPER_ROW}), "
    script += "len(b3._short_walk.stats.cache_hits))"
    assert python(script, cwd=tmp_path, NUMBA_CACHE_DIR="") == "354440672 0"
    assert python(script, cwd=tmp_path, NUMBA_CACHE_DIR="") == "354440672 1"
    script = "from kostant._chambers.modules import load; from kostant import B3; "
    script += f"print(load(B3._system).code.tensor_coefficient({PAPER_ROW}))"
    assert python(script, KOSTANT_PATH=tmp_path, NUMBA_CACHE_DIR="") == "354440672"


def test_no_folder_for_the_cache(tmp_path):
    shutil.copy(module_path("A2"), tmp_path)
    blocked = tmp_path / "__pycache__"
    blocked.write_text("a file, so that not even root can make this folder")
    script = "import a2; print(*a2.partition([[5, 7]]), "
    script += "a2._ENTRY_POINTS['partition'].compiled['array'].stats.cache_path)"
    folders = {"HOME": blocked, "XDG_CACHE_HOME": blocked, "NUMBA_CACHE_DIR": ""}
    assert python(script, cwd=tmp_path, **folders) == "6 None"


def test_every_array_in_a_module_names_its_type():
    """The default integer has 32 bits on some platforms."""
    makers = {"array", "asarray", "empty", "zeros", "ones", "cumsum", "arange", "frombuffer"}
    nodes = ast.walk(ast.parse(module_path("B3").read_text()))
    calls = [x for x in nodes if isinstance(x, ast.Call) and getattr(x.func, "attr", "") in makers]
    assert len(calls) > 20
    assert [ast.unparse(x) for x in calls if len(x.args) + len(x.keywords) < 2] == []


def test_a_modules_own_checks():
    b3 = code_of("B3")
    assert b3.multiplicity(np.array([1, 2, 0], np.uint8), (0, np.int64(0), 0)) == 15
    assert b3.multiplicity([[[1, 2, 0]], [[1, 0, 0]]], [[0, 0, 0], [1, 1, 0]]).tolist() == [
        [15, 6],
        [1, 0],
    ]
    assert b3.partition(np.empty((0, 3), int)).shape == (0,)
    for bad, error in [
        ([10**60 + 1, 0, 0], OverflowError),
        (np.array([[0, 0, 0], [2**256, 0, 0]], object), OverflowError),
        ([1, -1, 0], ValueError),
        ([1, 0], ValueError),
        ([1.5, 0, 0], TypeError),
        ([True, 0, 0], TypeError),
        ("100", TypeError),
    ]:
        with pytest.raises(error, match="nu"):
            b3.tensor_coefficient([1, 0, 0], [1, 0, 0], bad)
    with pytest.raises(OverflowError, match="mu"):
        b3.multiplicity([1, 0, 0], [-(10**60) - 1, 0, 0])
    past = np.array([[2**64 - 1, 0, 0], [2, 0, 0]], np.uint64)
    assert b3.tensor_coefficient(past, [0, 0, 0], past).tolist() == [1, 1]
    assert b3.multiplicity([10**12 + 1, 0, 0], [-(10**12) - 1, 0, 0]) == 1


def edge_questions(name, top=10**12):
    """Labels at the module's bound, where its integers are largest and its primes most."""
    system, chance = parse_name(name), random.Random(name)
    choices = [top, top, top - 1, top // 2, 0]
    for count in (1, 2, 3) if system.rank <= 4 and name != "F4" else (1,):
        yield ((top,) * system.rank,) * count
        for _ in range(6):
            question = [tuple(chance.choices(choices, k=system.rank)) for _ in range(count)]
            yield tuple(question)
            if count > 1:
                yield (*question[:-1], (0,) * system.rank)
            if count == 2:
                yield (question[0], tuple(-x for x in question[1]))
    yield (top,) * system.rank, (top - 2, *(top,) * (system.rank - 1))


@pytest.mark.parametrize("name", SHIPPED)
def test_the_edge_of_the_input_bound(name):
    system = parse_name(name)
    module = load(system)
    for question in edge_questions(name):
        expected = exact_share(module.models, best_form(count_of(name, question)))
        assert one(module, sum(question, ())) == expected, question


@pytest.mark.parametrize("name", ["A4", "B3", "G2", "D5"])  # their determinants are 1 to 5
@pytest.mark.parametrize("top", [2**64, 10**60])
def test_wide_labels_against_python_integers(name, top):
    module = load(parse_name(name))
    for question in edge_questions(name, top):
        expected = exact_share(module.models, best_form(count_of(name, question)))
        assert one(module, sum(question, ()), wide=True) == expected, question
    with pytest.raises(OverflowError, match="a is past 10"):
        one(module, [10**60 + 1] * module.system.rank, wide=True)


def test_a_wide_sum_that_is_divided():
    """Labels of mixed sizes, whose walls differ only in their lowest words."""
    module, deep, mu = load(parse_name("D5")), [10**40 + k for k in range(5)], [7, 10**20, 3, 9, 9]
    value = exact_share(module.models, count_of("D5", [mu, [0, 1, 0, 0, 0]]))
    row = deep + mu + [deep[0], deep[1] + 1, *deep[2:]]
    shares = [share(module, row, k, 3, wide=True) for k in range(3)]
    assert value > 2**64 and sum(x for x, _ in shares) % shares[0][1] == value
    assert one(module, row, None, 2, wide=True) == value


@pytest.mark.parametrize("name", ["A7", "B5", "D6", "F4", "E6"])
def test_the_edge_of_the_input_bound_in_heavy_sums(name):
    """A tensor coefficient with lam deep in the chamber is a multiplicity, here of huge labels."""
    module, top = load(parse_name(name)), 10**12
    rank = module.system.rank
    mu = [top // 100] * rank
    value = one(module, mu + [0] * rank)
    assert value > 2**500 and one(module, [top] * rank + mu + [top] * rank) == value


@pytest.mark.parametrize("name", [x for x in SHIPPED if x not in ("A1", "A2", "B2", "C2")])
def test_the_float_arithmetic_has_room(name):
    code = code_of(name)
    prime, phase = int(code._PRIMES.max()), abs(code._RESIDUES[:, code._RESIDUE_PHASES :]).max()
    products = [
        int(phase) * code._MOST_PRODUCTS,
        int((code._GAINS[:, code._GAIN_END_TERM] - code._GAINS[:, code._GAIN_FIRST_TERM]).max()),
        int(code._STEPS[:, code._STEP_TERMS].max()) + 1 if hasattr(code, "_STEPS") else 0,
    ]
    residue = max(
        prime // 2 + 5, code._SMALL_RESIDUE
    )  # the quotient is off by 2^-22, so a residue by 4
    assert max(products) * residue**2 + residue + prime < 2**53
    assert code._PRIMES.min() > 2**code._PRIME_BITS and len(set(code._RADICES)) == len(code._PRIMES)


def test_the_number_of_primes_at_each_step_of_the_bound():
    """On the roots of an A2 the bound on the partition function is its value, so it is met."""
    b3 = code_of("B3")
    for edge in (int(2**b3._PRIME_BITS), b3._RADICES[0], 2**24):
        for n in range(edge - 3, edge + 3):
            assert b3.partition([n, n, 0]) == b3.multiplicity([n, n, 0], [0, 0, 2 * n]) == n + 1


@pytest.mark.parametrize("name", ["B4", "D5", "F4"])
def test_the_primes_suffice_for_lopsided_depths_and_are_not_too_many(name):
    module, chance = load(parse_name(name)), random.Random(name)
    for sizes in [range(13)] * 20 + [[11]] * 5:
        a = [chance.randint(5, 9) * 10 ** chance.choice(sizes) // 10 for _ in range(int(name[1]))]
        value, (_, modulus) = (
            exact_share(module.models, count_of(name, [a])),
            share(module, a, 0, 1),
        )
        assert value < modulus and (len(sizes) > 1 or modulus < value * 2**48), a


@pytest.mark.parametrize("name", ["B3", "C5"])
def test_a_generic_processor_without_fused_multiply_add(name, tmp_path):
    shutil.copy(module_path(name), tmp_path / "copy_of.py")
    cases = [c for c in counting_cases() if c["algebra"] == name and c["basis"] != "canonical"]
    questions = [c["args"] for c in cases] + list(edge_questions(name))
    script = f"""
import copy_of, re
print([getattr(copy_of, {CALLS}[len(x) - 1])(*x) for x in {questions}])
kernel = copy_of._ENTRY_POINTS["multiplicity"]._kernel
assert not re.search("vfn?madd|vfn?msub", "".join(kernel.inspect_asm().values()))
"""
    printed = python(script, cwd=tmp_path, NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="")
    expected = [int(c["value"]) for c in cases]
    expected += [one(load(parse_name(name)), sum(x, ())) for x in edge_questions(name)]
    assert printed == str(expected)


@pytest.mark.parametrize("name", [name for name in UP_TO_RANK_4 if name[1] < "4"])
def test_the_printed_chambers_are_right(name):
    text, rank = module_path(name).read_text(), int(name[1])
    printed = re.findall(r"# Chamber \d+: (.*)\n((?: +#.*\n)+)", text)
    assert len(printed) == len(code_of(name).CHAMBERS)
    counts, covered = textbook(name).partitions(9), set()
    for region, lines in printed:
        formula = re.sub(
            r"(?<![a*\d])(\d+)", r"Fraction(\1)", " ".join(lines.replace("#", "").split())
        )
        inside, value = compile(f"all([{region}])", "", "eval"), compile(formula[4:], "", "eval")
        for point in product(range(9), repeat=rank):
            names = {f"a{i}": Fraction(x) for i, x in enumerate(point, 1)} | {"Fraction": Fraction}
            if eval(inside, names):
                assert eval(value, names) == counts[point], (region, point)
                covered.add(point)
    assert covered == set(counts)


def damaged_copies():
    text = module_path("B3").read_bytes()
    for length in (0, 40, 900, len(text) // 2, text.index(b"@_kernel"), len(text) - 20):
        yield text[:length], "truncated"
    yield text.replace(b"MAX_LABEL = 10**12", b"MAX_LABEL = 10**18"), "was edited"
    yield text.replace(b"FORMAT_VERSION = 3", b"FORMAT_VERSION = 99"), "format version 99"
    yield module_path("C3").read_bytes(), "another algebra"


@pytest.mark.parametrize(("text", "cause"), list(damaged_copies()), ids=range(9))
def test_the_library_refuses_a_damaged_module(tmp_path, text, cause):
    (tmp_path / "b3.py").write_bytes(text)
    script = f"import kostant; kostant.B3.tensor_coefficient({PAPER_ROW})"
    last = run(sys.executable, "-c", script, status=1, KOSTANT_PATH=tmp_path).stderr.splitlines()[
        -1
    ]
    assert "ModuleError" in last and cause in last and "kostant-generate B3" in last


def test_a_truncated_module_refuses_to_be_imported(tmp_path):
    text = module_path("B3").read_bytes()
    (tmp_path / "b3.py").write_bytes(text[: text.index(b"@_kernel")])
    assert "truncated" in run(sys.executable, "-c", "import b3", cwd=tmp_path, status=1).stderr


def test_windows_line_ends_are_no_damage(tmp_path):
    (tmp_path / "a2.py").write_bytes(module_path("A2").read_bytes().replace(b"\n", b"\r\n"))
    script = "import kostant; print(kostant.A2.partition([10**20, 10**30]))"
    assert python(script, KOSTANT_PATH=tmp_path) == str(10**20 + 1)


@pytest.mark.parametrize("name", ["A1", "G2", "B3", "D5"])
def test_a_module_defines_each_name_once_and_shows_few(name):
    """The files that are copied into a module share its namespace."""
    names = [*copying._defined(ast.parse(module_path(name).read_text()).body)]
    assert [x for x in {*names} if names.count(x) > 1] == []
    constants = {"ALGEBRA", "FORMAT_VERSION", "KEY", "KIND", "MAX_LABEL", "MAX_WIDE_LABEL", "RANK"}
    assert {x for x in names if x[0] != "_"} <= {*CALLS, *constants, "CHAMBERS", "MODELS"}
