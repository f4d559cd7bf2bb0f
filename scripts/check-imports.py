#!/usr/bin/env python3
"""Fails if the modules of one folder import one another in a circle.

A folder counts as one module, and a name that is exported again counts as its first home's. What a
`mod.rs` or `lib.rs` defines itself is open to the modules under it, and tests may import anything.
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

Module = tuple[str, ...]

ROOT = Path(__file__).resolve().parent.parent
# Modules that are recursive by nature, and so may import one another.
KNOTS: dict[str, list[Module]] = {
    # A value may be a function, whose tree holds values and built-ins, which run in a context.
    "engine/core/src": [
        ("runtime", part) for part in ["builtin", "context", "language", "scope", "session", "tree", "value"]
    ],
    # A dictionary's labels are its printed keys, and printing walks dictionaries.
    "languages/mworks/src": [("dictionary",), ("print",)],
    # A function's type is inferred from its body, and from the types of the values that it holds.
    "languages/ptolemy/src": [("infer",), ("type_of",)],
}
NOT_CODE = re.compile(r'//[^\n]*|r(#*)".*?"\1|\'"\'|"(?:\\.|[^"\\])*"', re.DOTALL)
TESTS = re.compile(r"#\[cfg\(test\)\]\s*mod \w+ \{.*", re.DOTALL)
USE = re.compile(r"\b(pub(?:\([\w ]+\))? )?use ([^;]+);")
PATH = re.compile(r"\b(?:crate|super)(?:::\w+)+")


def paths(tree: str) -> Iterator[tuple[Module, str]]:
    """The paths of a `use` tree, each with the name that it brings in."""
    prefixes: list[Module] = [()]
    for text, mark in re.findall(r"([^{},]*)([{},]|$)", tree):
        path, _, alias = text.strip().partition(" as ")
        whole = prefixes[-1] + tuple(part for part in path.split("::") if part not in ("", "self"))
        if mark == "{":
            prefixes.append(whole)
        elif path:
            yield whole, alias or whole[-1]
        if mark == "}":
            prefixes.pop()


class Crate:
    """The modules under one `src` folder."""

    def __init__(self, folder: Path) -> None:
        self.knot = KNOTS.get(folder.relative_to(ROOT).as_posix(), [])
        self.code: dict[Module, str] = {}
        for file in sorted(folder.rglob("*.rs")):
            parts = file.relative_to(folder).with_suffix("").parts
            if "tests" not in parts and "bin" not in parts:
                module = parts[:-1] if parts[-1] in ("mod", "lib", "main") else parts
                self.code[module] = TESTS.sub("", NOT_CODE.sub("", file.read_text()))
        self.names = {
            (module, name): path
            for module, code in self.code.items()
            for _, tree in USE.findall(code)
            for path, name in paths(tree)
        }

    def home(self, module: Module, path: Module) -> Module:
        """The module that defines what `path` names, as seen from `module`."""
        for part in path:
            if part in ("crate", "super"):
                module = module[:-1] if part == "super" else ()
            elif (*module, part) in self.code:
                module = (*module, part)
            elif (module, part) in self.names and self.names[module, part][0] != part:
                return self.home(module, self.names[module, part])
            else:
                break
        return module

    def imports(self, module: Module) -> set[Module]:
        code = self.code[module]
        used = [path for _, tree in USE.findall(code) for path, _ in paths(tree)]
        spelled_out = [tuple(path.split("::")) for path in PATH.findall(USE.sub("", code))]
        return {self.home(module, path) for path in used + spelled_out}

    def tied(self, module: Module) -> Module:
        """The first module of a knot stands for all of it."""
        return self.knot[0] if module in self.knot else module

    def circles(self) -> Iterator[list[Module]]:
        siblings: dict[Module, set[Module]] = {}
        for module in self.code:
            for other in self.imports(module):
                fork = next((i for i, (a, b) in enumerate(zip(module, other)) if a != b), None)
                if fork is not None:
                    importer, imported = (self.tied(path[: fork + 1]) for path in (module, other))
                    siblings.setdefault(importer, set()).update({imported} - {importer})
        while True:
            try:
                TopologicalSorter(siblings).prepare()
                return
            except CycleError as error:
                circle = error.args[1][::-1]
                siblings[circle[0]].remove(circle[1])
                yield circle


def main() -> int:
    manifests = [*ROOT.glob("*/Cargo.toml"), *ROOT.glob("*/*/Cargo.toml")]
    folders = sorted(manifest.parent / "src" for manifest in manifests)
    found = [(folder, circle) for folder in folders for circle in Crate(folder).circles()]
    for folder, circle in found:
        print(f"{folder.relative_to(ROOT)}: " + " -> ".join("::".join(module) for module in circle))
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
