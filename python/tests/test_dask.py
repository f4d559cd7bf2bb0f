import os
import signal
from pathlib import Path
from typing import Any

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster

import deferent
from deferent import with_columns

FRAME = pd.DataFrame({"x": np.arange(800.0), "n": np.arange(800) % 7})
FORMULAS = {"y": "sin(x) * n", "big": "y > 1", "label": '"n" + n'}


def partitioned() -> Any:
    return dd.from_pandas(FRAME, npartitions=8)


def test_stays_lazy_and_knows_its_types() -> None:
    def unreadable(_: object) -> None:
        raise AssertionError("computed")

    lazy = with_columns(partitioned().map_partitions(unreadable, meta=FRAME[:0]), FORMULAS)
    assert lazy.dtypes.equals(with_columns(FRAME, FORMULAS).dtypes)
    lazy = with_columns(partitioned(), FORMULAS, where="x > 750", on_error="nil")
    assert lazy.dtypes.equals(lazy.compute().dtypes)


def test_refuses_at_once() -> None:
    for source in ("missing", "iteration", 'col("iteration")'):
        with pytest.raises(deferent.ExprNameError):
            with_columns(partitioned(), {"y": source})
    with_columns(partitioned(), {"y": '"iteration " + n'})


def test_draws_differ_between_partitions_and_repeat() -> None:
    first, again, other = (with_columns(partitioned(), {"r": "random()"}, seed=seed) for seed in (1, 1, 2))
    draws = first.compute()["r"]
    assert draws.equals(again.compute(scheduler="sync")["r"])
    assert draws.equals(first["r"].compute())
    assert pd.concat([partition.compute()["r"] for partition in first.partitions]).is_unique
    alike = dd.from_pandas(pd.DataFrame({"s": ["a"]}), npartitions=1)
    assert with_columns(dd.concat([alike, alike]), {"r": "random()"}, seed=1).compute()["r"].is_unique
    assert pd.concat([draws, other.compute()["r"]]).is_unique


def test_a_killed_worker_changes_nothing(tmp_path: Path) -> None:
    killed, own_id = tmp_path / "killed", os.getpid()

    def fatal_once(x: float) -> float:
        if x == 450 and os.getpid() != own_id and not killed.exists():
            killed.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return x

    engine = deferent.Engine()
    engine.define("fatal_once", fatal_once)
    formulas = FORMULAS | {"z": "fatal_once(x)"}
    lazy = with_columns(partitioned(), formulas | {"r": "random()"}, where="n != 3", engine=engine, seed=5)
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None}
    # The scheduler serves its status over HTTP even with no dashboard.
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **options) as cluster,
        Client(cluster),
    ):
        result = lazy.compute()
    assert killed.exists()
    expected = with_columns(FRAME, formulas, where="n != 3", engine=engine)
    pd.testing.assert_frame_equal(result.drop(columns="r"), expected, check_exact=True)
    assert result["r"].equals(lazy.compute(scheduler="sync")["r"])
