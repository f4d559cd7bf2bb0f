"""The `%%deferent` cell magic."""

import argparse
import shlex
from typing import Any, NoReturn

from IPython.core.error import UsageError

from . import _native
from ._engine import Engine
from ._errors import Error


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(message)


def _parser() -> _Parser:
    about = (
        "Runs the cell's statements, and prints each result. Each language keeps its variables between cells."
    )
    parser = _Parser(prog="%%deferent", description=about, add_help=False)
    add = parser.add_argument
    add("--lang", help="ptolemy, mworks, spice or ftm; by default that of the loaded file, or else ptolemy")
    add("--engine", metavar="NAME", help="use this Engine of the notebook's, with its limits and grants")
    add("--load", metavar="FILE", action="append", default=[], help="first take in a file")
    add("-i", "--input", metavar="NAMES", action="append", default=[], help="take variables from Python")
    add("-o", "--output", metavar="NAMES", action="append", default=[], help="give variables to Python")
    return parser


def register(shell: Any) -> None:
    parser = _parser()
    engines: dict[str, Engine] = {}

    def deferent(line: str, cell: str) -> None:
        options = parser.parse_args(shlex.split(line))
        try:
            _run(_engine(options, engines, shell.user_ns), options, cell, shell.user_ns)
        except Error as error:
            # IPython shows this in place of a traceback, which would be all ours.
            lines = [f"{type(error).__name__}: {error}", *getattr(error, "__notes__", [])]
            vars(error)["_render_traceback_"] = lines.copy
            raise

    deferent.__doc__ = parser.format_help()
    shell.register_magic_function(deferent, "cell")


def _engine(options: argparse.Namespace, engines: dict[str, Engine], names: dict[str, Any]) -> Engine:
    if options.engine:
        engine = names.get(options.engine)
        if not isinstance(engine, Engine):
            raise UsageError(f"`{options.engine}` is not a deferent.Engine")
        if options.lang not in (None, engine.lang):
            raise UsageError(f"`{options.engine}` speaks {engine.lang}, and not {options.lang}")
        return engine
    lang = options.lang or next(filter(None, map(_native.language_of_file, options.load)), "ptolemy")
    if lang not in engines:
        engines[lang] = Engine(lang)
    return engines[lang]


def _run(engine: Engine, options: argparse.Namespace, cell: str, names: dict[str, Any]) -> None:
    for path in options.load:
        engine.load(path)
    _copy(options.input, names, engine, "the notebook")
    for line, statement in engine._snapshot().native.statements(cell):
        try:
            text = str(engine.eval(statement, form="raw"))
        except Error as error:
            error.add_note(f"in the statement on line {line + 1} of the cell")
            raise
        if text:
            print(text)
    _copy(options.output, engine, names, "the engine")


def _copy(lists: list[str], source: Any, target: Any, owner: str) -> None:
    for name in (name for listed in lists for name in listed.split(",")):
        try:
            target[name] = source[name]
        except KeyError:
            raise UsageError(f"{owner} has no variable `{name}`") from None
