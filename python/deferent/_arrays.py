"""`Program.map` for all that the native module does not take as it is."""

import math
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import Error, ExprTypeError, unplaced

Array: TypeAlias = NDArray[Any]

_NATIVE_TYPES = frozenset(map(np.dtype, ["float64", "float32", "int64", "int32", "bool"]))
# What the engine writes for each kind of `out`.
_OUT_TYPES = {"f": np.float64, "i": np.int64, "u": np.int64, "b": np.bool_}


def map_any(program: _native.Program, columns: Mapping[str, Any], out: Array | None, threads: int) -> Array:
    """Brings the columns into a form that the engine takes, and the results into `out`."""
    if out is not None:
        _check_out(out)
    arrays = {name: _column(name, columns) for name in program.inputs()}
    shape = _common_shape(arrays, out)
    flat = {name: _flatten(array, shape) for name, array in arrays.items()}
    try:
        result = _run(program, flat, math.prod(shape), out, threads)
    except ExprTypeError:
        # NumPy's default integer is a long, which Ptolemy does not mix with doubles.
        doubles = _longs_as_doubles(flat)
        if doubles is None:
            raise
    else:
        return _deliver(result, shape, out)
    return _deliver(_run(program, doubles, math.prod(shape), out, threads), shape, out)


def _check_out(out: object) -> None:
    if not isinstance(out, np.ndarray) or isinstance(out, np.ma.MaskedArray):
        raise unplaced("type", f"`out` must be a NumPy array, and not a {type(out).__name__}")
    if not out.flags.writeable:
        raise unplaced("value", "`out` is read-only")


def _column(name: str, columns: Mapping[str, Any]) -> Array:
    if name not in columns:
        raise unplaced("type", f"there is no column for the input `{name}`")
    value = columns[name]
    if isinstance(value, np.ma.MaskedArray):
        raise unplaced("type", f"`{name}` is a masked array: fill it, or use with_columns, which knows nulls")
    if type(value) is int and -(2**31) <= value < 2**31:
        return np.asarray(value, np.int32)
    array = _from_list(value) if isinstance(value, list | tuple) else np.asarray(value)
    if array.dtype.kind not in "biufcUTO":
        raise unplaced("type", f"`{name}` has the dtype {array.dtype}, which expressions cannot take")
    return _widen(name, array) if array.dtype.kind in "iuf" else array


def _from_list(items: list[Any] | tuple[Any, ...]) -> Array:
    try:
        array = np.asarray(items)
    except ValueError:
        return np.fromiter(items, object, len(items))
    # NumPy would turn the numbers among strings into text.
    return np.asarray(items, object) if array.dtype.kind == "U" else array


def _widen(name: str, array: Array) -> Array:
    """The same numbers, in a type that the engine has."""
    own = array.dtype.newbyteorder("=")
    if own in _NATIVE_TYPES:
        return array.astype(own, copy=False)
    for dtype in ["float64"] if own.kind == "f" else ["int32", "int64"]:
        if np.can_cast(own, dtype):
            return array.astype(dtype)
    for dtype in ["float64"] if own.kind == "f" else ["int64", "float64"]:
        if (widened := _exactly(array, dtype)) is not None:
            return widened
    raise unplaced("value", f"`{name}` holds {own} numbers that no long or double equals")


def _exactly(array: Array, dtype: Any) -> Array | None:
    """The array in another type, if that changes no number."""
    with np.errstate(all="ignore"):
        cast = array.astype(dtype)
        # The first comparison sees a wrapped sign, and the second a rounded integer.
        same = (cast == array) & (cast.astype(array.dtype) == array)
        # Some processors saturate, and so take 2**63 back to the largest long.
        if array.dtype.kind in "iu" and cast.dtype.kind == "f":
            same &= cast < float(np.iinfo(array.dtype).max + 1)
        return cast if np.all(same | np.isnan(array)) else None


def _longs_as_doubles(columns: dict[str, Array]) -> dict[str, Array] | None:
    longs = {name: array for name, array in columns.items() if array.dtype == np.int64}
    doubles = {name: cast for name in longs if (cast := _exactly(longs[name], np.float64)) is not None}
    return columns | doubles if longs and len(doubles) == len(longs) else None


def _common_shape(arrays: dict[str, Array], out: Array | None) -> tuple[int, ...]:
    shapes = {name: array.shape for name, array in arrays.items() if array.ndim}
    if out is not None:
        shapes["the output"] = out.shape
    distinct = set(shapes.values())
    try:
        shape = np.broadcast_shapes(*distinct) if distinct else (1,)
        if (len(shape) > 1 or len(distinct) <= 1) and (out is None or out.shape == shape):
            return shape
    except ValueError:
        pass
    listed = ", ".join(f"{name} has {shape}" for name, shape in shapes.items())
    raise unplaced("value", f"the shapes do not fit: {listed}")


def _flatten(array: Array, shape: tuple[int, ...]) -> Array:
    """One contiguous dimension, or none for a scalar."""
    if array.ndim == 0:
        return array
    return np.require(np.broadcast_to(array, shape).reshape(-1), requirements=["C", "A"])


def _run(
    program: _native.Program, columns: dict[str, Array], rows: int, out: Array | None, threads: int
) -> Array:
    if any(array.dtype not in _NATIVE_TYPES for array in columns.values()):
        return _row_by_row(program, columns, rows)
    given = {name: _for_kernel(array, rows) for name, array in columns.items()}
    if out is not None and out.ndim == 1 and program.map(given, out, threads) is not NotImplemented:
        return out
    dtype = None if out is None else _OUT_TYPES.get(out.dtype.kind)
    result: Array = program.map(given, None if dtype is None else np.empty(rows, dtype), threads)
    return result if len(result) == rows else result.repeat(rows)


def _for_kernel(array: Array, rows: int) -> object:
    if array.ndim:
        return array
    # As a Python number, a small long would be taken for an int.
    return np.full(rows, array) if array.dtype == np.int64 else array.item()


def _row_by_row(program: _native.Program, columns: dict[str, Array], rows: int) -> Array:
    cells = {name: np.broadcast_to(array, rows) for name, array in columns.items()}
    results = np.empty(rows, object)
    for row in range(rows):
        try:
            results[row] = program.call({name: column[row] for name, column in cells.items()}, "python")
        except Error as error:
            error.message, error.args = f"row {row}: {error.message}", (f"row {row}: {error}",)
            raise
    return _narrow(results)


def _narrow(results: Array) -> Array:
    """An array of numbers, if the objects allow it."""
    types = set(map(type, results))
    if types == {float, complex}:
        return results.astype(complex)
    return results.astype(types.pop()) if types in ({bool}, {int}, {float}, {complex}) else results


def _deliver(result: Array, shape: tuple[int, ...], out: Array | None) -> Array:
    if out is None:
        return result.reshape(shape)
    if result is not out:
        if result.size and not _fits(result, out.dtype):
            raise unplaced("type", f"the output, of {out.dtype}, cannot hold the results")
        out[...] = result.reshape(shape)
    return out


def _fits(result: Array, dtype: np.dtype[Any]) -> bool:
    """Floats may be rounded, and all else must be exact."""
    if dtype.kind in "iu":
        return result.dtype.kind in "biu" and _exactly(result, dtype) is not None
    if dtype.kind in "fc" and result.dtype.kind == "O":
        allowed = {bool, int, float, complex} if dtype.kind == "c" else {bool, int, float}
        return allowed.issuperset(map(type, result))
    return dtype.kind in "bfcO" and np.can_cast(result.dtype, dtype, "same_kind")
