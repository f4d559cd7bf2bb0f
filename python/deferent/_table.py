"""Formulas over tables: finds out what kind a table is, and gives the same kind back."""

import sys
from collections.abc import Mapping
from importlib import import_module
from typing import Any, Literal

from ._engine import Engine
from ._job import Job
from ._settings import checked_seed

# The module of a table's class, the class, and our module for it.
_ADAPTERS = [
    ("pandas", "DataFrame", "._pandas"),
    ("polars", "DataFrame", "._polars"),
    ("polars", "LazyFrame", "._polars"),
    ("dask.dataframe", "DataFrame", "._dask"),
    ("pyspark.sql", "DataFrame", "._spark"),
]


def with_columns(
    table: Any,
    formulas: Mapping[str, str],
    *,
    where: str | None = None,
    types: Mapping[str, str] | None = None,
    on_error: Literal["stop", "nil", "skip"] = "stop",
    lang: str | None = None,
    engine: Engine | None = None,
    seed: int | None = None,
    threads: int | None = None,
) -> Any:
    """Gives a new table of the same kind, with a column for each formula.

    Each column is a variable, and `col("Unit Price")` reaches any name. A formula sees those before it, and
    replaces a column of its own name. A lazy table stays lazy.

    Args:
        table: A pandas, polars, pyarrow, Dask or Spark table, or anything with `__arrow_c_stream__`.
        formulas: An expression for each name.
        where: Keeps only the rows where this holds. It sees all the formulas.
        types: "double", "long", "int", "boolean" or "string", for some columns or formulas.
        on_error: What a failing row does: raise its error, give null, or be left out. The last two warn.
        lang: The language; by default the engine's, or else "ptolemy".
        engine: Gives its variables, functions, limits and grants, as they are now.
        seed: Makes the random draws repeatable. The default comes from the engine.
        threads: The most threads to use; by default one for each core, or one for each partition.
    """
    if not isinstance(formulas, Mapping) or not all(
        isinstance(s, str) for s in [*formulas, *formulas.values()]
    ):
        raise TypeError("`formulas` must be a dict from names to expressions, all of them strings")
    if engine is None:
        engine = Engine(lang or "ptolemy")
    elif lang not in (None, engine.lang):
        raise ValueError(f"`lang` is {lang}, but the engine speaks {engine.lang}")
    seed = engine._draw_seed() if seed is None else checked_seed(seed)
    job = Job(engine._snapshot(), dict(formulas), where, dict(types or {}), on_error, threads, seed)
    for module, name, adapter in _ADAPTERS:
        if _is_a(table, module, name):
            return import_module(adapter, __package__).apply(job, table)
    return _apply_to_stream(job, table)


def _is_a(table: object, module: str, name: str) -> bool:
    """Imports nothing: a table can only be of a library that is loaded."""
    return isinstance(table, getattr(sys.modules.get(module), name, ()))


def _apply_to_stream(job: Job, table: Any) -> Any:
    if not hasattr(table, "__arrow_c_stream__"):
        raise TypeError(
            f"a {type(table).__name__} is not a table: give a pandas, polars, pyarrow, Dask or Spark one, "
            "or an Arrow C stream. For a dict of arrays, use Program.map"
        )
    batches = job.bind().apply(table)
    if not any(_is_a(table, "pyarrow", name) for name in ("Table", "RecordBatch", "RecordBatchReader")):
        return batches
    import pyarrow as pa

    reader = pa.RecordBatchReader.from_stream(batches)
    if isinstance(table, pa.RecordBatch):
        parts = list(reader) or [pa.RecordBatch.from_pylist([], reader.schema)]
        return parts[0] if len(parts) == 1 else pa.concat_batches(parts)
    return reader.read_all() if isinstance(table, pa.Table) else reader
