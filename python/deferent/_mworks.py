"""MWorks' `py_eval` and `py_call`, in the running interpreter."""

import os
import sys
from pathlib import Path
from typing import Any


class Interpreter:
    """One engine's Python names. Each of the experiment's files runs in them once, before the first call."""

    def __init__(self) -> None:
        self._names: dict[str, Any] = {"__name__": "__main__"}
        self._files_run: set[str] = set()

    def __call__(self, code: str, arguments: list[Any] | None, files: list[str]) -> object:
        for path in files:
            if path not in self._files_run:
                self._run_file(path)
                self._files_run.add(path)
        value = eval(compile(code.strip(), "<expression>", "eval"), self._names)
        return value if arguments is None else value(*arguments)

    def _run_file(self, path: str) -> None:
        # The file may import its neighbours, also later on, but they must not hide the host's modules.
        folder = os.path.dirname(os.path.abspath(path))
        if folder not in sys.path:
            sys.path.append(folder)
        try:
            exec(compile(Path(path).read_bytes(), path, "exec"), self._names)  # noqa: S102 (running it is the job)
        except Exception as error:
            # The engine goes on after any other exception, and a broken file has to stop it.
            raise SyntaxError(f"{path} failed: {type(error).__name__}: {error}") from error
