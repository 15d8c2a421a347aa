"""The name under which pickles of release 1.0 look for a root system."""

from ._lie.systems import root_system

__all__ = ["root_system"]
