"""Fills the fuzzers' corpora from the recorded cases and the examples."""

import json
import struct
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).parent.parent
CASES = ROOT / "cli/tests/cases"
LANGUAGES = ("ptolemy", "mworks", "spice", "ftm")
FILES = {
    "moml": [*CASES.glob("models/own/*.xml"), *ROOT.glob("examples/*.xml")],
    "patch": [*ROOT.glob("docs/examples/*.maxpat")],
    "rawfile": [*CASES.glob("spice/**/*.raw")],
}
TABLES = (b"a,b\n1,2.5\n", b'\xef\xbb\xbfTitle\r\n\r\na;b\r\n1,5;"x\ny"\r\n', "a\tb\n1\t2\n".encode("utf-16"))
EXPERIMENT = b"""%define twice(x) 2 * x
var gain = twice(3) (persistent = true)
selection trial (values = 1:4; selection = sequential; n_samples = 4)
group G { var list = [1, {'a': gain}] }
protocol P { if (gain > 1) { report ('$gain') } }
"""
NUMERIC = ("x * y + n", "x > y ? sqrt(x) : n % 3", "pow(x, 2.5) / max(y, n)", "($x / (abs $n))", "x ^ y")


def write(target: str, inputs: Iterable[bytes]) -> None:
    folder = ROOT / "fuzz/corpus" / target
    folder.mkdir(parents=True, exist_ok=True)
    for number, data in enumerate(inputs):
        (folder / f"seed-{number}").write_bytes(data[:8192])


def scripts(language: str) -> list[bytes]:
    lines = [line for file in (CASES / language).glob("*.jsonl") for line in file.read_text().splitlines()]
    return ["\n".join(step["expr"] for step in json.loads(line)["steps"]).encode() for line in lines]


def main() -> None:
    row, numeric = struct.pack("<ddq", 2.5, -0.75, 7), []
    for number, language in enumerate(LANGUAGES):
        write(language, scripts(language))
        short = [script for script in scripts(language) if len(script) < 24 and b"\n" not in script]
        mixed = [script.replace(b"2", b"$x" if language == "ftm" else b"x") for script in short]
        numeric += [bytes([number]) + row + text for text in mixed + [text.encode() for text in NUMERIC]]
    write("kernel", numeric)
    write("table", TABLES)
    write("mwel", [EXPERIMENT])
    for target, files in FILES.items():
        write(target, (file.read_bytes() for file in files))


main()
