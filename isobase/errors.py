"""What isobase raises and warns."""

__all__ = ["AnalysisError", "InputError", "IsobaseError", "IsobaseWarning"]


class IsobaseError(Exception):
    """The base of every error that isobase raises on purpose."""


class InputError(IsobaseError, ValueError):
    """Bad input. The message names the cause and the fix. The command exits with status 2."""


class AnalysisError(IsobaseError, RuntimeError):
    """An analysis could not reach an answer, which is never a collapse. The command exits with status 1."""


class IsobaseWarning(UserWarning):
    """Something that the reader of a result should know."""
