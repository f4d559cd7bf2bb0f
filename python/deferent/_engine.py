"""Evaluating statements in one scope."""

import inspect
import os
import secrets
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from ._forms import holds_numpy
from ._model import Model
from ._program import Program
from ._scope import Scope
from ._settings import Form, Limits, Settings, derived_seed

_MOST_ARGUMENTS = 32


class Engine:
    """Variables, functions and settings. `engine["x"]` reads, sets or deletes a variable.

    Threads may share an engine, and then take turns.

    Args:
        lang: "ptolemy", "mworks", "spice" or "ftm".
        limits: The bounds on each evaluation.
        seed: Makes the random draws repeatable.
        allow_files: Lets expressions read any file that this process can.
        allow_environment: Lets expressions read environment variables.
        allow_python: Lets MWorks' `py_eval` and `py_call` run in this interpreter, and so do all that it can.
    """

    def __init__(
        self,
        lang: str = "ptolemy",
        *,
        limits: Limits | None = None,
        seed: int | None = None,
        allow_files: bool = False,
        allow_environment: bool = False,
        allow_python: bool = False,
    ) -> None:
        given = {name: bound for name, bound in vars(limits).items() if bound is not None} if limits else {}
        settings = Settings(lang, given, seed, allow_files, allow_environment, allow_python)
        self._scope = Scope(settings, settings.start())
        self._lock = threading.RLock()
        self._numpy_names: set[str] = set()
        self._seeds_drawn = 0

    @property
    def lang(self) -> str:
        """The name of its language."""
        return self._scope.settings.lang

    def eval(self, expr: str, *, form: Form | None = None) -> Any:
        """Evaluates an expression, or carries out an assignment and gives its value.

        Args:
            expr: One statement.
            form: "python" gives arrays as lists, "numpy" gives arrays of numbers as NumPy arrays, and "raw"
                gives a `Value`. The default is "numpy" if a variable was set to a NumPy array, else "python".
        """
        with self._lock:
            value = self._scope.native.eval(expr, form or self._form())
            self._scope.note_statement(expr)
            return value

    def compile(self, expr: str, *, inputs: Sequence[str] | None = None) -> Program:
        """Compiles an expression, with the variables and functions as they are now.

        Its inputs are the names that have no value here. Naming the `inputs` instead lets one be an array or
        a function that the expression applies.
        """
        if isinstance(inputs, str):
            raise TypeError("`inputs` is a list of names, and not one string")
        return Program._compile(self._snapshot(), expr, None if inputs is None else list(inputs))

    def load(self, path: str | os.PathLike[str]) -> None:
        """Takes in a Ptolemy model's top level, an MWorks experiment, a SPICE rawfile or a Max patch.

        This file needs no grant; any that it includes need `allow_files`. If it fails, nothing is defined.
        """
        with self._lock:
            self._scope.native.load(os.fspath(path))
            self._scope.obstacle = f"has loaded {os.fspath(path)}"

    def define(self, name: str, function: Callable[..., object], *, form: Form = "python") -> None:
        """Creates or replaces a function, which gets its arguments in this `form`.

        An exception that it raises becomes the cause of a `HostError`. It must not use this engine.
        """
        if not callable(function):
            raise TypeError(f"`{name}` must be callable, and a {type(function).__name__} is not")
        with self._lock:
            self._scope.define(name, *_argument_counts(function), function, form)

    def use_units(self, system: str) -> None:
        """Defines Ptolemy's units as variables: "basic", "cgs" or "electronic"."""
        with self._lock:
            self._scope.use_units(system)

    def model(self) -> Model:
        """A Ptolemy model with nothing in it. It sees the variables and functions as they are now."""
        with self._lock:
            return Model._wrap(self._scope.native.read_model(None))

    def read_model(self, path: str | os.PathLike[str]) -> Model:
        """Reads a MoML file, and evaluates nothing yet. Files that it includes need `allow_files`."""
        with self._lock:
            return Model._wrap(self._scope.native.read_model(os.fspath(path)))

    def enter(self, model: Model, path: str = "") -> None:
        """Makes expressions see a model as it is now, from inside the object at `path`."""
        with self._lock, model._lock:
            self._scope.native.enter(model._native, path)
            self._scope.obstacle = "has entered a model"

    def __getitem__(self, name: str) -> Any:
        with self._lock:
            return self._scope.native.get(name, self._form())

    def __setitem__(self, name: str, value: object) -> None:
        with self._lock:
            self._scope.native.set(name, value)
            self._scope.note(name)
            self._numpy_names.discard(name)
            if holds_numpy([value]):
                self._numpy_names.add(name)

    def __delitem__(self, name: str) -> None:
        with self._lock:
            if not self._scope.native.remove(name):
                raise KeyError(name)
            self._numpy_names.discard(name)

    def __iter__(self) -> Iterator[str]:
        """The names of the variables, sorted."""
        with self._lock:
            return iter(self._scope.native.names())

    def __repr__(self) -> str:
        return f"<deferent.Engine for {self.lang}>"

    def __reduce__(self) -> Any:
        raise TypeError("an Engine cannot be pickled or copied, but a Program that it compiles can")

    def _form(self) -> Form:
        return "numpy" if self._numpy_names else "python"

    def _snapshot(self) -> Scope:
        with self._lock:
            return self._scope.copy()

    def _draw_seed(self) -> int:
        """The seed of one call of `with_columns`."""
        with self._lock:
            self._seeds_drawn += 1
            seed = self._scope.settings.seed
            return secrets.randbits(64) if seed is None else derived_seed(seed, self._seeds_drawn)


def _argument_counts(function: Callable[..., object]) -> tuple[int, int]:
    """The fewest and the most arguments that a function takes by position."""
    # A further argument would be a NumPy ufunc's `out`.
    if isinstance(count := getattr(function, "nin", None), int):
        return count, count
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return 0, _MOST_ARGUMENTS
    positional = [p for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    is_variadic = any(p.kind is p.VAR_POSITIONAL for p in parameters)
    return sum(p.default is p.empty for p in positional), _MOST_ARGUMENTS if is_variadic else len(positional)


def evaluate(expr: str, variables: Mapping[str, object] | None = None, *, lang: str = "ptolemy") -> Any:
    """Evaluates one expression, with no access to files, the environment or Python.

    Arrays come back as lists, or as NumPy arrays if a variable is one.
    """
    engine = Engine(lang)
    if variables is not None:
        for name, value in variables.items():
            engine[name] = value
    return engine.eval(expr)


def compile(expr: str, *, lang: str = "ptolemy") -> Program:
    """Compiles an expression, whose unknown names are its inputs. See also `Engine.compile`."""
    return Engine(lang).compile(expr)
