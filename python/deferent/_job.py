"""The formulas of one call of `with_columns`, in a form that can go to other processes."""

import re
import secrets
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from . import _native
from ._errors import unplaced
from ._scope import FORMAT_VERSION, Scope, check_version, mentions

_STRING_OUTSIDE_COL = re.compile(r'(col\s*\(\s*"[^"]*")|"(?:[^"\\]|\\.)*"')


@dataclass(frozen=True)
class Job:
    scope: Scope
    formulas: dict[str, str]
    where: str | None
    types: dict[str, str]
    on_error: str
    threads: int | None
    seed: int
    key: str = field(default_factory=secrets.token_hex)

    @property
    def sources(self) -> list[str]:
        return [*self.formulas.values(), *([] if self.where is None else [self.where])]

    @property
    def drops_rows(self) -> bool:
        return self.where is not None or self.on_error == "skip"

    def may_read(self, column: str) -> bool:
        """Whether the column has to be converted. It errs towards yes."""
        is_escaped = re.search(r"[\\\"'\x00-\x1f]", column) and any("\\" in text for text in self.sources)
        return bool(is_escaped) or column in self.types or mentions(self.sources, column)

    def changes(self, columns: Collection[object]) -> list[str]:
        """The columns that do not just pass through: those that are given a type, and the formulas."""
        return [name for name in self.types if name in columns and name not in self.formulas] + [
            *self.formulas
        ]

    def bind(self, seed: int | None = None, **options: Any) -> _native.Formulas:
        """The native formulas, with further options. A seed replaces the job's own."""
        engine = self.scope.native.copy()
        engine.set_seed(self.seed if seed is None else seed)
        options |= {"types": self.types, "on_error": self.on_error, "threads": self.threads or 0}
        if self.where is not None:
            options["where"] = self.where
        return engine.formulas(list(self.formulas.items()), options)

    def check_for_partitions(self, columns: Collection[object]) -> None:
        """Raises now what would go wrong on the workers."""
        if "iteration" not in columns and self._counts_rows():
            raise unplaced(
                "name",
                "`iteration` is not available in a partitioned table, where it would restart in each "
                "partition: add a column of row numbers first",
            )
        self.scope.copy().save(self.sources)

    def _counts_rows(self) -> bool:
        for name, source in [*self.formulas.items(), (None, self.where or "")]:
            if re.search(r"\biteration\b", _STRING_OUTSIDE_COL.sub(r"\1", source)):
                return True
            if name == "iteration":
                break
        return False

    def __dask_tokenize__(self) -> str:
        """Dask names its tasks by their arguments, and cannot see into an engine."""
        return self.key

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"version": FORMAT_VERSION, "scope": self.scope.copy().save(self.sources)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state.pop("version"))
        vars(self).update(state, scope=Scope.restore(state["scope"]))


def unused_name(names: Collection[object]) -> str:
    """A name for a column of row numbers."""
    name = "__row__"
    while name in names:
        name += "_"
    return name
