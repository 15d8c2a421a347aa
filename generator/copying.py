"""Copying the runtime and the files of `standalone/` into a module, which imports neither."""

import ast
import sys
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path

import kostant._runtime

_FOLDERS = {"runtime": Path(kostant._runtime.__file__).parent}
_FOLDERS["kostant"] = _FOLDERS["runtime"].parent
_FOLDERS["engine"] = _FOLDERS["kostant"] / "_vector_partitions"
_FOLDERS |= {name: Path(__file__).with_name(name) for name in ("standalone", "standalone_matrix")}
# The files of the runtime that a module may hold, each after those that it imports.
RUNTIME = ("cache", "lookup", "threads", "compiling", "words", "wide", "vectors", "residues")
ENGINE = (
    "sizes",
    "characters",
    "power_series",
    "periodic",
    "terms",
    "tables",
    "atlas",
)  # what counts from a list of cones
INTERRUPTS = "kostant/_interrupts"  # every module holds it
_PUBLIC = {"ALGEBRA", "CHAMBERS", "MAX_LABEL", "MAX_WIDE_LABEL", "KEY", "MATRIX", "MODELS", "RANK"}
_WIDTH = 100


def copied(name: str, **traits: int) -> str:
    """A file such as "runtime/threads" as a section of a module, with no imports at its top.

    Each `if` on the traits is settled, and each name that files share gets an underscore.
    """
    return _section(
        _settled(_source(name), traits), name.startswith(("engine", "standalone_matrix"))
    )


@cache
def _section(source: str, of_matrix: bool) -> str:
    text = _private(source, _shared_names(of_matrix))
    docstring, *statements = (tree := ast.parse(text)).body
    start = max(x.end_lineno or 0 for x in (docstring, *filter(_is_import, statements)))
    title, *about = (ast.get_docstring(tree) or "").splitlines()
    heading = [
        f"# ---- {title.rstrip('.')} ".ljust(_WIDTH, "-"),
        *(f"# {x}".strip() for x in about),
    ]
    return "\n".join(heading + text.splitlines()[start:]).replace("\n\n\n", "\n\n")


def imports_for(names: Sequence[str], **traits: int) -> str:
    """Those imports of some copied files that their copies use, but for Kostant's own."""
    code = "\n".join(copied(name, **traits) for name in names)
    used = {node.id for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Name)}
    plain, members = set[str](), defaultdict[str, set[str]](set)
    for node in (x for name in names for x in ast.parse(_source(name)).body):
        if isinstance(node, ast.Import):
            plain |= {ast.unparse(x) for x in node.names if (x.asname or x.name) in used}
        elif isinstance(node, ast.ImportFrom) and not node.level and node.module:
            members[node.module] |= {x.name for x in node.names} & used
    lines = [f"import {x}" for x in sorted(plain)]
    lines += [f"from {x} import {', '.join(sorted(y))}" for x, y in sorted(members.items()) if y]
    own = [x for x in lines if x.split()[1].partition(".")[0] in sys.stdlib_module_names]
    return "\n".join([*own, "", *(x for x in lines if x not in own)])


def _source(name: str) -> str:
    folder, stem = name.split("/")
    return (_FOLDERS[folder] / f"{stem}.py").read_text("utf-8")


def _is_import(node: ast.stmt) -> bool:
    return isinstance(node, ast.Import | ast.ImportFrom)


def _settled(text: str, traits: Mapping[str, int]) -> str:
    """Replace each `if` whose test names only traits by the branch that is taken."""
    for node in (x for x in ast.walk(ast.parse(text)) if isinstance(x, ast.If)):
        if {x.id for x in ast.walk(node.test) if isinstance(x, ast.Name)} <= traits.keys():
            lines, middle = text.splitlines(keepends=True), node.body[-1].end_lineno or 0
            if eval(ast.unparse(node.test), dict(traits)):
                kept = [x.removeprefix(" " * 4) for x in lines[node.lineno : middle]]
            elif (rest := lines[middle : node.end_lineno]) and rest[0].lstrip().startswith("elif"):
                kept = [rest[0].replace("elif", "if", 1), *rest[1:]]
            else:
                kept = [x.removeprefix(" " * 4) for x in rest[1:]]
            lines[node.lineno - 1 : node.end_lineno] = kept
            return _settled("".join(lines), traits)
    return text


def _defined(statements: Sequence[ast.stmt]) -> Iterator[str]:
    """The global names that some statements define."""
    for node in statements:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.If):
            yield from _defined(node.body)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            yield from (x.id for y in targets for x in ast.walk(y) if isinstance(x, ast.Name))


@cache
def _shared_names(of_matrix: bool) -> set[str]:
    """The global names with no underscore, in all the files that one kind of module can hold."""
    own = _FOLDERS["standalone_matrix" if of_matrix else "standalone"]
    texts = [path.read_text("utf-8") for path in own.glob("*.py*")]
    if of_matrix:
        texts += map(_source, ("standalone/sealing", *(f"engine/{x}" for x in ENGINE)))
    names = {
        x
        for text in (*texts, _source(INTERRUPTS), *(_source(f"runtime/{x}") for x in RUNTIME))
        for x in _defined(ast.parse(text).body)
    }
    return {name for name in names - _PUBLIC if name[0] != "_"}


def _private(text: str, shared: set[str]) -> str:
    """Put an underscore before each shared name."""
    lines, places = text.splitlines(keepends=True), []
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Name) and node.id in shared:
            places.append((node.lineno - 1, node.col_offset))
        elif isinstance(node, ast.FunctionDef | ast.ClassDef) and node.name in shared:
            places.append((node.lineno - 1, lines[node.lineno - 1].index(f" {node.name}") + 1))
        elif isinstance(node, ast.arg) and node.arg in shared:
            raise ValueError(f"the argument {node.arg} hides a name that copied files share")
    for line, column in sorted(places, reverse=True):
        lines[line] = f"{lines[line][:column]}_{lines[line][column:]}"
    return "".join(lines)
