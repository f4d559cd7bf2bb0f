import sys
from collections.abc import Iterator
from typing import Any

import pytest

import deferent
from deferent import with_columns

pytestmark = pytest.mark.spark


@pytest.fixture
def spark(monkeypatch: pytest.MonkeyPatch) -> Iterator[Any]:
    from pyspark.sql import SparkSession

    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    monkeypatch.setenv("PYSPARK_PYTHON", sys.executable)
    builder = SparkSession.builder.master("local-cluster[2,1,1024]").config("spark.ui.enabled", "false")
    with builder.config("spark.sql.execution.arrow.maxRecordsPerBatch", "100").getOrCreate() as session:
        yield session


def test_gives_the_result_of_one_process(spark: Any) -> None:
    columns = [
        "id",
        "nullif(id, 5) / 2 as x",
        "string(id) as s",
        "timestamp_seconds(id) as t",
        "array(id) as a",
    ]
    frame = spark.range(1000, numPartitions=4).selectExpr(*columns)
    engine = deferent.Engine()
    engine["k"] = 1.5
    engine.define("twice", lambda value: 2 * value)
    formulas = {"y": "sin(x) * k + id", "s": "twice(s)", "pair": "{id, id}"}

    lazy = with_columns(frame, formulas, where="id != 7", engine=engine)
    assert lazy.dtypes == [*frame.dtypes, ("y", "double"), ("pair", "array<bigint>")]
    assert not spark.sparkContext.statusTracker().getJobIdsForGroup()
    expected = with_columns(frame.toArrow(), formulas, where="id != 7", engine=engine)
    assert lazy.toArrow().to_pydict() == expected.to_pydict()

    first, again = (with_columns(frame, {"r": "random()"}, seed=1).toArrow()["r"] for _ in range(2))
    assert first == again
    assert len(first.unique()) == 1000
