"""Atomic writes, and the checkpoints that let an interrupted run resume."""

import hashlib
import json
import os
import shutil
import uuid
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from kostant._chambers.models import Congruence, Model, Term
from kostant._chambers.tubes import Tubing
from kostant._lie.systems import RootSystem
from kostant._runtime.catalogue import seal_of, sealed

from . import residues

RESUME_FOLDER = ".kostant-resume"


def write_atomically(path: Path, data: bytes) -> None:
    """Write a file so that a reader sees the old one or the whole new one, even after a crash."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{uuid.uuid4().hex}.part")
    try:
        with partial.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


class Checkpoints:
    """The models that a run has finished, kept beside its output until the run ends."""

    def __init__(self, output: Path) -> None:
        self._folder = output / RESUME_FOLDER
        self._folder.mkdir(parents=True, exist_ok=True)  # fail now if it cannot be written
        self._code = Path(residues.__file__).read_bytes()  # other code may compute other models

    def _path(self, system: RootSystem, tubing: Tubing) -> Path:
        key = hashlib.sha256(self._code + repr(tubing).encode()).hexdigest()[:20]
        return self._folder / system.name / key

    def save(self, system: RootSystem, model: Model) -> None:
        line = json.dumps([model.denominator, model.terms, model.congruences]) + "\n"
        write_atomically(self._path(system, model.tubing), sealed(line.encode()))

    def load(self, system: RootSystem, tubing: Tubing) -> Model | None:
        """The saved model of a tubing; None if its checkpoint is missing or damaged."""
        path = self._path(system, tubing)
        if not path.is_file() or seal_of(text := path.read_bytes()) is None:
            return None
        denominator, terms, congruences = json.loads(text.splitlines()[0])
        return Model(
            tubing,
            denominator,
            tuple(Term(tuple(exponents), mask, n) for exponents, mask, n in terms),
            tuple(Congruence(m, residue, tuple(form)) for m, residue, form in congruences),
        )

    def discard(self, systems: Iterable[RootSystem]) -> None:
        for system in systems:
            shutil.rmtree(self._folder / system.name, ignore_errors=True)
        with suppress(OSError):  # another run's checkpoints may be there
            self._folder.rmdir()
