"""The time and the memory of a whole process."""

import json
import subprocess
import sys
from collections.abc import Mapping, Sequence
from typing import NamedTuple

# A child inherits its parent's peak of memory, so a small process stands between.
_BETWEEN = """
import json, resource, subprocess, sys, time
start = time.perf_counter()
done = subprocess.run(sys.argv[1:], capture_output=True, text=True)
seconds, peak = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
print(json.dumps([seconds, peak, done.returncode, done.stdout[:200], done.stderr[:200]]))
"""


class Run(NamedTuple):
    """`output` and `errors` are the starts of the two streams."""

    seconds: float
    megabytes: float
    status: int
    output: str
    errors: str


def run(command: Sequence[str], environment: Mapping[str, str] | None = None) -> Run:
    between = [sys.executable, "-c", _BETWEEN, *command]
    return Run(*json.loads(subprocess.check_output(between, env=environment)))
