"""An expression engine for Ptolemy II, MWorks, WRspice and FTM expressions.

>>> import deferent
>>> deferent.evaluate("sqrt(x^2 + y^2)", {"x": 3, "y": 4})
5.0

`compile` gives a `Program` for NumPy arrays, `with_columns` adds formulas to a table, and an `Engine` holds
variables, functions and limits.
"""

from typing import Any

from ._engine import Engine, compile, evaluate
from ._errors import (
    DeniedError,
    Error,
    ExprNameError,
    ExprSyntaxError,
    ExprTypeError,
    ExprValueError,
    ExprWarning,
    HostError,
    IoError,
    LimitError,
)
from ._model import Model, Token
from ._native import Value
from ._native import __version__ as __version__
from ._program import Program
from ._settings import Limits
from ._table import with_columns

__all__ = [
    "DeniedError",
    "Engine",
    "Error",
    "ExprNameError",
    "ExprSyntaxError",
    "ExprTypeError",
    "ExprValueError",
    "ExprWarning",
    "HostError",
    "IoError",
    "LimitError",
    "Limits",
    "Model",
    "Program",
    "Token",
    "Value",
    "compile",
    "evaluate",
    "load_ipython_extension",
    "with_columns",
]

# Tracebacks and pickles name the package, so its private modules stay free to move.
for _name in set(__all__) - {"Value", "load_ipython_extension"}:
    globals()[_name].__module__ = __name__


def load_ipython_extension(shell: Any) -> None:
    """Adds the `%%deferent` cell magic. `%load_ext deferent` calls this."""
    from ._magic import register

    register(shell)
