import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest
from IPython.core.error import UsageError
from IPython.core.interactiveshell import InteractiveShell

import deferent


@pytest.fixture
def shell(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Iterator[Any]:
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    # A shell makes its own `__main__`, which would stay for the other tests.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    shell = InteractiveShell.instance()
    shell.run_line_magic("load_ext", "deferent")
    yield shell
    InteractiveShell.clear_instance()


def test_cells_share_variables(shell: Any, capsys: pytest.CaptureFixture[str]) -> None:
    shell.user_ns["rate"] = 4
    shell.run_cell("%%deferent -i rate\nperiod = 1.0 / rate\n{1,\n 2}")
    shell.run_cell("%%deferent -o period,n\nn = 3")
    assert capsys.readouterr().out == "0.25\n{1, 2}\n3\n"
    assert (shell.user_ns["period"], shell.user_ns["n"]) == (0.25, 3)


def test_languages_and_engines(shell: Any, root: Path, capsys: pytest.CaptureFixture[str]) -> None:
    shell.user_ns["own"] = deferent.Engine("mworks", allow_python=True)
    shell.run_cell(f"%%deferent --load '{root}/examples/contrast.mwel'\ngap")
    shell.run_cell("%%deferent --engine own\npy_eval('6 * 7')")
    assert capsys.readouterr().out == "250000\n42\n"
    for line in ("--bad", "-i missing", "--engine missing"):
        with pytest.raises(UsageError):
            shell.run_cell_magic("deferent", line, "1")


def test_an_error_shows_the_source_and_no_traceback(shell: Any, capsys: pytest.CaptureFixture[str]) -> None:
    assert not shell.run_cell("%%deferent\n1\nsqr(9)").success
    shown = capsys.readouterr().out
    assert "^^^" in shown and "line 3" in shown and "Traceback" not in shown
