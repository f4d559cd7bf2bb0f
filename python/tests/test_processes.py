"""Signals and forks, each in an interpreter of its own."""

from collections.abc import Callable

import pytest

# A timer thread sends the signal, so this also shows that the GIL is released.
INTERRUPT = """
import os, signal, threading, numpy as np, pyarrow as pa, deferent
signal.signal(signal.SIGINT, signal.default_int_handler)
engine = deferent.Engine(limits=deferent.Limits(steps=10**15))
engine.eval("tree = function(f, n) n < 1 ? 0 : f(f, n - 1) + f(f, n - 1)")
engine.eval("slow = function(n) tree(tree, n)")
x = np.full(5000, 60.0)
table = pa.table(dict(x=x))
try:
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    {work}
except KeyboardInterrupt:
    print(engine.eval("slow(2) + 1"))
"""

FORK = """
import os, numpy as np, deferent
program, x = deferent.compile("2 * x"), np.ones(1 << 20)
program.map(dict(x=x), threads=2)
if os.fork() == 0:
    os._exit(int(program.map(dict(x=x), threads=2).mean()))
print(os.waitstatus_to_exitcode(os.wait()[1]))
"""


@pytest.mark.parametrize(
    "work",
    [
        'engine.eval("slow(60)")',
        'engine.compile("slow(x)").map(dict(x=x), threads=2)',
        'deferent.with_columns(table, dict(y="slow(x)"), engine=engine)',
    ],
)
def test_ctrl_c(work: str, python: Callable[[str], str]) -> None:
    assert python(INTERRUPT.format(work=work)) == "1"


def test_threads_survive_a_fork(python: Callable[[str], str]) -> None:
    assert python(FORK) == "2"
