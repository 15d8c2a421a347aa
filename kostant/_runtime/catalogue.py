"""Where generated modules lie, and whether a file is a whole module of a known format."""

import hashlib
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from .._errors import ModuleError

FORMAT_VERSION = 3  # the one that is written; every earlier one is read
ROOT_SYSTEM = "root system"  # the kind of every module before format 3
ENTRY_POINTS = "kostant.modules"  # a formula package names its modules here, as B6 = package.b6

_FILE = re.compile(r"([a-g][1-9][0-9]?)\.py")
_PACKAGE = Path(__file__).parents[1]
_SEAL = b"# sha256: "


def sealed(body: bytes) -> bytes:
    """Add the last line of a module, which is the SHA-256 of the rest."""
    return body + _SEAL + hashlib.sha256(body).hexdigest().encode() + b"\n"


def seal_of(text: bytes) -> str | None:
    """The SHA-256 that identifies a module; None if the text is cut short or was changed."""
    body, _, seal = text.replace(b"\r\n", b"\n").rpartition(_SEAL)
    digest = hashlib.sha256(body).hexdigest()
    return digest if digest.encode() == seal.strip() else None


class Location(NamedTuple):
    """Where a module lies. A module is known by its kind, and by a key such as "B3"."""

    key: str
    origin: str  # "KOSTANT_PATH", "user folder", "shipped" or "package NAME"
    path: Path
    kind: str = ROOT_SYSTEM

    def fault(self, problem: str, cure: str = "") -> ModuleError:
        command = f"kostant-generate {self.key} --output {self.path.parent}"
        return ModuleError(f"{self.path} {problem}: {cure}regenerate it with `{command}`")


def user_folder() -> Path:
    from platformdirs import user_data_path

    return user_data_path("kostant", appauthor=False) / "modules"


def _folders() -> Iterator[tuple[str, Path]]:
    for entry in os.environ.get("KOSTANT_PATH", "").split(os.pathsep):
        if entry:
            yield "KOSTANT_PATH", Path(entry).expanduser().absolute()
    yield "user folder", user_folder()
    installed = _PACKAGE / "generated"  # in a checkout it lies beside the package
    yield "shipped", installed if installed.is_dir() else _PACKAGE.parent / "generated"


def locations() -> Iterator[Location]:
    """Every module that can be found. For each kind and key, the first one is used."""
    for origin, folder in _folders():
        for path in sorted(folder.glob("*.py")):
            if match := _FILE.fullmatch(path.name):
                yield Location(match[1].upper(), origin, path)
    from importlib.metadata import entry_points

    for entry in entry_points(group=ENTRY_POINTS):
        if entry.dist is not None:
            path = Path(str(entry.dist.locate_file(entry.module.replace(".", "/") + ".py")))
            yield Location(entry.name.upper(), f"package {entry.dist.name}", path)


def read_checked(location: Location) -> tuple[str, str]:
    """The text and the seal of a whole module of a known format."""
    try:
        text = location.path.read_bytes().replace(b"\r\n", b"\n")
    except OSError as error:
        raise location.fault(f"cannot be read ({error.strerror})") from None
    version = re.search(rb"^FORMAT_VERSION = ([0-9]{1,9})\n", text, re.MULTILINE)
    if version and not 1 <= int(version[1]) <= FORMAT_VERSION:
        raise location.fault(
            f"has format version {int(version[1])}, and this release of Kostant knows up to "
            f"{FORMAT_VERSION}",
            "upgrade Kostant, or ",
        )
    if not version or (seal := seal_of(text)) is None:
        raise location.fault("is truncated, was edited, or is not a module")
    names = f'ALGEBRA = "{location.key}"', f'KIND = "{location.kind}"\nKEY = "{location.key}"'
    if f"\n{names[int(version[1]) >= 3]}".encode() not in text:
        raise location.fault("is the module of another algebra")
    return text.decode(), seal
