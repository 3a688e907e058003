"""A question with its options, which can be sent to another process."""

from __future__ import annotations

import numbers
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from thom._formula import Formula, Input, Name, as_formula, as_names, composed, declarations, domain_of
from thom._result import Result, result_from
from thom._servers import servers
from thom._warnings import pass_on

if TYPE_CHECKING:
    from sympy import Symbol


class Options(TypedDict, total=False):
    """The keyword arguments of every question, as on the command line. None stands for the default."""

    assume: Input | None
    syntax: Literal["auto", "thom", "smtlib", "qepcad", "mathematica"] | None
    engine: Literal["auto", "cad", "covering", "vs", "hormander", "block"] | None
    projection: Literal["auto", "collins", "hong", "mccallum", "lazard"] | None
    generic: bool | None
    witness: bool | None
    digits: int | None
    order: str | Iterable[Name] | None
    timeout: float | None
    memory: int | None
    jobs: int | None
    cache: bool
    db: str | os.PathLike[str] | None


_FLAGS = ("generic", "witness", "cache")
_TYPES: dict[str, type] = {"timeout": numbers.Real, **dict.fromkeys(("memory", "jobs", "digits"), numbers.Integral)}


@dataclass(frozen=True)
class Reply:
    result: Result | None
    row: list[str] | None
    """For the cache."""
    warnings: list[str]


@dataclass(frozen=True)
class Request:
    command: str
    formula: str
    other: str
    variables: list[str]
    """The parameters of an optimum, or the unknowns."""
    settings: dict[str, Any]
    symbols: frozenset[Symbol]
    portion: tuple[int, int] = (0, 1)
    """Which part of the race to run, and of how many."""

    def answer(self) -> Result:
        reply = self.ask("answer")
        pass_on(reply.warnings)
        assert reply.result is not None
        return reply.result

    def ask(self, mode: Literal["answer", "recall", "compute"], should_stop: Callable[[], bool] | None = None) -> Reply:
        """`recall` only looks in the cache; `compute` never does, and gives a row for someone else's."""
        question = {"mode": mode, "command": self.command, "formula": self.formula, "other": self.other}
        portion = {"portion": self.portion[0], "portions": self.portion[1]}
        reply = servers.ask(_pairs(question | portion | {"variables": self.variables} | self.settings), should_stop)
        result = result_from(reply, self.command, self.symbols, self.variables) if "result" in reply else None
        return Reply(result, reply.get("row"), reply.get("warnings", []))

    def store(self, row: list[str]) -> None:
        pass_on(servers.ask(_pairs({"mode": "store", "row": row} | self.settings))["warnings"])

    def command_line_options(self) -> list[str]:
        words = []
        for name, value in self.settings.items():
            if name in _FLAGS:
                words += ["--no-cache"] * (not value) if name == "cache" else [f"--{name}"] * value
            elif value or name == "digits":
                words += [
                    "--from" if name == "syntax" else f"--{name}",
                    ",".join(value) if name == "order" else str(value),
                ]
        return words


def _pairs(values: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for name, value in values.items():
        for item in value if isinstance(value, list) else [value]:
            yield name, str(item)


def _checked(name: str, value: Any) -> Any:
    if name in _FLAGS and value in (True, False):
        return int(value)
    if name in _FLAGS or not isinstance(value, _TYPES.get(name, str)):
        raise TypeError(f"{name} cannot be {value!r}")
    checked: Any = value
    return float(checked) if name == "timeout" else min(int(checked), 2**31 - 1) if name in _TYPES else value


def request_for(
    command: str, options: Options, formula: Input, other: Input = "", variables: str | Iterable[Name] = ()
) -> Request:
    if unknown := options.keys() - Options.__optional_keys__:
        raise TypeError(f"{command}() got an unexpected keyword argument {min(unknown)!r}")
    given: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
    first, second, assumed = as_formula(formula), as_formula(other), as_formula(given.pop("assume", Formula("")))
    whole = composed("", first, second, assumed)
    conditions = [*domain_of(whole.symbols), *([composed("({})", assumed).text] if assumed.text else [])]
    database = os.fsdecode(given.pop("db", ""))
    settings: dict[str, Any] = {
        "assume": " and ".join(conditions),
        "order": list(map(str, as_names(given.pop("order", ())))),
        "db": database and os.path.abspath(database),
    }
    settings |= {name: _checked(name, value) for name, value in given.items()}
    names = list(map(str, as_names(variables)))
    return Request(command, declarations(whole) + first.text, second.text, names, settings, whole.symbols)
