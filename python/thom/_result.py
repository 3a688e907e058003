"""Answers."""

from __future__ import annotations

import json
import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from thom import _native

if TYPE_CHECKING:
    from sympy import Basic, Expr, Symbol


@dataclass(frozen=True, repr=False)
class Number:
    """A real algebraic number: the `index`-th real root, from 1 and rising, of the polynomial with these
    `coefficients`, the constant first."""

    text: str
    coefficients: tuple[int, ...]
    index: int
    approximation: float

    def __repr__(self) -> str:
        return self.text

    def __float__(self) -> float:
        return self.approximation

    def to_fraction(self) -> Fraction:
        """Raises ValueError if the number is irrational."""
        if len(self.coefficients) > 2:
            raise ValueError(f"{self} is irrational")
        return Fraction(-self.coefficients[0], self.coefficients[1])

    def to_sympy(self) -> Expr:
        import sympy

        return sympy.Poly(self.coefficients[::-1], sympy.Symbol("x")).real_roots()[self.index - 1]


@dataclass(frozen=True, repr=False)
class Result:
    """An answer. It prints as on the command line, and is true or false as its `verdict` is."""

    command: str
    text: str
    smtlib: str
    latex: str
    verdict: str
    """One of true, false and conditional; for an optimum attained, approached, unbounded or infeasible."""
    free_variables: tuple[str, ...]
    point: dict[str, Number | bool] | None
    """The solution, the counterexample, or where the optimum is attained."""
    bound: Number | None
    conditions: dict[str, str]
    """For an optimum with parameters, where it is "attained", "unbounded" and "infeasible"."""
    cached: bool
    seconds: float
    symbols: frozenset[Symbol]
    _sympy: str
    provisional: bool = False
    """The answer is right, but a limit ended the search for a shorter one."""
    exceptions: str | None = None
    """Of a generic answer, the condition under which it may be wrong, which may be "false"."""
    counts: dict[float, str] = field(default_factory=dict)
    """Of a count, the condition for each number of solutions that occurs, which is an int or `math.inf`."""

    def __repr__(self) -> str:
        return self.text

    def __bool__(self) -> bool:
        if self.verdict == "conditional":
            raise TypeError(f"the truth of `{self}` depends on its variables")
        return self.verdict in ("true", "attained", "approached")

    def _repr_latex_(self) -> str | None:
        is_all_in_formula = self.command == "qe" or (self.command == "solve" and self.point)
        return f"${self.latex}$" if is_all_in_formula and self.exceptions in (None, "false") else None

    def to_sympy(self) -> Basic:
        """The answer as a formula, in the symbols of the query."""
        if self.command == "count":
            raise TypeError("a count is not one formula; see `counts`")
        import sympy

        own = {sympy.Symbol(str(symbol)): symbol for symbol in self.symbols}
        formula = sympy.S(sympy.sympify(self._sympy))
        return formula.xreplace(own)


def _number(parts: dict[str, Any]) -> Number:
    approximation = float(parts["decimal"])
    if "rational" not in parts:
        return Number(parts["text"], tuple(map(int, parts["coefficients"])), parts["index"], approximation)
    value = Fraction(parts["rational"])
    return Number(parts["text"], (-value.numerator, value.denominator), 1, approximation)


def result_from(native: _native.Result, command: str, symbols: frozenset[Symbol]) -> Result:
    parts = json.loads(native.json)
    point = parts.get("point")
    if point is not None:
        point = {name: value if isinstance(value, bool) else _number(value) for name, value in point.items()}
    return Result(
        command=command,
        text=parts["answer"],
        smtlib=parts["smtlib"],
        latex=native.latex,
        verdict=parts["verdict"],
        free_variables=tuple(parts["free_variables"]),
        point=point,
        bound=_number(parts["bound"]) if "bound" in parts else None,
        conditions={name: parts[name] for name in ("attained", "unbounded", "infeasible") if name in parts},
        cached=parts["cached"],
        seconds=parts["seconds"],
        symbols=symbols,
        _sympy=native.sympy,
        provisional=parts.get("provisional", False),
        exceptions=parts.get("except"),
        counts={
            math.inf if case["solutions"] == "infinite" else case["solutions"]: case["answer"]
            for case in parts.get("counts", ())
        },
    )
