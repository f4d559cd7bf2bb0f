from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import deferent
from deferent import with_columns

DATA = {"x": [1.5, 2.5, 4.0], "n": [2, 0, 1], "the name": ["a", "b", "c"]}
KINDS = [
    pd.DataFrame,
    pl.DataFrame,
    pl.LazyFrame,
    pa.table,
    pa.record_batch,
    lambda d: pa.table(d).to_reader(),
]


def cells(table: Any) -> Any:
    return pa.table(table.collect() if isinstance(table, pl.LazyFrame) else table).to_pydict()


@pytest.mark.parametrize("kind", KINDS)
def test_gives_the_same_kind(kind: Callable[[Any], Any]) -> None:
    table = kind(DATA)
    result = with_columns(table, {"x": "x * n", "label": 'col("the name") + iteration', "y": "x + 1"})
    assert type(result) is type(table)
    expected = DATA | {"x": [3, 0, 4], "label": ["a1", "b2", "c3"], "y": [4, 1, 5]}
    assert list(cells(result).items()) == list(expected.items())


@pytest.mark.parametrize("kind", KINDS)
def test_rows_that_go(kind: Callable[[Any], Any]) -> None:
    assert cells(with_columns(kind(DATA), {"one": "1"}, where="x > 2"))["n"] == [0, 1]
    assert cells(with_columns(kind(DATA), {"y": "x"}, where="x > 9"))["y"] == []
    assert cells(with_columns(kind(DATA), {})) == DATA
    for choice, expected in [("nil", [2, None, 4]), ("skip", [2, 4])]:
        with pytest.warns(deferent.ExprWarning):
            assert cells(with_columns(kind(DATA), {"q": "4 / n"}, on_error=choice))["q"] == expected


@pytest.mark.parametrize("kind", KINDS)
def test_an_unknown_name_lists_the_columns(kind: Callable[[Any], Any]) -> None:
    with pytest.raises(deferent.ExprNameError, match="x, n, the name"):
        with_columns(kind(DATA), {"y": "missing"})


def test_any_stream_and_no_copy() -> None:
    table = pa.table(DATA)

    class Stream:
        __arrow_c_stream__ = staticmethod(table.__arrow_c_stream__)

    result = pa.table(with_columns(Stream(), {"y": "x"}))
    assert result["x"].chunk(0).buffers()[1].address == table["x"].chunk(0).buffers()[1].address


def test_pandas_keeps_what_it_has() -> None:
    columns = {
        "x": [1.0, np.nan],
        5: [object(), 1j],
        "c": pd.Categorical(["u", "v"]),
        "k": pd.array([1, None]),
    }
    frame = pd.DataFrame(columns, index=pd.Index(["same", "same"], name="key"))
    result = with_columns(frame, {"big": "x > 0", "next": "k + 1", "text": 'c + "!"'})
    pd.testing.assert_frame_equal(result[list(columns)], frame)
    assert result[["big", "next", "text"]].values.tolist() == [[True, 2, "u!"], [False, pd.NA, "v!"]]
    with pytest.raises(deferent.ExprTypeError, match="`5`"):
        with_columns(frame, {"y": 'col("5")'})


def test_a_pandas_result_is_its_own() -> None:
    frame = pd.DataFrame({"x": [1.0, 2.0]})
    result = with_columns(frame, {"y": "x * 2"})
    result.loc[0, "x"] = result.loc[0, "y"] = 9.0
    assert frame.values.tolist() == [[1.0], [2.0]]


def test_polars_columns_that_arrow_lacks() -> None:
    frame = pl.DataFrame({"none": [None], "any": pl.Series([object()], dtype=pl.Object)})
    result = with_columns(frame, {"y": "none + 1"})
    assert (result["y"].to_list(), result.dtypes[:2]) == ([None], frame.dtypes)


def test_polars_needs_no_pyarrow(python: Callable[[str], str]) -> None:
    code = "deferent.with_columns(polars.DataFrame({'x': [2.0]}), {'y': 'x * x'})['y'][0]"
    assert (
        python(f"import sys; sys.modules['pyarrow'] = None; import deferent, polars; print({code})") == "4.0"
    )


def test_engines_seeds_and_types() -> None:
    engine = deferent.Engine("mworks")
    engine["k"] = 2
    engine.define("half", lambda x: x / 2)
    table = pa.table(DATA)
    result = with_columns(table, {"y": "half(n * k)"}, engine=engine, types={"y": "double"})
    assert result["y"].to_pylist() == [2.0, 0.0, 1.0]
    first, again, other = (with_columns(table, {"r": "random()"}, seed=seed) for seed in (1, 1, 2))
    assert first == again != other
    with pytest.raises(ValueError, match="mworks"):
        with_columns(table, {}, engine=engine, lang="spice")
    with pytest.raises(TypeError, match="not a table"):
        with_columns(DATA, {})
