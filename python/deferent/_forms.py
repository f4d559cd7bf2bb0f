"""Chooses how results come back."""

import sys
from collections.abc import Iterable


def holds_numpy(values: Iterable[object]) -> bool:
    """Whether any of the values is a NumPy array, or holds one in a dict or at the head of a list."""
    numpy = sys.modules.get("numpy")
    return numpy is not None and any(_is_or_holds(value, numpy.ndarray, 8) for value in values)


def _is_or_holds(value: object, wanted: type, depth: int) -> bool:
    if depth and isinstance(value, dict | list | tuple):
        items = value.values() if isinstance(value, dict) else value[:1]
        return any(_is_or_holds(item, wanted, depth - 1) for item in items)
    return isinstance(value, wanted)
