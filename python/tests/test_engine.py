import inspect
import pickle
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import deferent
from deferent import Engine, evaluate


@pytest.mark.parametrize(
    "value", [True, 7, 2**40, 0.1, 1 + 2j, "naïve", None, [1, 2], [[1.0], [2.0, 3.0]], {"a": 1, "b": ["x"]}]
)
def test_values_come_back(value: object) -> None:
    result = evaluate("v", {"v": value})
    assert (result, type(result)) == (value, type(value))


@pytest.mark.parametrize(
    "array", [np.arange(3.0), np.arange(3), np.arange(6.0).reshape(2, 3).T, np.eye(2) * 1j]
)
def test_arrays_come_back(array: Any) -> None:
    np.testing.assert_array_equal(evaluate("v", {"v": array}), array, strict=True)


def test_variables() -> None:
    engine = Engine()
    engine["x"] = 2
    engine.eval("twice = function(v) x * v")
    assert list(engine) == ["twice", "x"]
    assert evaluate("f(4)", {"f": engine["twice"]}) == 8
    del engine["x"]
    assert "x" not in engine
    with pytest.raises(KeyError):
        engine["x"]


@pytest.mark.parametrize(
    ("source", "error"),
    [
        ("1 +", deferent.ExprSyntaxError),
        ("nothing", deferent.ExprNameError),
        ('"a" * {b = 1}', deferent.ExprTypeError),
        ("1 / 0", deferent.ExprValueError),
        ("repeat(2000000000, 1.0)", deferent.LimitError),
        ('readFile("README.md")', deferent.DeniedError),
    ],
)
def test_errors_show_the_source_and_pickle(source: str, error: type[deferent.Error]) -> None:
    with pytest.raises(error) as caught:
        evaluate(source)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert source in str(copy)
    assert (type(copy), vars(copy)) == (error, vars(caught.value))


def test_warnings_point_at_the_caller() -> None:
    with pytest.warns(deferent.ExprWarning, match="index 7") as caught:
        assert evaluate("[10, 20][n] + 1", {"n": 7}, lang="mworks") == 1
    assert caught[0].filename == __file__


def test_python_functions() -> None:
    engine = Engine()
    engine.define("scale", lambda x, by=2: x * by)
    engine.define("mean", np.mean, form="numpy")
    engine.define("fail", lambda: 1 / 0)
    assert engine.eval("scale(1) + scale(1, 5) + mean({1.0, 3.0})") == 9
    with pytest.raises(deferent.HostError) as caught:
        engine.eval("fail()")
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


def test_limits_and_grants(tmp_path: Path) -> None:
    with pytest.raises(deferent.LimitError):
        Engine(limits=deferent.Limits(steps=100)).eval("sum(repeat(10000, 1.0))")
    (tmp_path / "note").write_text("hello")
    assert Engine(allow_files=True).eval(f'readFile("{tmp_path / "note"}")').strip() == "hello"
    with pytest.raises(deferent.IoError):
        Engine("spice").load(tmp_path / "missing.raw")
    assert Engine(seed=1).eval("random()") == Engine(seed=1).eval("random()")


def test_mworks_python(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    with pytest.raises(deferent.DeniedError):
        evaluate("py_eval('1')", lang="mworks")
    monkeypatch.setattr("sys.path", list(sys.path))
    (tmp_path / "helper.py").write_text("def triple(x): return 3 * x")
    (tmp_path / "task.mwel").write_text("python_file (path = 'helper.py')\nvar n = 4\n")
    engine = Engine("mworks", allow_python=True)
    engine.load(tmp_path / "task.mwel")
    assert engine.eval("py_call('triple', n)") == 12
    with pytest.warns(deferent.ExprWarning, match="ZeroDivisionError"):
        assert engine.eval("py_eval('1 / 0')") == 0
    with pytest.raises(deferent.Error):
        engine.eval("py_eval('1 +')")


def test_threads_take_turns() -> None:
    engine = Engine()
    engine["n"] = 0
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(engine.eval, ["n = n + 1"] * 400))
    assert engine["n"] == 400


def test_building_a_model() -> None:
    engine = Engine()
    model = engine.model()
    model.add_port_parameter("rate", "8000")
    model.add_class("Filter")
    model.add_parameter("Filter.cutoff", "rate / 4")
    model.declare_type("Filter.cutoff", "double")
    model.add_instance("Low", "Filter")
    model.add_string_parameter("title", "at ${Low::cutoff}")
    assert "title" in model.receive("rate", 400)
    assert (model.value("title"), model.text("Filter.cutoff")) == ("at 100.0", "rate / 4")
    engine.enter(model, "Low")
    assert engine.eval("cutoff") == 100


def test_import_is_light(python: Callable[[str], str]) -> None:
    heavy = {"pandas", "polars", "pyarrow", "dask", "pyspark", "IPython"}
    assert python(f"import sys, deferent; print({heavy} & set(sys.modules))") == "set()"


def test_all_is_documented_and_typed() -> None:
    for name in deferent.__all__:
        item = getattr(deferent, name)
        members = [v for k, v in vars(item).items() if k[0] != "_" and inspect.isfunction(v)]
        assert all(documented.__doc__ for documented in [item, *members]), name
    assert {"py.typed", "_native.pyi"} <= {path.name for path in Path(deferent.__file__).parent.iterdir()}
