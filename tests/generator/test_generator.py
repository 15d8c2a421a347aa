"""The generator: its counts, its output, and how it fails."""

import cmath
import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction

import pytest
from kostant.generator import (
    branches,
    check,
    enumeration,
    files,
    invariants,
    magnitudes,
    pipeline,
    residues,
    stages,
    tables,
)
from sympy.utilities.iterables import partitions

from kostant._chambers.format import LAST_RANK
from kostant._chambers.nested import nested_terms
from kostant._chambers.tubes import perturbation, tubings
from kostant._chambers.walls import walls
from kostant._errors import TooLargeError
from kostant._input.names import parse_name
from kostant._lie.linear import dot

from ..support import GENERATE, ROOT, SHIPPED, counting_cases, module_path, python, run, same_bytes

# Walls, maximal proper nested sets and chambers. The paper has 7 and 23 chambers for A3 and B3.
COUNTS = {"A2": (3, 2, 2), "B2": (4, 3, 3), "C2": (4, 3, 3), "A3": (7, 6, 7), "D3": (7, 6, 7)}
COUNTS |= {"B3": (13, 15, 23), "C3": (13, 15, 23), "A4": (15, 24, 48), "D4": (24, 45, 133)}
COUNTS |= {"B4": (40, 105, 695), "C4": (40, 105, 695), "A5": (31, 120, 820), "D5": (81, 420, 0)}
COUNTS |= {"A6": (63, 720, 0), "B5": (121, 945, 0), "C5": (121, 945, 0), "D6": (268, 4725, 0)}
COUNTS |= {"A7": (127, 5040, 0), "A1": (1, 1, 1)}
COUNTS |= {"G2": (6, 5, 5), "F4": (120, 385, 0), "E6": (639, 12320, 0)}


def models_of(system):
    return [residues.model(system, tubing) for tubing in tubings(system)]


@pytest.mark.every_algebra
@pytest.mark.parametrize("name", SHIPPED)
def test_the_committed_module_is_what_the_generator_writes(name):
    system = parse_name(name)
    text = pipeline.module_text(system, models_of(system))
    assert same_bytes(text, module_path(name).read_bytes()), "run `make generate`"
    header = re.search(rb"(\d+) walls, (\d+) maximal proper nested sets, (\d*)", text)
    assert tuple(int(x or 0) for x in header.groups()) == COUNTS[name]


def test_generated_has_no_orphans_and_stays_small():
    present = {path.name for path in (ROOT / "generated").iterdir() if path.is_file()}
    if shutil.which("git") and (ROOT / ".git").exists():  # B6 and its like may lie there, ignored
        listing = run("git", "ls-files", "-co", "--exclude-standard", cwd=ROOT / "generated")
        present = set(listing.stdout.split())
    assert present == {"__init__.py", *(module_path(name).name for name in SHIPPED)}
    assert sum(module_path(name).stat().st_size for name in SHIPPED) < 15e6


def test_a_worked_residue():
    """In B2, the tubing {1}, {1, 2} gives b2^2/4 - 1/8 + (-1)^(b2 - 2)/8."""
    model = residues.model(parse_name("B2"), ((0,), (0, 1)))
    terms = {(e, m): Fraction(n * 2 ** sum(e), model.denominator) for e, m, n in model.terms}
    eighth = Fraction(1, 8)
    assert terms == {((0, 2), 0): 2 * eighth, ((0, 0), 0): -eighth, ((0, 0), 2): eighth}


