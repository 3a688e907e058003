"""A question with its options, which can be sent to another process."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from thom import _native
from thom._formula import Formula, Input, Name, as_formula, as_names, distinct, domain_of
from thom._result import Result, result_from
from thom._tasks import tasks

if TYPE_CHECKING:
    from sympy import Symbol


class Options(TypedDict, total=False):
    """The keyword arguments of every question, as on the command line. None stands for the default."""

    assume: Input | None
    syntax: Literal["auto", "thom", "smtlib", "qepcad"] | None
    engine: Literal["auto", "cad", "covering", "vs", "hormander", "block"] | None
    projection: Literal["auto", "collins", "hong", "mccallum", "lazard"] | None
    generic: bool | None
    order: str | Iterable[Name] | None
    timeout: float | None
    memory: int | None
    jobs: int | None
    cache: bool
    db: str | os.PathLike[str] | None


@dataclass(frozen=True)
class Reply:
    result: Result | None
    row: _native.Row | None
    warnings: list[str]


@dataclass(frozen=True)
class Request:
    command: str
    formula: str
    other: str
    variables: list[str]
    """The parameters of an optimum, or the unknowns of a count."""
    settings: dict[str, Any]
    database: bytes
    symbols: frozenset[Symbol]
    portion: tuple[int, int] = (0, 1)
    """Which part of the race to run, and of how many."""

    def native_options(self) -> _native.Options:
        options = _native.Options()
        for name, value in self.settings.items():
            try:
                setattr(options, name, value)
            except TypeError:
                raise TypeError(f"{name} cannot be {value!r}") from None
        return options

    def ask(self, mode: _native.Mode, should_stop: Callable[[], bool] | None = None) -> Reply:
        def start() -> _native.Task:
            question = self.command, self.formula, self.other, self.variables
            return _native.ask(*question, self.native_options(), self.portion, mode, self.database)

        reply = tasks.run(start, should_stop).reply()
        result = None if reply.result is None else result_from(reply.result, self.command, self.symbols)
        return Reply(result, reply.row, reply.warnings)


def request_for(
    command: str, options: Options, formula: Input, other: Input = "", variables: str | Iterable[Name] = ()
) -> Request:
    if unknown := options.keys() - Options.__optional_keys__:
        raise TypeError(f"{command}() got an unexpected keyword argument {min(unknown)!r}")
    settings: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
    first, second = as_formula(formula), as_formula(other)
    assumed = as_formula(settings.get("assume", Formula("")))
    symbols = distinct(first.symbols | second.symbols | assumed.symbols)
    settings["assume"] = " and ".join([*domain_of(symbols), *([f"({assumed})"] if assumed.text else [])])
    settings["order"] = list(map(str, as_names(settings.get("order", ()))))
    database = _native.database_path(os.fsencode(settings.pop("db", "")))
    names = list(map(str, as_names(variables)))
    return Request(command, first.text, second.text, names, settings, database and os.path.abspath(database), symbols)
