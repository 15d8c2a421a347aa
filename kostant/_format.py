"""The file format of a generated module: its version, its seal, and the limits of its kernels."""

import hashlib

FORMAT_VERSION = 1
LABEL_DIGITS = 12  # a module takes labels up to 10 to this power
MAX_LABEL = 10**LABEL_DIGITS

_SEAL = b"# sha256: "


def sealed(body: bytes) -> bytes:
    """Add the last line of a module, which is the SHA-256 of the rest."""
    return body + _SEAL + hashlib.sha256(body).hexdigest().encode() + b"\n"


def seal_of(text: bytes) -> str | None:
    """The SHA-256 that identifies a module; None if the text is cut short or was changed."""
    body, _, seal = text.replace(b"\r\n", b"\n").rpartition(_SEAL)
    digest = hashlib.sha256(body).hexdigest()
    return digest if digest.encode() == seal.strip() else None