@pytest.mark.parametrize("name", [*SHIPPED, "B6", "C6", "B7", "C7", "D7", "E7", "A8"])
def test_the_walk_meets_no_ties_and_fits_64_bits(name):
    system = parse_name(name)
    scale, nudge = perturbation(system)
    assert all(0 < abs(dot(h, nudge)) < scale // 2 for h in walls(system))
    assert min(system.labels(nudge)) >= 0
    assert not any(x % mark for x in (*nudge, scale) for mark in system.marks)
    bits = magnitudes.checked_bits(system)
    assert bits.walk <= 63 and bits.evaluated <= 52


def test_the_last_ranks_of_the_format_fit_its_numbers():
    for family, rank in LAST_RANK.items():
        assert magnitudes.checked_bits(parse_name(f"{family}{rank}")).walk <= 63


def test_what_does_not_fit_the_tables_is_refused(monkeypatch):
    with pytest.raises(TooLargeError, match="_COSETS holds 65536"):
        tables.NamedArray("_COSETS", "uint16", ((0, 1), (65_536, 0)))
    monkeypatch.setattr(stages, "_MOST_IMAGES", 3 * 12 - 1)
    with pytest.raises(TooLargeError, match="a node of its B3 has 12 cosets"):
        stages.walk_tables(branches.diagrams(parse_name("B3")))
    monkeypatch.setattr(magnitudes, "max_label", lambda _: 10**16)
    with pytest.raises(TooLargeError, match=r"does not fit.*integers of 6\d bits"):
        magnitudes.checked_bits(parse_name("B3"))


@pytest.mark.parametrize("name", ["B3", "D5"])
def test_no_column_of_a_table_is_a_bare_number(name):
    text = module_path(name).read_text()
    assert "branch[_BRANCH_NODE]" in text
    assert not re.findall(r"\b_[A-Z_]+\[[^][]*, [0-9]", text)
    assert not re.findall(
        r"(\b(branch|crossing|diagram|jump|fields)|_row_of\([^()]*\))\[[0-9]", text
    )


@pytest.mark.parametrize(("name", "part", "count"), [("A5", "A4", 10), ("A7", "A6", 131)])
def test_the_moments_of_type_a(name, part, count):
    """Symmetric functions with no p1, up to the degree d: partitions of d into few parts."""
    found = {x.system.name: x for x in branches.diagrams(parse_name(name))}[part]
    degree, rank = found.system.degree, found.system.rank
    assert len(found.moments) == count == len([*partitions(degree, m=rank + 1)])


def test_a_complex_moment_keeps_its_imaginary_part():
    moment, angles, third = 3 + 5j, [Fraction(k, 3) for k in range(3)], Fraction(1, 3)

    def turned(angle):
        return (cmath.exp(2j * cmath.pi * angle) * moment).real

    parts = [*branches._phases(angles, third, is_complex=True)]
    for k, angle in enumerate(angles):
        found = sum(size * phase[k] * turned(thirds * third) for thirds, phase, size in parts)
        assert found == pytest.approx(turned(angle + third))


def test_an_incomplete_basis_of_invariants_is_noticed(monkeypatch):
    right = invariants.power_sums
    monkeypatch.setattr(invariants, "power_sums", lambda *place: right(*place)[:-1])
    with pytest.raises(ArithmeticError, match="not a sum of invariants"):
        branches.diagrams(parse_name("D5"))


def test_cones_of_nested_sets():
    for term in nested_terms(parse_name("C4")):
        for k, facet in enumerate(term.facets):
            signs = [(dot(facet, ray) > 0) - (dot(facet, ray) < 0) for ray in term.rays]
            assert signs == [int(j == k) for j in range(4)]


def test_the_command_writes_where_the_library_looks(tmp_path):
    done = run(*GENERATE, "sl(3)", XDG_DATA_HOME=tmp_path)
    (written,) = (path for path in tmp_path.rglob("*") if path.is_file())
    assert done.stdout.strip() == str(written) and done.stderr == ""
    assert same_bytes(written.read_bytes(), module_path("A2").read_bytes())
    script = "from kostant import A2; from kostant._chambers.modules import load; "
    script += "print(load(A2._system).location.path)"
    assert python(script, XDG_DATA_HOME=tmp_path) == str(written)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["B3", "B8"], "B8 is out of reach.*hour.*GB.*--force"),
        (["--rank", "100"], "out of reach"),
        (["A12", "--force"], "ends at A9"),
        (["B5", "--chambers"], "--force"),
        (["E8", "--force"], "ends at E7"),
    ],
)
def test_refusals_come_before_any_work(tmp_path, arguments, message):
    done = run(*GENERATE, *arguments, "--output", tmp_path / "out", status=2)
    assert re.search(message, done.stderr) and done.stderr.count("\n") == 1
    assert not (tmp_path / "out").exists()


def generate_here(folder, *names):
    with ThreadPoolExecutor(1) as pool:
        return pipeline.generate([*map(parse_name, names)], folder, pool, pool, lambda *_: None)


def test_a_wrong_module_is_not_kept(tmp_path, monkeypatch):
    right = residues.model

    def wrong(system, tubing):
        model = right(system, tubing)
        return replace(model, terms=model.terms[:-1]) if tubing[0] == (0,) else model

    monkeypatch.setattr(residues, "model", wrong)
    (tmp_path / "b2.py").write_text("the old file")
    with pytest.raises(check.CheckError):
        generate_here(tmp_path, "B2")
    assert (tmp_path / "b2.py").read_text() == "the old file"


def test_a_module_with_a_wrong_jump_is_not_kept(tmp_path, monkeypatch):
    monkeypatch.setitem(branches.CLOSED, "A2", 1)
    with pytest.raises(check.CheckError):
        generate_here(tmp_path, "A4")
    assert not (tmp_path / "a4.py").exists()


def test_an_interrupted_run_resumes(tmp_path, monkeypatch):
    right, computed = residues.model, []
    monkeypatch.setattr(residues, "model", lambda *task: computed.append(task) or right(*task))

    def interrupt(stage, done, total):
        if done == 3:
            raise KeyboardInterrupt

    with ThreadPoolExecutor(1) as pool, pytest.raises(KeyboardInterrupt):
        pipeline.generate([parse_name("B4")], tmp_path, pool, pool, interrupt)
    first, *others = (path for path in tmp_path.rglob("*") if path.is_file())
    assert len(others) == 2
    first.write_bytes(first.read_bytes()[:-9])
    computed.clear()
    monkeypatch.setattr(check, "verify", lambda *_: None)
    (path,) = generate_here(tmp_path, "B4")
    assert len(computed) == 9 - 2 and same_bytes(path.read_bytes(), module_path("B4").read_bytes())
    assert list(tmp_path.iterdir()) == [path]


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError("no space left")

    (tmp_path / "a1.py").write_text("old")
    monkeypatch.setattr(files.os, "fsync", full_disk)
    with pytest.raises(OSError, match="no space"):
        files.write_atomically(tmp_path / "a1.py", b"new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.slow
def test_d5_has_15883_chambers():
    assert len(enumeration.chambers(parse_name("D5"))) == 15_883


@pytest.mark.slow
def test_b6_and_c6_give_the_reference_cases(tmp_path):
    subprocess.run([*GENERATE, "B6", "C6", "--output", tmp_path], check=True)
    cases = [case for case in counting_cases() if case["algebra"] in ("B6", "C6")]
    script = (
        f"from tests.support import answer; print([answer(c, method='chambers') for c in {cases}])"
    )
    assert python(script, KOSTANT_PATH=tmp_path) == str([int(case["value"]) for case in cases])
