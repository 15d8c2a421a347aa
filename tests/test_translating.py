"""The lines of docs/translating.md, run in both programs; and exports, run by their readers."""

import ast
import os
import re
import shutil
from collections.abc import Iterator, Mapping

import pytest
import sympy

import kostant
from benchmarks import lie

from .support import ROOT, run

VALUES = {
    "lam": [1, 0, 1],
    "mu": [0, 0, 1],
    "nu": [1, 0, 0],
    "p": [2, 1],
    "r": [2, 1],
    "s": [3, 2, 1],
}
needs_peers = pytest.mark.skipif("PEER_PYTHON" not in os.environ, reason="see `make test-slow`")
SAGE = """
from passagemath_modules import *
from passagemath_combinat import *
from passagemath_symbolics import *
from sage.repl.preparse import preparse
"""


def lines(section):
    page = (ROOT / "docs" / "translating.md").read_text("utf-8")
    text = page.partition(f"\n## {section}\n")[2].partition("\n## ")[0]
    found = re.findall(r"^\| `(.*)` \| `(.*)` \|$", text, re.MULTILINE)
    assert len(found) > 3
    return found


def ours(code):
    names = {"kostant": kostant, "g": kostant.B3, "v": kostant.B3(VALUES["lam"])}
    found = eval(code, names | VALUES)
    if isinstance(found, sympy.Poly):
        return [*map(int, found.all_coeffs()[::-1])]
    return dict(found) if isinstance(found, Mapping) else found


def peer(code):
    return run(os.environ["PEER_PYTHON"], "-c", code, PYTHONPATH=ROOT).stdout.strip()


@pytest.mark.skipif(not shutil.which("lie"), reason="LiE is not installed")
@pytest.mark.parametrize(("theirs", "code"), lines("LiE"))
def test_lie(theirs, code):
    call = "".join(f"{name}={value}\n" for name, value in VALUES.items()) + theirs
    found = ours(code)
    if isinstance(found, int | dict):
        assert found == lie.value(call) != 0
        return
    printed = ast.literal_eval(lie.run(call)[0])
    if isinstance(found, Iterator) or "roots" in code:
        assert sorted(map(list, found)) == sorted(printed)
    else:
        assert [[*x] if isinstance(x, tuple) else x for x in found] == printed


@pytest.mark.parametrize(("theirs", "code"), lines("lrcalc"))
def test_lrcalc(theirs, code):
    assert ours(code) == eval(theirs, vars(pytest.importorskip("lrcalc")) | VALUES) != 0


@pytest.mark.slow
@needs_peers
def test_sage():
    script = f"""{SAGE}
globals().update({VALUES})
R, S = WeylCharacterRing("B3", style="coroots"), SymmetricFunctions(QQ).schur()
F = WeylCharacterRing("B3", style="coroots", k=2)
V, w = R(*lam), sum(x * y for x, y in zip(mu, R.fundamental_weights()))
def key(x):
    if hasattr(x, "scalar"):
        return tuple(int(x.scalar(coroot)) for coroot in x.parent().simple_coroots())
    return tuple(map(int, x))
def plain(x):
    if x in ZZ:
        return int(x)
    if hasattr(x, "is_monic"):
        return [*map(int, x.list())]
    table = x if isinstance(x, dict) else x.monomial_coefficients()
    return {{key(k): int(n) for k, n in table.items()}}
print([plain(eval(code)) for code, _ in {lines("Sage")}])
"""
    assert ast.literal_eval(peer(script)) == [ours(code) for _, code in lines("Sage")]


@pytest.mark.slow
@needs_peers
def test_sages_own_weights_are_read():
    script = f"""{SAGE}
import kostant
for name in ("A2", "B3", "G2", "F4", "E6"):
    g, system = kostant.algebra(name), RootSystem(name)
    for space in (system.weight_lattice(), system.weight_space(), system.ambient_space()):
        La = space.fundamental_weights()
        assert g.dual(3 * La[1] + La[2]) == g.dual([3, 1] + [0] * (g.rank - 2))
    assert g.dominant(system.root_lattice().highest_root()) == g.positive_roots(basis="dynkin")[-1]
La = RootSystem("A2").weight_lattice().fundamental_weights()
print(kostant.A2.multiplicity([3 * La[1] + 3 * La[2], 6 * La[1] + 6 * La[2]], [0, 0]).tolist())
"""
    assert peer(script) == "[4, 7]"


def exported():
    """Each formula, with points and what it should be there; None is off its lattice or region."""
    g2, b2 = kostant.G2, kostant.B2
    chamber = [[a, a - 3] for a in range(20, 26)]
    yield g2.partition_formula([20, 17]), [(x, g2.partition(x)) for x in chamber] + [([1, 9], None)]
    yield (
        b2.multiplicity_formula([9, 8], [2, 2]),
        [([9, 8, 2, 2], b2.multiplicity([9, 8], [2, 2])), ([9, 7, 1, 4], None)],
    )
    for g, lam in ((g2, [1, 1]), (b2, [1, 0])):
        q = g.stretched_multiplicity(lam, [0, 0])
        yield q, [([t], g.multiplicity([t * x for x in lam], [0, 0])) for t in range(1, 8)]


def names_of(f):
    return [str(x) for weight in getattr(f, "symbols", [["t"]]) for x in weight]


@pytest.mark.slow
@needs_peers
def test_sage_runs_the_exports():
    script, expected = SAGE, []
    for f, points in exported():
        script += f"region = lattice = []\nexec(preparse({f.export('sage')!r}))\n"
        for point, value in points:
            script += f"at = dict(zip({names_of(f)}, map(ZZ, {point})))\n"
            script += "holds = all(x.subs(**at) for x in region + lattice)\n"
            script += "print(formula.subs(**at) if holds else None)\n"
            expected.append(str(value))
    assert peer(script).split() == expected


@pytest.mark.slow
@needs_peers
def test_mathics_runs_the_exports():
    script, expected = (
        "from mathics.core.load_builtin import import_and_load_builtins as load\n",
        [],
    )
    script += "from mathics.session import MathicsSession\nload()\nsession = MathicsSession()\n"
    for f, points in exported():
        for point, value in points:
            rules = ", ".join(f"{name} -> {x}" for name, x in zip(names_of(f), point))
            code = f"ToString[({f.export('mathematica')}) /. {{{rules}}}]"
            script += f"print(session.evaluate({code!r}).value)\n"
            expected.append("Undefined" if value is None else str(value))
    assert peer(script).split() == expected
