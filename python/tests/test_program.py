import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import deferent

AFFINE = deferent.compile("a * 2.5 + b")
X = np.arange(12.0)
LAYOUTS = {
    "strided": X[::3],
    "reversed": X[::-1],
    "read-only": np.frombuffer(X.tobytes()),
    "unaligned": np.frombuffer(b"\0" + X.tobytes(), offset=1),
    "empty": X[:0],
    "empty longs": np.arange(0),
    "matrix": X.reshape(3, 4).T,
    "list": [1, 2, 3],
    "complex": X * 1j,
    "objects": X.astype(object),
} | {
    code: X.astype(code) for code in [">f8", ">i4", "f2", "f4", "g", "i1", "u1", "i2", "i4", "u4", "i8", "u8"]
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("scalar", [1, 1.0, np.float32(1), np.int64(1)])
def test_layouts(layout: str, scalar: object) -> None:
    a = LAYOUTS[layout]
    assert_array_equal(AFFINE.map({"a": a, "b": scalar}), np.asarray(a) * 2.5 + 1)


@pytest.mark.parametrize(
    "choose",
    [
        lambda x: (x, x),
        lambda x: (x[:-1], x[1:]),
        lambda x: (x, x[::-1]),
        lambda x: (x[::2], x[1::2]),
        lambda x: (x, x.astype(">f8")),
        lambda x: (x, x.astype("f4")),
        lambda x: (x, x.astype(complex)),
        lambda x: (x.reshape(2, -1), x.reshape(2, -1)),
    ],
)
def test_out(choose: Callable[[Any], Any]) -> None:
    a, out = choose(np.arange(5000.0))
    expected = a * 2.5 + 1
    assert AFFINE.map({"a": a, "b": 1.0}, out=out) is out
    assert_array_equal(out, expected)


def test_result_types() -> None:
    n = np.array([2**60, 3])
    assert_array_equal(deferent.compile("n + 1").map({"n": n}), n + 1, strict=True)
    assert_array_equal(deferent.compile("n > 3").map({"n": n}), n > 3, strict=True)
    assert list(deferent.compile("s + n").map({"s": np.array(["a", "b"]), "n": 1})) == ["a1", "b1"]
    assert list(deferent.compile("{x, 1.0}").map({"x": X[:2]})[1]) == [1, 1]
    assert_array_equal(AFFINE.map({"a": X[:2, None], "b": X[:3]}), X[:2, None] * 2.5 + X[:3])


@pytest.mark.parametrize(
    ("columns", "out"),
    [
        ({"a": X}, None),
        ({"a": X, "b": X[:1]}, None),
        ({"a": X[::2], "b": X[:1]}, None),
        ({"a": X, "b": X}, np.empty(3)),
        ({"a": X, "b": X}, LAYOUTS["read-only"]),
        ({"a": X, "b": X}, np.empty(12, "i2")),
        ({"a": X, "b": X}, [0.0] * 12),
        ({"a": X * 1j, "b": X}, np.empty(12)),
        ({"a": np.ma.masked_less(X, 3), "b": X}, None),
        ({"a": X.astype("M8[s]"), "b": X}, None),
        ({"a": np.array([2**53 + 1]), "b": 1.0}, None),
        ({"a": np.array([2**64 - 1], "u8"), "b": 1.0}, None),
    ],
)
def test_refusals(columns: dict[str, Any], out: Any) -> None:
    with pytest.raises((deferent.ExprTypeError, deferent.ExprValueError)):
        AFFINE.map(columns, out=out)


def test_an_error_names_its_row() -> None:
    for dtype in ("i4", object):
        with pytest.raises(deferent.ExprValueError, match="row 1"):
            deferent.compile("6 / n").map({"n": np.array([1, 0], dtype)})


def test_values_hide_constants() -> None:
    program = deferent.compile("max(a, e)")
    assert program(a=1.0, unused=0) == np.e
    assert program(a=1.0, e=2.0, max=9) == 2.0
    assert_array_equal(program.map({"a": 0.0, "e": X}), X)
    assert deferent.Engine().compile("a(1)", inputs=["a"])(a=[4, 5]) == 5


def test_contiguous_arrays_are_not_copied() -> None:
    a, out = np.ones(100_000), np.empty(100_000)
    tracemalloc.start()
    AFFINE.map({"a": a, "b": a}, out=out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < a.nbytes / 10


def test_a_large_result_keeps_its_memory_while_any_view_of_it_lives():
    a = np.arange(1_000_000.0)
    program = deferent.compile("a * k")
    view = program.map({"a": a, "k": 2.0})[10:]
    for k in (3.0, 4.0):
        result = program.map({"a": a, "k": k})
        assert result.flags.writeable and np.array_equal(result, a * k)
        del result
    assert np.array_equal(view, 2 * a[10:])
    assert np.array_equal(deferent.compile("a > 7").map({"a": np.tile(a, 8)}), np.tile(a, 8) > 7)
