"""Formula packages: wheels of generated modules that the library discovers by entry points."""

import base64
import hashlib
import io
import re
import zipfile
from collections.abc import Sequence
from pathlib import Path

from kostant._runtime.catalogue import ENTRY_POINTS, FORMAT_VERSION

from .files import write_atomically

_REQUIRES = ("numba>=0.61", "numpy>=2")


def build_wheel(modules: Sequence[Path], folder: Path, of_algebras: bool = True) -> Path:
    """Write a wheel whose bytes depend on the modules alone, and return its path.

    The library looks for the modules of algebras. A matrix's module is imported by its user.
    """
    texts = {path.stem: path.read_bytes() for path in sorted(modules)}
    package = "_".join(["kostant", "formulas", *texts])
    summary = f"Precomputed formulas for {', '.join(map(str.upper if of_algebras else str, texts))}"
    project = re.sub("[^a-z0-9]+", "_", package.lower()).strip("_")
    # pip replaces an installed package only if the version differs.
    version = f"{FORMAT_VERSION}+h{hashlib.sha256(b''.join(texts.values())).hexdigest()[:8]}"
    info = f"{project}-{version}.dist-info"
    metadata = ["Metadata-Version: 2.1", f"Name: {project.replace('_', '-')}"]
    metadata += [f"Version: {version}", f"Summary: {summary}", "Requires-Python: >=3.11"]
    files = {f"{package}/{stem}.py": text for stem, text in texts.items()} | {
        f"{package}/__init__.py": _lines(f'"""{summary}."""'),
        f"{info}/METADATA": _lines(*metadata, *(f"Requires-Dist: {r}" for r in _REQUIRES)),
        f"{info}/WHEEL": _lines(
            "Wheel-Version: 1.0",
            "Generator: kostant-generate",
            "Root-Is-Purelib: true",
            "Tag: py3-none-any",
        ),
        f"{info}/entry_points.txt": _lines(
            f"[{ENTRY_POINTS}]",
            *(f"{stem.upper()} = {package}.{stem}" for stem in texts if of_algebras),
        ),
    }
    record = [f"{name},sha256={_digest(data)},{len(data)}" for name, data in files.items()]
    files[f"{info}/RECORD"] = _lines(*record, f"{info}/RECORD,,")
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    wheel = folder / f"{project}-{version}-py3-none-any.whl"
    write_atomically(wheel, buffer.getvalue())
    return wheel


def _lines(*lines: str) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
