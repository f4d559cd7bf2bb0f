"""Exceptions and warnings. The native module raises them through `make`, `unplaced` and `warn`."""

import inspect
import warnings
from collections.abc import Sequence
from typing import Any, TypeVar


class _Fault(Exception):
    kind: str = ""
    message: str = ""
    help: tuple[str, ...] = ()
    span: tuple[int, int] | None = None
    file: str | None = None
    line: int | None = None
    column: int | None = None


class Error(_Fault):
    """A fault in an expression, or in a file that it needs. `str()` shows the source with the place marked.

    Attributes:
        kind: "syntax", "name", "type", "value", "limit", "denied", "io", "host" or "cancelled".
        message: What is wrong, in one line.
        help: Advice on mending it.
        span: The start and the end of the fault, in the UTF-8 bytes of the source.
        file, line, column: Its place, counted from 1. Each is None if it is not known.
    """


class ExprSyntaxError(Error):
    """The text is not of the language."""


class ExprNameError(Error):
    """A name is unknown."""


class ExprTypeError(Error, TypeError):
    """An operation does not take values of these types, or this many."""


class ExprValueError(Error, ValueError):
    """The types are right but a value is not: a zero divisor, a bad index, shapes that do not fit."""


class LimitError(Error):
    """One of the `Limits` was reached. The engine works as before."""


class DeniedError(Error):
    """The expression asked for something that its engine does not allow."""


class IoError(Error):
    """A file could not be read."""


class HostError(Error):
    """A Python function raised an exception, which is the `__cause__`."""


class ExprWarning(_Fault, UserWarning):
    """A fault after which evaluation went on with a stand-in value. It has the attributes of an `Error`."""


_CLASSES: dict[str, type[Error]] = {
    "syntax": ExprSyntaxError,
    "name": ExprNameError,
    "type": ExprTypeError,
    "value": ExprValueError,
    "limit": LimitError,
    "denied": DeniedError,
    "io": IoError,
    "host": HostError,
}

_F = TypeVar("_F", bound=_Fault)


def _build(
    cls: type[_F],
    kind: str,
    message: str,
    report: str,
    help: Sequence[str] = (),
    span: tuple[int, int] | None = None,
    file: str | None = None,
    line: int | None = None,
    column: int | None = None,
) -> _F:
    # Python puts the name of the class in front.
    fault = cls(report.removeprefix("error: ").removeprefix("warning: "))
    fault.kind, fault.message, fault.help = kind, message, tuple(help)
    fault.span, fault.file, fault.line, fault.column = span, file, line, column
    return fault


def make(kind: str, *details: Any) -> Error:
    """The exception for a fault. The details are those of `_build`."""
    return _build(_CLASSES.get(kind, Error), kind, *details)


def unplaced(kind: str, message: str) -> Error:
    """The exception for a fault that has no place in the source."""
    return make(kind, message, message)


def warn(*details: Any) -> None:
    """Issues a warning, at the line that called into the package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(_build(ExprWarning, *details), stacklevel=level)
