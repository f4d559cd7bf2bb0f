"""What is fixed when an engine is made."""

import hashlib
import operator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from . import _native
from ._mworks import Interpreter

Form: TypeAlias = Literal["python", "numpy", "raw"]


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The bounds on one evaluation, or on one row. To pass one is a `LimitError`. None is the default bound.

    Attributes:
        source_size: The bytes of one expression; 64 MiB.
        nesting: The depth of an expression, and of a value; 500.
        call_depth: The function calls in progress; 20,000.
        steps: The work, in operations on one number; 10^9.
        memory: The bytes of the variables and the live values together; 1 GiB.
        output_size: The bytes that one result could take as text; 512 MiB.
        time: Seconds. By default only the steps bound the time.
    """

    source_size: int | None = None
    nesting: int | None = None
    call_depth: int | None = None
    steps: int | None = None
    memory: int | None = None
    output_size: int | None = None
    time: float | None = None


@dataclass(frozen=True)
class Settings:
    """The arguments of `Engine`. The names of the fields are part of the pickle format."""

    lang: str
    limits: dict[str, int | float]
    seed: int | None
    allow_files: bool
    allow_environment: bool
    allow_python: bool

    def start(self) -> _native.Engine:
        """An engine with these settings and no variables."""
        native = _native.Engine(self.lang)
        for name, amount in self.limits.items():
            native.set_limit(name, amount)
        native.allow(self.allow_files, self.allow_environment)
        if self.seed is not None:
            native.set_seed(checked_seed(self.seed))
        if self.allow_python:
            native.set_python(Interpreter())
        return native


def checked_seed(seed: int) -> int:
    """A seed as the engine takes it."""
    if not 0 <= operator.index(seed) < 2**64:
        raise ValueError(f"a seed is from 0 to 2**64 - 1, and {seed} is not")
    return operator.index(seed)


def derived_seed(seed: int, number: int) -> int:
    """The seed of a numbered part of some work. Neighbouring seeds share no parts."""
    return int.from_bytes(hashlib.sha256(f"{seed} {number}".encode()).digest()[:8])
