"""Spark frames, through `mapInArrow`."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from inspect import signature
from typing import Any

import pyarrow as pa
from pyspark import TaskContext
from pyspark.sql.pandas.types import from_arrow_schema, to_arrow_schema
from pyspark.sql.types import StructType

from ._job import Job
from ._settings import derived_seed


def apply(job: Job, frame: Any) -> Any:
    job.check_for_partitions(frame.columns)
    # Spark runs a task for each core.
    job = replace(job, threads=job.threads or 1)
    return frame.mapInArrow(partial(_partition, job), _schema(job, frame.schema))


def _schema(job: Job, own: Any) -> Any:
    # Newer versions of Spark ask for a time zone, which has no bearing on the types that come out.
    options = {"timezone": "UTC"} if "timezone" in signature(to_arrow_schema).parameters else {}
    empty = pa.Table.from_batches([], to_arrow_schema(own, **options))
    output = pa.table(job.bind(types_ahead=True).schema(empty))
    changed = job.changes(own.names)
    # Arrow does not know all that Spark does about a column that passes through.
    return StructType(
        [
            from_arrow_schema(pa.schema([field]))[0] if field.name in changed else own[position]
            for position, field in enumerate(output.schema)
        ]
    )


def _partition(job: Job, batches: Iterator[Any]) -> Iterator[Any]:
    task = TaskContext.get()
    assert task is not None
    # Each batch draws the next seed from this one.
    formulas = job.bind(derived_seed(job.seed, task.partitionId()), types_ahead=True)
    for batch in batches:
        yield from pa.RecordBatchReader.from_stream(formulas.apply(batch))
