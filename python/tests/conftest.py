import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import pytest


@pytest.fixture
def root() -> Path:
    """The checkout, for its examples and docs."""
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def python() -> Callable[[str], str]:
    """Runs code in a new interpreter, and gives what it prints."""

    def run(code: str) -> str:
        return subprocess.check_output([sys.executable, "-c", code], text=True, timeout=60).strip()

    return run
