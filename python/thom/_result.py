"""Answers."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from thom._formula import Combinable, Formula, Input, Name, composed
from thom._sympy import parsed, quoted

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

    _sympy_ = to_sympy

    def _as_term(self) -> str:
        return f"root({self.index}, {' + '.join(f'({c})*x^{k}' for k, c in enumerate(self.coefficients))}, x)"


class Point(dict[str, Number | bool]):
    """The value of each variable, by its name or its symbol."""

    def __getitem__(self, variable: Name) -> Number | bool:
        return super().__getitem__(str(variable))

    def __contains__(self, variable: object) -> bool:
        return super().__contains__(str(variable))

    def get(self, variable: Name, default: Any = None) -> Any:
        return super().get(str(variable), default)


@dataclass(frozen=True, repr=False)
class Result(Combinable):
    """An answer. It prints as on the command line, and is true or false as its `verdict` is.

    That of qe() or reduce() also stands for a formula, and combines by & | ~ >>.
    """

    command: str
    text: str
    smtlib: str
    latex: str
    verdict: str
    """One of true, false and conditional; for an optimum attained, approached, unbounded or infeasible."""
    free_variables: tuple[str, ...]
    point: Point | None
    """The solution, the counterexample, or where the optimum is attained."""
    bound: Number | None
    conditions: dict[str, str]
    """For an optimum with parameters, where it is "attained", "unbounded" and "infeasible"; with `witness`, also its
    "value" and the place it is "at"."""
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
    _unknowns: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return self.text

    def __bool__(self) -> bool:
        if self.verdict == "conditional":
            raise TypeError(f"the truth of `{self}` depends on its variables")
        return self.verdict in ("true", "attained", "approached")

    def _repr_latex_(self) -> str | None:
        is_all_in_formula = self.command in ("qe", "reduce") or (self.command == "solve" and self.point)
        return f"${self.latex}$" if is_all_in_formula and self.exceptions in (None, "false") else None

    def to_sympy(self) -> Basic:
        """The answer as a formula, in the symbols of the query."""
        if self.command == "count":
            raise TypeError("a count is not one formula; see `counts`")
        return parsed(self._sympy, self.symbols)

    def subs(
        self,
        values: Mapping[Name, Input | Number] | Iterable[tuple[Name, Input | Number]] | Name = (),
        value: Input | Number | None = None,
        /,
        **named: Input | Number,
    ) -> Result:
        """The answer with these numbers or terms in place of its variables, all at once, and simplified again."""
        from thom._request import request_for

        pairs: Any = values if value is None else [(values, value)]
        terms = {str(name): term for name, term in dict(pairs).items()} | named
        if not terms:
            return self
        body = self._as_formula()
        body = Formula(body.text, frozenset(x for x in body.symbols if str(x) not in terms), body._has_pi)
        arguments = [term._as_term() if isinstance(term, Number) else term for term in terms.values()]
        head = composed("{}", f'let "answer at"({", ".join(map(quoted, terms))}) =')
        whole = composed('{} {}; "answer at"(' + ", ".join(["{}"] * len(terms)) + ")", head, body, *arguments)
        left = [
            name for name in self._unknowns or self.free_variables if name not in terms and _occurs(name, self.text)
        ]
        return request_for(
            self.command if left else "qe", {}, whole, "", left if self.command == "reduce" else ()
        ).answer()

    def _as_formula(self) -> Formula:
        if self.command not in ("qe", "reduce"):
            raise TypeError(f"the result of {self.command} is not a formula")
        if self.exceptions not in (None, "false"):
            raise TypeError("a generic answer may be wrong at its exceptions; use its to_sympy() if that is meant")
        return Formula(self.text, self.symbols, _occurs("pi", self.text) and "pi" not in self.free_variables)


def _occurs(name: str, text: str) -> bool:
    """Whether the name is a whole word of the text. The cosine of an angle is no variable when it is read back."""
    words = re.findall(r'"(?:[^"]|"")*"|[^\W\d][\w\']*(?:\[[^\]]*\])?', text)
    return name in words or quoted(name) in words


def _number(parts: dict[str, Any]) -> Number:
    approximation = float(parts["decimal"])
    if "rational" not in parts:
        return Number(parts["text"], tuple(map(int, parts["coefficients"])), parts["index"], approximation)
    value = Fraction(parts["rational"])
    return Number(parts["text"], (-value.numerator, value.denominator), 1, approximation)


def result_from(reply: dict[str, Any], command: str, symbols: frozenset[Symbol], unknowns: list[str]) -> Result:
    parts = reply["result"]
    point = parts.get("point")
    if point is not None:
        point = Point({name: value if isinstance(value, bool) else _number(value) for name, value in point.items()})
    return Result(
        command=command,
        text=parts["answer"],
        smtlib=parts["smtlib"],
        latex=reply["latex"],
        verdict=parts["verdict"],
        free_variables=tuple(parts["free_variables"]),
        point=point,
        bound=_number(parts["bound"]) if "bound" in parts else None,
        conditions={
            name: parts[name] for name in ("attained", "unbounded", "infeasible", "value", "at") if name in parts
        },
        cached=parts["cached"],
        seconds=parts["seconds"],
        symbols=symbols,
        _sympy=reply["sympy"],
        provisional=parts.get("provisional", False),
        exceptions=parts.get("except"),
        counts={
            math.inf if case["solutions"] == "infinite" else case["solutions"]: case["answer"]
            for case in parts.get("counts", ())
        },
        _unknowns=tuple(unknowns),
    )
