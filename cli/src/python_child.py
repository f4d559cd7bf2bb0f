"""Answers requests for py_eval and py_call, one line of JSON each. python.rs is the other end."""

import json
import numbers
import os
import sys
from collections.abc import Mapping, Sequence
from typing import Any

# A reply nests three levels for each of a dictionary's, and its reader takes 128.
DEEPEST = 40


def decode(data: Any) -> Any:
    if isinstance(data, dict) and "float" in data:
        return float(data["float"])
    if isinstance(data, dict):
        return {decode(key): decode(value) for key, value in data["dict"]}
    if isinstance(data, list):
        return [decode(item) for item in data]
    return data.encode() if isinstance(data, str) and "\0" in data else data


def encode(value: Any, depth: int = 0) -> Any:
    if depth > DEEPEST:
        raise ValueError("the result is nested too deeply")
    if type(value).__module__ == "numpy":
        value = value.tolist()
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, (str, bytes)):
        return (value.encode() if isinstance(value, str) else value).decode(errors="replace")
    if isinstance(value, numbers.Integral):
        if not -(2**63) <= int(value) < 2**63:
            raise OverflowError("the result does not fit 64 bits")
        return int(value)
    if isinstance(value, float):
        return {"float": repr(value)}
    if isinstance(value, Mapping):
        return {"dict": [[encode(part, depth + 1) for part in entry] for entry in value.items()]}
    if isinstance(value, Sequence):
        return [encode(item, depth + 1) for item in value]
    raise TypeError(f"a {type(value).__name__} has no MWorks form")


def describe(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}".encode(errors="replace").decode()


def run_file(path: str, names: dict[str, Any]) -> None:
    sys.path.insert(0, os.path.dirname(os.path.abspath(path)))
    with open(path, "rb") as file:
        exec(compile(file.read(), path, "exec"), names)  # noqa: S102 (running it is the job)


def answer(request: dict[str, Any], names: dict[str, Any], files_run: set[str]) -> dict[str, Any]:
    try:
        for path in request["files"]:
            if path not in files_run:
                run_file(path, names)
                files_run.add(path)
        code = compile(request["code"].strip(), "<expression>", "eval")
    except BaseException as error:  # noqa: BLE001 (even SystemExit is an answer)
        return {"fatal": describe(error)}
    try:
        value = eval(code, names)
        if request["arguments"] is not None:
            value = value(*decode(request["arguments"]))
        return {"value": encode(value)}
    except BaseException as error:  # noqa: BLE001 (even SystemExit is an answer)
        return {"exception": describe(error)}


def main() -> None:
    # The user's code may read and print, so the requests and replies move to streams of their own.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    names: dict[str, Any] = {"__name__": "__main__"}
    files_run: set[str] = set()
    for line in requests:
        reply = answer(json.loads(line), names, files_run)
        sys.stdout.flush()
        print(json.dumps(reply), file=replies, flush=True)


main()
