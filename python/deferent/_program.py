"""An expression that is compiled once and run many times."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Self

from . import _native
from ._errors import ExprTypeError
from ._forms import holds_numpy
from ._scope import FORMAT_VERSION, Scope, check_version

if TYPE_CHECKING:
    from numpy.typing import NDArray

_UNCALLED_NAME = re.compile(r"(?<![\w.])[^\W\d]\w*\b(?!\s*\()")
_PLAIN = frozenset([float, int, bool, str, complex])


class Program:
    """A compiled expression, from `compile` or `Engine.compile`. Threads may run it at the same time.

    It pickles as its source and settings, with the variables and functions that it uses.
    """

    _scope: Scope
    _source: str
    _declared: list[str] | None
    _native: _native.Program
    _count: int
    # The constants and variables that a caller's value may hide, and the code for each set of them.
    _hideable: frozenset[str]
    _variants: dict[frozenset[str], Any]

    def __init__(self) -> None:
        raise TypeError("a Program comes from deferent.compile or Engine.compile")

    @classmethod
    def _compile(cls, scope: Scope, source: str, inputs: list[str] | None) -> Self:
        program = cls.__new__(cls)
        program._start(scope, source, inputs)
        return program

    def _start(self, scope: Scope, source: str, inputs: list[str] | None) -> None:
        self._scope, self._source, self._declared = scope, source, inputs
        self._native = scope.native.compile(source, inputs)
        self._count = len(self.inputs)
        names = _UNCALLED_NAME.findall(source) if inputs is None else ()
        self._hideable = frozenset(names).difference(self.inputs)
        self._variants = {frozenset(): self._native}

    @property
    def source(self) -> str:
        """The expression's text."""
        return self._source

    @property
    def inputs(self) -> tuple[str, ...]:
        """The names that a run needs values for."""
        return tuple(self._native.inputs())

    def __call__(self, /, **inputs: object) -> Any:
        """Runs on one row. A value hides a constant of its name, such as `e`; one that is not used is ignored."""
        native = self._native if len(inputs) == self._count else self._code_for(inputs)
        values = inputs.values()
        is_numpy = not _PLAIN.issuperset(map(type, values)) and holds_numpy(values)
        return native.call(inputs, "numpy" if is_numpy else "python")

    def map(
        self, columns: Mapping[str, Any], *, out: NDArray[Any] | None = None, threads: int | None = None
    ) -> NDArray[Any]:
        """Runs on each row of the columns, and gives an array of the results.

        Args:
            columns: An array or a scalar for each input. Arrays of one dimension must be equally long; others
                are broadcast.
            out: An array to fill and return. It may be one of the inputs. After an error it holds nothing of use.
            threads: The most threads to use; by default one for each core. The results do not depend on it.
        """
        if type(columns) is dict:
            native = self._native if len(columns) == self._count else self._code_for(columns)
            try:
                result: NDArray[Any] = native.map(columns, out, threads or 0)
                if result is not NotImplemented:
                    return result
            except ExprTypeError:
                pass  # It may be a long among doubles. If not, the general path raises it again.
        from ._arrays import map_any

        return map_any(self._code_for(columns), columns, out, threads or 0)

    def _code_for(self, given: Mapping[str, object]) -> Any:
        hidden = self._hideable.intersection(given)
        if hidden not in self._variants:
            inputs = [*self.inputs, *sorted(hidden)]
            self._variants[hidden] = self._scope.native.copy().compile(self._source, inputs)
        return self._variants[hidden]

    def __repr__(self) -> str:
        return f"<deferent.Program {self._source!r} of ({', '.join(self.inputs)})>"

    def __getstate__(self) -> dict[str, Any]:
        saved = self._scope.copy().save([self._source])
        return {"version": FORMAT_VERSION, "source": self._source, "inputs": self._declared, **saved}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state["version"])
        self._start(Scope.restore(state), state["source"], state["inputs"])
