"""Wheels, git installs and formula packages, each in a clean environment outside the checkout."""

import shutil
import sys
import tarfile
import zipfile

import pytest

from .support import ROOT, SHIPPED, module_path, run

ROW = ("B3", "46,42,38", "38,36,42", "41,36,44")


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A git repository of the working tree, with a module in it that must not be shipped."""
    folder = tmp_path_factory.mktemp("source")
    for part in ("kostant", "generator", "templates", "generated"):
        shutil.copytree(
            ROOT / part, folder / part, ignore=shutil.ignore_patterns("__pycache__", ".*")
        )
    for part in ("pyproject.toml", "MANIFEST.in", "README.md", ".gitignore"):
        shutil.copy(ROOT / part, folder)
    (folder / "generated" / "b6.py").write_text("# not shipped")
    git = ("git", "-c", "user.name=test", "-c", "user.email=test@example.org")
    for command in (("init",), ("add", "."), ("commit", "--no-gpg-sign", "-m", "test")):
        run(*git, *command, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(source):
    run(sys.executable, "-m", "build", cwd=source)
    return next((source / "dist").glob("*.whl"))


def test_what_the_distributions_hold(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    assert {name.split("/")[0] for name in names if ".dist-info" not in name} == {"kostant"}
    modules = {name.split("/")[-1] for name in names if name.startswith("kostant/generated/")}
    assert modules == {"__init__.py", *(module_path(name).name for name in SHIPPED)}
    sources = {str(path.relative_to(ROOT)) for path in (ROOT / "kostant").rglob("*.py")}
    sources.add("kostant/_planning/estimates.json")
    assert sources <= set(names)
    with tarfile.open(next(wheel.parent.glob("*.tar.gz"))) as sdist:
        assert any(name.endswith("templates/module.py.jinja") for name in sdist.getnames())


def test_the_wheel_answers_outside_the_checkout(wheel, tmp_path):
    zipfile.ZipFile(wheel).extractall(tmp_path)
    script = "import kostant; print(kostant.__file__, kostant.A2.partition([7 * 10**20, 10**21]))"
    printed = run(sys.executable, "-c", script, cwd=tmp_path).stdout.split()
    assert printed == [str(tmp_path / "kostant" / "__init__.py"), str(7 * 10**20 + 1)]


@pytest.mark.slow
def test_from_install_to_a_formula_package(source, wheel, tmp_path):
    run(sys.executable, "-m", "venv", tmp_path / "env")

    def there(program, *arguments, **options):
        options |= {"cwd": tmp_path, "XDG_DATA_HOME": tmp_path / "data", "PYTHONPATH": ""}
        return run(tmp_path / "env" / "bin" / program, *arguments, **options)

    def python(code):
        return there("python", "-c", code).stdout.strip()

    def origin(name):
        return python(
            f"from kostant import {name} as g; from kostant._chambers.modules import load; "
            "print(load(g._system).location.origin)"
        )

    for requirement in (f"git+{source.as_uri()}", wheel):
        there("pip", "uninstall", "--yes", "kostant")
        there("pip", "install", "--no-compile", requirement)
        assert there("kostant", "tensor", *ROW).stdout == "354440672\n"
        assert python("from kostant import A2; print(A2.partition([70, 50]))") == "51"
        assert there("kostant", "multiplicity", "A2", "1,1", "0,0", "--stretch").stdout.strip()
        assert "`generate` extra" in there("kostant-generate", "A2", status=2).stderr

    there("pip", "install", "--no-compile", f"{wheel}[generate]")
    built = there("kostant-generate", "C2", "--package", "wheels").stdout.strip()
    assert [path.name for path in (tmp_path / "wheels").iterdir()] == [built.split("/")[-1]]
    for name in ("a1", "c2"):  # stand-ins for modules that are not shipped
        next((tmp_path / "env").rglob(f"kostant/generated/{name}.py")).unlink()
    there("kostant-generate", "A1")
    there("pip", "install", built)
    assert (origin("A1"), origin("C2")) == ("user folder", "package kostant-formulas-c2")
    assert python("from kostant import C2; print(C2.partition([3888, 6481]))") == "3783025"
    there("pip", "uninstall", "--yes", "kostant")
    assert (
        python("from kostant_formulas_c2 import c2; print(c2.partition([3888, 6481]))") == "3783025"
    )
