"""pandas frames. Only the columns that the formulas name go through Arrow, so the others can be of any type."""

from typing import Any

import numpy as np
import pandas as pd

from ._errors import unplaced
from ._job import Job, unused_name

try:
    import pyarrow as pa
except ImportError as error:
    raise ImportError("with_columns needs pyarrow for a pandas table: pip install pyarrow") from error

_NULLABLE = {pa.int32(): pd.Int32Dtype(), pa.int64(): pd.Int64Dtype(), pa.bool_(): pd.BooleanDtype()}


def apply(job: Job, frame: Any) -> Any:
    table = _to_arrow(job, frame)
    return _merge(job, frame, pa.table(job.bind(select=_outputs(job, frame, table)).apply(table)))


def apply_to_partition(job: Job, frame: Any, seed: int) -> Any:
    """As `apply`, with types that do not depend on the rows."""
    table = _nulls_as_strings(job, _to_arrow(job, frame))
    formulas = job.bind(seed, select=_outputs(job, frame, table), types_ahead=True)
    return _merge(job, frame, pa.table(formulas.apply(table)))


def _to_arrow(job: Job, frame: Any) -> Any:
    """The named columns, stand-ins that let an error list the others, and last the row numbers if rows may go."""
    arrays = {}
    for position, name in enumerate(map(str, frame.columns)):
        if not job.may_read(name):
            arrays[name] = pa.nulls(len(frame))
        elif name in arrays:
            raise unplaced("name", f"the table has two columns called `{name}`")
        else:
            arrays[name] = _column(name, frame.iloc[:, position])
    if job.drops_rows or not arrays:
        arrays[unused_name([*arrays, *job.formulas])] = pa.array(np.arange(len(frame)))
    return pa.table(arrays)


def _column(name: str, series: Any) -> Any:
    try:
        if _is_plain(series.dtype):
            # A NaN stays a NaN, as in pandas' own arithmetic.
            return pa.array(series.to_numpy(series.dtype.newbyteorder("=")))
        return pa.array(series, from_pandas=True)
    except (pa.ArrowException, OverflowError) as error:
        raise unplaced("type", f"formulas cannot read the column `{name}`: {error}") from None


def _is_plain(dtype: Any) -> bool:
    """Whether it is a type of numbers that has no nulls."""
    return isinstance(dtype, np.dtype) and dtype.kind in "biuf"


def _nulls_as_strings(job: Job, table: Any) -> Any:
    """A column of objects has no type in a partition that holds none."""
    for position, field in enumerate(table.schema):
        if pa.types.is_null(field.type) and job.may_read(field.name):
            table = table.set_column(position, field.name, table.column(position).cast(pa.string()))
    return table


def _outputs(job: Job, frame: Any, table: Any) -> list[str]:
    return [*job.changes(frame.columns), *(table.column_names[-1:] if job.drops_rows else [])]


def _merge(job: Job, frame: Any, results: Any) -> Any:
    # Going by the inputs' types, and not by the rows, gives all partitions the same dtypes.
    read = [dtype for name, dtype in frame.dtypes.items() if job.may_read(str(name))]
    expects_nulls = job.on_error == "nil" or not all(map(_is_plain, read))
    merged = frame.take(results.columns[-1].to_numpy()) if job.drops_rows else frame
    # Before version 3, pandas would let a write to a shallow copy reach the original.
    merged = merged.copy(deep=int(pd.__version__.split(".")[0]) < 3)
    for name in job.changes(frame.columns):
        column = results[name]
        is_nullable = column.type in _NULLABLE and (expects_nulls or column.null_count > 0)
        merged[name] = column.to_pandas(types_mapper=_NULLABLE.get if is_nullable else None).array
    return merged
