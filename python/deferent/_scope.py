"""An engine's variables with a record of their origins, from which another process can make them again."""

import pickle
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self, TypeAlias

from . import _native
from ._errors import Error
from ._settings import Settings

FORMAT_VERSION = 1

Step: TypeAlias = tuple[Any, ...]
"""The name of a method of the native engine, and its arguments."""

_ASSIGNMENT = re.compile(r"\s*(\w+)\s*=(?!=)")
_SPICE_STATE = re.compile(r"\b(define|set|setplot|setscale|settype)\b", re.IGNORECASE)


def mentions(texts: Iterable[str], name: str) -> bool:
    """Whether one of the texts may use the name. It errs towards yes."""
    word = re.compile(rf"(?<![^\W\d]){re.escape(name)}(?!\w)", re.IGNORECASE)
    return any(word.search(text) for text in texts)


@dataclass
class Scope:
    """A native engine, and what it cannot tell about itself."""

    settings: Settings
    native: _native.Engine
    units: tuple[str, ...] = ()
    functions: dict[str, Step] = field(default_factory=dict)
    # In the order of their last change, each with the step that made it, if one did.
    origins: dict[str, Step | None] = field(default_factory=dict)
    # What the engine has done that no steps can repeat.
    obstacle: str | None = None

    def copy(self) -> Self:
        return replace(
            self, native=self.native.copy(), functions=dict(self.functions), origins=dict(self.origins)
        )

    def note(self, name: str, origin: Step | None = None) -> None:
        """Records that a variable has changed."""
        self.origins.pop(name, None)
        self.origins[name] = origin

    def note_statement(self, source: str) -> None:
        """Records that a statement has run."""
        if self.settings.lang == "ptolemy" and (assignment := _ASSIGNMENT.match(source)):
            self.note(assignment[1], ("eval", source, "raw"))
        elif self.settings.lang == "spice" and (command := _SPICE_STATE.search(source)):
            self.obstacle = f"has run the command `{command[0]}`"

    def use_units(self, system: str) -> None:
        self.native.use_units(system)
        self.units += (system,)
        alone = _native.Engine("ptolemy")
        alone.use_units(system)
        for name in alone.names():
            self.note(name, ("use_units", system))

    def define(self, name: str, fewest: int, most: int, function: Callable[..., object], form: Any) -> None:
        self.native.define(name, fewest, most, function, form)
        self.functions[name] = ("define", name, fewest, most, function, form)

    def save(self, sources: Sequence[str]) -> dict[str, Any]:
        """The settings, and the steps that make what these expressions use, as plain data."""
        if self.obstacle:
            raise _refusal(f"its engine {self.obstacle}")
        texts = list(sources)
        variables = self._variables_for(texts)
        steps: list[Step] = [("use_units", system) for system in self.units]
        steps += [step for name, step in self.functions.items() if _may_use(texts, name)]
        trial = self.settings.start()
        _perform(trial, steps)
        for name, step in variables.items():
            if not self._is_made_by(trial, name, step):
                raise _refusal(f"the variable `{name}` has no Python form, and cannot be made again")
            steps.append(step)
        return {"settings": asdict(self.settings), "steps": steps}

    @classmethod
    def restore(cls, saved: dict[str, Any]) -> Self:
        """The reverse of `save`."""
        settings = Settings(**saved["settings"])
        scope = cls(settings, settings.start())
        for method, *arguments in saved["steps"]:
            if method in ("use_units", "define"):
                getattr(scope, method)(*arguments)
            elif method == "set":
                scope.native.set(*arguments)
                scope.note(arguments[0])
            else:
                scope.native.eval(*arguments)
                scope.note_statement(arguments[0])
        return scope

    def _variables_for(self, texts: list[str]) -> dict[str, Step]:
        """A step for each variable that the texts use, oldest first. The statements among them join the texts."""
        age = {name: position for position, name in enumerate(self.origins)}
        steps = {}
        for name in sorted(self.native.names(), key=lambda name: age.get(name, -1), reverse=True):
            origin = self.origins.get(name)
            if _may_use(texts, name) and not (origin and origin[0] == "use_units"):
                steps[name] = self._step_for(name)
                if steps[name][0] == "eval":
                    texts.append(steps[name][1])
        return dict(reversed(steps.items()))

    def _step_for(self, name: str) -> Step:
        """Printed text loses digits, so a function or a quantity travels as the statement that made it."""
        step = ("set", name, self.native.get(name, "numpy"))
        if not _holds_native(step[2]) and self._is_made_by(self.settings.start(), name, step):
            return step
        return self.origins.get(name) or ("set", name, None)

    def _is_made_by(self, trial: _native.Engine, name: str, step: Step) -> bool:
        try:
            _perform(trial, [step])
            made, own = trial.get(name, "raw"), self.native.get(name, "raw")
            return (made.type_name, str(made)) == (own.type_name, str(own))
        except (Error, KeyError, TypeError):
            return False


def _holds_native(value: object) -> bool:
    if isinstance(value, dict | list):
        return any(map(_holds_native, value.values() if isinstance(value, dict) else value))
    return isinstance(value, _native.Value)


def _may_use(texts: Sequence[str], name: str) -> bool:
    # `eval` can put a name together.
    return mentions(texts, name) or mentions(texts, "eval")


def _perform(native: _native.Engine, steps: Iterable[Step]) -> None:
    for method, *arguments in steps:
        getattr(native, method)(*arguments)


def _refusal(reason: str) -> pickle.PicklingError:
    return pickle.PicklingError(
        f"the expression cannot go to another process: {reason}. "
        "Give a new Engine the values that it needs, or pass them as inputs"
    )


def check_version(version: int) -> None:
    """Refuses a pickle from a later release."""
    if version != FORMAT_VERSION:
        raise pickle.UnpicklingError(
            f"this pickle has format version {version}, and deferent {_native.__version__} "
            f"reads version {FORMAT_VERSION}: upgrade deferent"
        )
