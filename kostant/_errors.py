"""The errors that are Kostant's own. Bad input raises plain ValueError or TypeError."""


class ModuleError(ValueError, ImportError):
    """A generated module is missing, damaged, of an unknown format, or not the one expected."""


class TooLargeError(ValueError):
    """The work or the output is past a stated limit. The message gives the estimate."""
