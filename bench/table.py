"""CSV to CSV beside polars and DuckDB. Each engine is a process of its own, and they take turns."""

import os
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import polars as pl
from process import run

ROUNDS = 3
POLARS = """
import sys, time, polars as pl
start = time.perf_counter()
rows = pl.scan_csv(sys.argv[1]).with_columns(total=pl.col("price") * pl.col("qty"))
rows.filter(pl.col("total") > 100).sink_csv(sys.argv[2])
print(time.perf_counter() - start)
"""
DUCKDB = """
import sys, time, duckdb
duckdb.sql(f"set threads = {sys.argv[3]}; set enable_progress_bar = false")
start = time.perf_counter()
duckdb.sql(f"copy (from '{sys.argv[1]}' select *, price * qty as total where total > 100) to '{sys.argv[2]}'")
print(time.perf_counter() - start)
"""


def write_sales(path: Path, rows: int) -> None:
    random = np.random.default_rng(1)
    regions = pl.Series(["north", "south", "east", "west", "centre, old town"])
    pl.DataFrame(
        {
            "id": np.arange(rows),
            "day": np.datetime64("2020-01-01") + random.integers(0, 2000, rows),
            "region": regions.gather(random.integers(0, len(regions), rows)),
            "price": random.uniform(0.5, 100, rows).round(2),
            "qty": random.integers(1, 20, rows),
        }
    ).write_csv(path)


def commands(deferent: str, source: Path, target: Path, threads: int) -> dict[str, list[str]]:
    files = [str(source), str(target), str(threads)]
    formulas = ["-e", "total = price * qty", "--where", "total > 100"]
    return {
        "deferent": [deferent, "table", files[0], *formulas, "-o", files[1], "--threads", files[2]],
        "polars": [sys.executable, "-c", POLARS, *files],
        "duckdb": [sys.executable, "-c", DUCKDB, *files],
    }


def measure(command: list[str], threads: int) -> tuple[float, float]:
    """Seconds and peak megabytes. The peers time themselves, and so leave out their start."""
    environment = os.environ | {"POLARS_MAX_THREADS": str(threads)}
    done = run(command, environment)
    if done.status:
        sys.exit(done.errors)
    return float(done.output or done.seconds), done.megabytes


def race(deferent: str, source: Path, threads: int) -> dict[str, tuple[float, float]]:
    target = source.with_name("out.csv")
    runs: dict[str, list[tuple[float, float]]] = {}
    first = None
    for turn in range(ROUNDS):
        for engine, command in commands(deferent, source, target, threads).items():
            target.unlink(missing_ok=True)
            os.sync()
            time.sleep(0.2)
            runs.setdefault(engine, []).append(measure(command, threads))
            if turn == 0:
                result = pl.read_csv(target)
                first = result if first is None else first
                if not result.equals(first):
                    sys.exit(f"{engine} gives another table")
    return {engine: (min(own)[0], max(peak for _, peak in own)) for engine, own in runs.items()}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for rows in (10**6, 10**7):
            source = Path(folder, "sales.csv")
            write_sales(source, rows)
            for threads in (1, 2):
                results = race(sys.argv[1], source, threads)
                cells = (
                    f"{engine} {seconds:.2f} s, {peak:.0f} MB" for engine, (seconds, peak) in results.items()
                )
                print(f"{rows} rows, {threads} threads:", "; ".join(cells), flush=True)


if __name__ == "__main__":
    main()
