"""Ptolemy II models."""

import threading
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

from . import _native
from ._settings import Form


@dataclass(frozen=True)
class Token:
    """A value that reached the sink at `path`. The channel and the iteration count from 0."""

    path: str
    channel: int
    iteration: int
    value: Any


class Model:
    """A hierarchy of objects with parameters, from `Engine.read_model` or `Engine.model`.

    Objects are named by their path from the top level, such as "Filter.gain". To add one, its container must
    exist. A `form` is as for `Engine.eval`.
    """

    _native: _native.Model
    _lock: threading.RLock

    def __init__(self) -> None:
        raise TypeError("a Model comes from Engine.read_model or Engine.model")

    @classmethod
    def _wrap(cls, native: Any) -> Self:
        model = cls.__new__(cls)
        model._native, model._lock = native, threading.RLock()
        return model

    def parameters(self) -> list[str]:
        """The path of each parameter, in the order of declaration."""
        with self._lock:
            return self._native.parameters()

    def value(self, path: str, *, form: Form = "python") -> Any:
        """A parameter's value; None if it has none."""
        with self._lock:
            return self._native.value(path, form)

    def text(self, path: str) -> str:
        """A parameter's expression, or its text if it is in string mode."""
        with self._lock:
            return self._native.text(path)

    def set(self, path: str, text: str) -> list[str]:
        """Replaces a parameter's text, and gives the paths of the parameters that are now different.

        A fault in the text shows when the parameter's value is asked for.
        """
        with self._lock:
            return self._native.set(path, text)

    def receive(self, path: str, value: object) -> list[str]:
        """As `set`, with a value in place of the expression's, as when a token reaches a port parameter."""
        with self._lock:
            return self._native.receive(path, value)

    def run(self, iterations: int | None = None, *, form: Form = "python") -> Iterator[Token]:
        """Runs a single-rate dataflow model, as far as its tokens are asked for.

        `iterations` replaces the director's count, and 0 is no limit. The run has its own copy of the parameters.
        """
        with self._lock:
            return _tokens(self._native.run(iterations), form)

    def add_parameter(self, path: str, expression: str) -> None:
        """Adds a parameter."""
        self._add("parameter", path, expression)

    def add_string_parameter(self, path: str, text: str) -> None:
        """Adds a parameter whose text is literal, but for `$name`, `${name}`, `$(expression)` and `$$`."""
        self._add("string_parameter", path, text)

    def add_port_parameter(self, path: str, expression: str) -> None:
        """Adds a parameter with a port of the same name. See `receive`."""
        self._add("port_parameter", path, expression)

    def add_base_unit(self, path: str) -> None:
        """Adds a parameter that is one of a new unit, named after it."""
        self._add("base_unit", path)

    def add_scope(self, path: str) -> None:
        """Adds a level, whose parameters hide those further out."""
        self._add("scope", path)

    def add_scope_extension(self, path: str) -> None:
        """Adds an attribute whose parameters are in scope in its container, such as a unit system."""
        self._add("scope_extension", path)

    def add_class(self, path: str, extends: str | None = None) -> None:
        """Adds a class, which may extend the class at another path."""
        self._add("class", path, extends)

    def add_instance(self, path: str, of: str) -> None:
        """Adds an instance of the class at another path. Its parameters follow the class's until they are set."""
        self._add("instance", path, of)

    def declare_type(self, path: str, type_expression: str) -> None:
        """Declares a parameter's type, such as `double`. Its value must convert without loss."""
        self._add("type", path, type_expression)

    def _add(self, what: str, path: str, text: str | None = None) -> None:
        with self._lock:
            self._native.add(what, path, text)


def _tokens(run: _native.Run, form: Form) -> Iterator[Token]:
    while (arrived := run.step(form)) is not None:
        yield from (Token(*token) for token in arrived)
