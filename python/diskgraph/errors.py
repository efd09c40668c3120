"""The errors and the warning that diskgraph raises."""

from __future__ import annotations


class DiskGraphError(ValueError):
    """The base of every error about the input or the options."""


class InputError(DiskGraphError):
    """The sites, the links or a file cannot be used as they are."""

    #: The index of the site or link at fault, and the name of the column, where they are known.
    site: int | None = None
    column: str | None = None
    #: The fault and its remedy, without the place.
    problem: str | None = None


class OptionError(DiskGraphError):
    """An option or argument has a value that makes no sense, such as a site that does not exist."""


class LimitError(DiskGraphError):
    """The job is past a stated limit."""


class UnsupportedError(DiskGraphError):
    """The question has no answer that we can stand behind for this kind of graph."""


class EngineError(RuntimeError):
    """The engine could not be started, or has died. The next call starts another."""


class DiskGraphWarning(UserWarning):
    """The input may not mean what it was taken to mean, or an option was ignored."""
