"""Formulas over columns from Python, beside numba, numexpr, polars and NumPy. Each call makes a new output.

Usage: columns.py BENCH LIST ROWS THREADS, where BENCH is the built `deferent-bench`, which translates the list.
"""

import os
import re
import subprocess
import sys
import timeit
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean
from typing import Any

BENCH, LIST, ROWS, THREADS = sys.argv[1], sys.argv[2], int(float(sys.argv[3])), int(sys.argv[4])
# The engines read their threads as they load.
os.environ |= {
    name: str(THREADS) for name in ("POLARS_MAX_THREADS", "NUMBA_NUM_THREADS", "NUMEXPR_NUM_THREADS")
}
# Otherwise numba's idle threads spin through the next engine's turn.
os.environ["OMP_WAIT_POLICY"] = "passive"

import numba
import numexpr
import numpy as np
import polars as pl

import deferent

Work = Callable[[], Any]
COLUMNS = {name: np.random.default_rng(seed).uniform(0.5, 10, ROWS) for seed, name in enumerate("abc")}
NUMPY = {name: getattr(np, name) for name in dir(np) if isinstance(getattr(np, name), np.ufunc)} | {
    "where": np.where
}
LOOP = """
def loop(all_a, all_b, all_c, out):
    for row in prange(len(out)):
        a, b, c = all_a[row], all_b[row], all_c[row]
        out[row] = {}
    return out
"""


def ours(source: str, backend: str) -> Work:
    os.environ["DEFERENT_BACKEND"] = backend
    program = deferent.compile(source)
    program.map(COLUMNS)
    return lambda: program.map(COLUMNS, threads=THREADS)


def with_numba(text: str, dtype: np.dtype[Any]) -> Work:
    names = NUMPY | {"prange": numba.prange}
    exec(LOOP.format(text), names)  # noqa: S102 (numba compiles Python source)
    loop, (a, b, c) = numba.njit(parallel=THREADS > 1, error_model="numpy")(names["loop"]), COLUMNS.values()
    return lambda: loop(a, b, c, np.empty(ROWS, dtype))


def with_polars(text: str) -> Work:
    expression = eval(text, vars(pl) | {name: pl.col(name) for name in COLUMNS})
    query = pl.DataFrame(COLUMNS).lazy().select(expression)
    return lambda: query.collect(engine="streaming").to_series()


def entrants(source: str, texts: dict[str, str]) -> dict[str, Work]:
    native, code = ours(source, "native"), compile(texts["numpy"], "formula", "eval")
    return {
        "deferent": native,
        "portable": ours(source, "portable"),
        "numba": with_numba(texts["numba"], native().dtype),
        "numexpr": lambda: numexpr.evaluate(texts["numexpr"], COLUMNS),
        "polars": with_polars(texts["polars"]),
        "numpy": lambda: eval(code, NUMPY, COLUMNS),
    }


def race(works: dict[str, Work]) -> dict[str, float]:
    """Each engine's best nanoseconds for a row."""
    wanted = works["deferent"]()
    for engine, work in works.items():
        np.testing.assert_allclose(np.asarray(work()), wanted, rtol=1e-9, atol=1e-12, err_msg=engine)
    repeats, best = max(1, 200_000 // ROWS), dict.fromkeys(works, float("inf"))
    for _ in range(3 if ROWS > 10**6 else 15):
        for engine, work in works.items():
            best[engine] = min(best[engine], timeit.timeit(work, number=repeats) * 1e9 / repeats / ROWS)
    return best


def show(label: str, rows: list[dict[str, float]]) -> None:
    print(
        "".join(f"{geometric_mean(row[engine] for row in rows):10.2f}" for engine in rows[0]),
        "",
        label,
        flush=True,
    )


def main() -> None:
    lines = [line.strip() for line in Path(LIST).read_text().splitlines()]
    sources = [line for line in lines if line and not line.startswith("#")]
    dialects = ("numba", "numexpr", "polars", "numpy")
    lists = [
        subprocess.check_output([BENCH, "translate", name, LIST], text=True).splitlines() for name in dialects
    ]
    times = {}
    for source, *texts in zip(sources, *lists):
        times[source] = race(entrants(source, dict(zip(dialects, texts))))
        if len(times) == 1:
            print("".join(f"{engine:>10}" for engine in times[source]), " (nanoseconds a row)")
        show(source, [times[source]])
    arithmetic = [
        row for source, row in times.items() if not re.search(r"\w\(", source.replace("sqrt(", "("))
    ]
    if arithmetic:
        show("geometric mean of the arithmetic lines", arithmetic)
    show("geometric mean", list(times.values()))


main()
