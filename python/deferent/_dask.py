"""Dask frames: one task for each partition."""

from dataclasses import replace
from typing import Any

import pandas as pd

from ._job import Job
from ._pandas import apply_to_partition
from ._settings import derived_seed


def apply(job: Job, frame: Any) -> Any:
    job.check_for_partitions(frame.columns)
    # Dask has its own threads.
    job = replace(job, threads=job.threads or 1)
    meta = apply_to_partition(job, frame._meta, job.seed)
    return frame.map_partitions(_partition, job=job, meta=meta, enforce_metadata=False)


def _partition(rows: Any, *, job: Job, partition_info: Any = None) -> Any:
    # A task that is run again, after its worker died, draws the same numbers.
    seed = derived_seed(job.seed, partition_info["number"])
    # Dask numbers any selection of partitions from 0, so the first row has to tell those apart.
    first_row = pd.util.hash_pandas_object(rows.iloc[:1].select_dtypes(["number", "datetime"]))
    return apply_to_partition(job, rows, derived_seed(seed, int(first_row.sum())))
