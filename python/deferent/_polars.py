"""polars frames, with no need of pyarrow. Only the columns that the formulas name go through Arrow."""

from typing import Any

import polars as pl

from ._job import Job, unused_name


def apply(job: Job, frame: Any) -> Any:
    if not isinstance(frame, pl.LazyFrame):
        return _apply(job, frame, types_ahead=False)
    schema = _apply(job, pl.DataFrame(schema=frame.collect_schema()), types_ahead=True).schema
    # A filter or a slice that moved ahead of the formulas would change `iteration` and the draws.
    return frame.map_batches(
        lambda rows: _apply(job, rows, types_ahead=True),
        schema=schema,
        predicate_pushdown=False,
        projection_pushdown=False,
        slice_pushdown=False,
        streamable=False,
    )


def _apply(job: Job, frame: Any, *, types_ahead: bool) -> Any:
    # Stand-ins let an error list the columns that are not read.
    stand_in = pl.repeat(False, frame.height, eager=True)
    table = pl.DataFrame(
        [_typed(c) if job.may_read(c.name) else stand_in.alias(c.name) for c in frame.get_columns()]
    )
    changed, rows = job.changes(frame.columns), unused_name([*frame.columns, *job.formulas])
    if job.drops_rows:
        table = table.with_row_index(rows)
    formulas = job.bind(select=[*changed, rows] if job.drops_rows else changed, types_ahead=types_ahead)
    results = pl.DataFrame(formulas.apply(table))
    kept = frame[results[rows]] if job.drops_rows else frame
    return kept.with_columns([results[name] for name in changed])


def _typed(column: Any) -> Any:
    """polars exports a column of type Null in a layout that Arrow refuses."""
    return column.cast(pl.Float64) if column.dtype == pl.Null else column
