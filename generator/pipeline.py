"""The whole compiler: tubings, residues, Horner schemes and chambers, text, check, file."""

import tempfile
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from pathlib import Path

from kostant._chambers.models import Model
from kostant._chambers.modules import Module
from kostant._chambers.tubes import tubings
from kostant._errors import ModuleError
from kostant._lie.systems import RootSystem
from kostant._planning import tasks
from kostant._runtime.catalogue import Location, locations

from . import check, enumeration, render, residues
from .files import Checkpoints, write_atomically
from .limits import counts_with_pieces, gets_models, lists_chambers

Report = Callable[[str, int, int], object]  # the stage, how much of it is done, and its total


def generate(
    systems: Sequence[RootSystem],
    folder: Path,
    local: Executor,
    remote: Executor,
    report: Report,
    all_chambers: bool = False,
    all_models: bool = False,
) -> list[Path]:
    """Write a checked module for each system. Residues run on `remote`, and the rest on `local`."""
    checkpoints = Checkpoints(folder)
    kept = {s: tubings(s) if gets_models(s, all_models) else () for s in systems}
    wanted = [(system, tubing) for system in systems for tubing in kept[system]]
    models = {key: model for key in wanted if (model := checkpoints.load(*key))}
    missing = [key for key in reversed(wanted) if key not in models]  # the long ones first
    report("residues", len(models), len(wanted))
    for k, model in tasks.run(remote, residues.model, missing):
        checkpoints.save(missing[k][0], model)
        models[missing[k]] = model
        report("residues", len(models), len(wanted))

    paths = [folder / f"{system.name.lower()}.py" for system in systems]
    jobs = [(s, [models[s, t] for t in kept[s]], all_chambers, p) for s, p in zip(systems, paths)]
    report("modules", 0, len(jobs))
    for done, _ in enumerate(tasks.run(local, _emit, reversed(jobs)), 1):
        report("modules", done, len(jobs))
    checkpoints.discard([system for system in systems if kept[system]])
    return paths


def module_text(system: RootSystem, models: Sequence[Model], all_chambers: bool = False) -> bytes:
    listed = enumeration.chambers(system) if all_chambers or lists_chambers(system) else ()
    return render.render(system, models, listed, counts_with_pieces(system, all_chambers))


def _emit(system: RootSystem, models: Sequence[Model], all_chambers: bool, path: Path) -> None:
    """Check a module and write it, unless the file there is the same or would lose its models."""
    text = module_text(system, models, all_chambers)
    if path.is_file() and path.read_bytes() == text:
        return  # it was checked when it was written, and its compiled code stays valid
    if not models and _holds_models(system, path):
        return
    if not _is_shipped(text, path.name):
        with tempfile.TemporaryDirectory() as scratch:
            candidate = Path(scratch, path.name)
            candidate.write_bytes(text)
            check.verify(system, candidate)
    write_atomically(path, text)


def _is_shipped(text: bytes, name: str) -> bool:
    """Whether these are the bytes of a shipped module, which has passed the check already."""
    paths = (x.path for x in locations() if x.origin == "shipped" and x.path.name == name)
    return any(path.read_bytes() == text for path in paths)


def _holds_models(system: RootSystem, path: Path) -> bool:
    """Whether a sound module is there with models, which took long to make and are not dropped."""
    try:
        return path.is_file() and Module(system, Location(system.name, "old", path)).has_models
    except ModuleError:
        return False
