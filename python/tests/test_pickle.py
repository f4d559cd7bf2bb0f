import math
import pickle
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import deferent
from deferent import Engine


def copied(program: deferent.Program) -> Any:
    """Twice, since a copy has to pickle too."""
    return pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(program))))


def test_takes_what_it_uses() -> None:
    engine = Engine()
    engine.use_units("basic")
    engine["table"] = np.array([0.1 + 0.2, 2.0])
    engine.define("gamma", math.gamma)
    engine.define("unused", lambda: 0)
    for statement in ["third = 1.0 / 3", "f = function(v) v * third", "n = 3L", "step = third * cm"]:
        engine.eval(statement)
    program = engine.compile("{a = f(gamma(x)) + table(0), b = step / cm, c = n * 2000000000}")
    engine["table"] = None
    assert copied(program)(x=4.5) == program(x=4.5)


@pytest.mark.parametrize(
    ("lang", "source"), [("ptolemy", "k * x"), ("mworks", "k * x"), ("spice", "k * x"), ("ftm", "($k * $x)")]
)
def test_each_language(lang: str, source: str) -> None:
    engine = Engine(lang)
    engine["k"] = 1.5
    assert copied(engine.compile(source))(x=2.0) == 3.0


def test_keeps_its_settings() -> None:
    engine = Engine(limits=deferent.Limits(steps=1000), seed=3)
    assert copied(engine.compile("random()"))() == engine.eval("random()")
    with pytest.raises(deferent.LimitError):
        copied(engine.compile("repeat(n, 1.0)"))(n=100_000)


@pytest.mark.parametrize(
    ("lang", "statements", "source"),
    [
        ("ptolemy", ["k = 2", "f = function(v) v * k", "k = 3"], "f(k)"),
        ("spice", ["set units=degrees"], "sin(x)"),
        ("ftm", ["const b = bpf 0 0 1 1"], "($b size)"),
    ],
)
def test_refuses_what_it_cannot_make_again(lang: str, statements: list[str], source: str) -> None:
    engine = Engine(lang)
    for statement in statements:
        engine.eval(statement)
    with pytest.raises(pickle.PicklingError, match="cannot go to another process"):
        pickle.dumps(engine.compile(source))


def test_reads_version_1() -> None:
    program = pickle.loads((Path(__file__).parent / "program-v1.pickle").read_bytes())
    assert (program.source, program(x=4.0)) == ("twice(gain) * gamma(x) * m / cm", 3600.0)


def test_refuses_a_later_version(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(deferent.Program, "__getstate__", lambda _: {"version": 2})
    with pytest.raises(pickle.UnpicklingError, match="version 2.*upgrade"):
        copied(deferent.compile("x"))
