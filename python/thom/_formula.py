"""Formulas from text and from SymPy, with the quantifiers and predicates that SymPy lacks."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Union

from thom._sympy import has_pi, quoted, written
from thom._warnings import pass_on
from thom.errors import InputError

if TYPE_CHECKING:
    from sympy import Basic, Symbol

Input = Union[str, bool, float, Fraction, "Combinable", "Basic", Sequence["Input"]]
Name = Union[str, "Symbol"]

_SIGNS = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<=", "nonzero": "!="}
_ALREADY_DECIDED = (
    "this formula was already {} before thom saw it. Python's == and != compare how two expressions are written: "
    "for an equation use sympy.Eq(left, right), and for its denial sympy.Ne"
)


class Combinable:
    """What stands for a formula, and so combines by & | ~ >>."""

    def _as_formula(self) -> Formula:
        raise NotImplementedError

    def __and__(self, other: Input) -> Formula:
        return composed("({}) and ({})", self, other)

    def __or__(self, other: Input) -> Formula:
        return composed("({}) or ({})", self, other)

    def __rshift__(self, other: Input) -> Formula:
        return composed("({}) -> ({})", self, other)

    def __rrshift__(self, other: Input) -> Formula:
        return composed("({}) -> ({})", other, self)

    def __invert__(self) -> Formula:
        return composed("not ({})", self)

    __rand__ = __and__
    __ror__ = __or__


@dataclass(frozen=True)
class Formula(Combinable):
    """Text in the formula language, with the SymPy symbols that are free in it. Combine with & | ~ >>."""

    text: str
    symbols: frozenset[Symbol] = frozenset()
    _has_pi: bool = False

    def __str__(self) -> str:
        return self.text

    def _as_formula(self) -> Formula:
        return self


def exists(variables: Name | Iterable[Name], body: Input) -> Formula:
    """The formula that some values of the variables satisfy the body."""
    return _quantified("exists", "and", variables, body)


def forall(variables: Name | Iterable[Name], body: Input) -> Formula:
    """The formula that all values of the variables satisfy the body."""
    return _quantified("forall", "->", variables, body)


def hurwitz(subject: Input, variable: Name | None = None) -> Formula:
    """The formula that all eigenvalues of a matrix, or all roots in the variable, have negative real part."""
    return _predicate("hurwitz", subject, variable)


def schur(subject: Input, variable: Name | None = None) -> Formula:
    """The formula that all eigenvalues of a matrix, or all roots in the variable, lie inside the unit circle."""
    return _predicate("schur", subject, variable)


def posdef(matrix: Input) -> Formula:
    """The formula that the matrix is positive definite."""
    return _predicate("posdef", matrix, None)


def possemidef(matrix: Input) -> Formula:
    """The formula that the matrix is positive semidefinite."""
    return _predicate("possemidef", matrix, None)


def as_formula(value: Input) -> Formula:
    """A list stands for the conjunction of its members. Terms are taken too."""
    if isinstance(value, Combinable):
        return value._as_formula()
    if isinstance(value, str):
        return Formula(value)
    if isinstance(value, bool) or type(value).__name__ in ("BooleanTrue", "BooleanFalse"):
        pass_on([_ALREADY_DECIDED.format(value)])
        return Formula(str(value).lower())
    if isinstance(value, int | float | Fraction):
        if value != value or abs(value) == float("inf"):
            raise InputError(f"{value} is not a real number")
        return Formula(f"({value})")
    if isinstance(value, list | tuple | set | frozenset) or type(value).__name__ == "Tuple":
        members: list[Any] = list(value)
        return composed(" and ".join(["({})"] * len(members)) or "true", *members)
    if not hasattr(value, "free_symbols"):
        raise TypeError(f"expected text or a SymPy formula, not {type(value).__name__}")
    expression: Any = value
    return Formula(written(expression), distinct(expression.free_symbols), has_pi(expression))


def composed(pattern: str, *values: Input) -> Formula:
    parts = [as_formula(value) for value in values]
    texts = (part.text + "\n" if "#" in part.text else part.text for part in parts)  # a comment ends with its line
    symbols = distinct(symbol for part in parts for symbol in part.symbols)
    return Formula(pattern.format(*texts), symbols, any(part._has_pi for part in parts))


def declarations(whole: Formula) -> str:
    """What must stand before the input of a question that is made of all these parts."""
    if whole._has_pi and {"pi", "π"} & set(map(str, whole.symbols)):
        raise InputError("a symbol cannot be called pi beside that number, or beside an angle")
    return "constant pi; " if whole._has_pi else ""


def as_names(variables: Name | Iterable[Name]) -> list[Name]:
    if isinstance(variables, str):
        return re.findall(r"(?:\[[^\]]*\]|[^\s,])+", variables)  # a name such as x[1,2] stays whole
    is_one = getattr(variables, "is_symbol", False) or not (
        isinstance(variables, Iterable) or hasattr(variables, "shape")
    )
    return [variables] if is_one else list(variables)


def distinct(symbols: Iterable[Symbol]) -> frozenset[Symbol]:
    """thom knows a variable by its name alone."""
    by_name: dict[str, Symbol] = {}
    for symbol in symbols:
        if by_name.setdefault(str(symbol), symbol) != symbol:
            raise InputError(f"two different symbols are called {symbol}")
    return frozenset(by_name.values())


def domain_of(symbols: Iterable[Symbol]) -> list[str]:
    """What SymPy has been told of the symbols' signs, and has relied on in building their expressions."""
    labels = {symbol.base.label for symbol in symbols if symbol.is_Indexed}
    conditions = []
    for symbol in sorted(set(symbols) - labels, key=str):
        relations = [relation for word, relation in _SIGNS.items() if getattr(symbol, f"is_{word}")]
        if relations:
            conditions.append(f"{quoted(symbol)} {'=' if symbol.is_zero else relations[0]} 0")
    return conditions


def _quantified(quantifier: str, connective: str, variables: Name | Iterable[Name], body: Input) -> Formula:
    inner, names = composed("({})", body), as_names(variables)
    if not names:
        return as_formula(body)
    symbols = distinct([*inner.symbols, *(name for name in names if not isinstance(name, str))])
    bound = {symbol for symbol in symbols if str(symbol) in map(str, names)}
    guards = "".join(f"{condition} {connective} " for condition in domain_of(bound))
    return Formula(f"{quantifier} {', '.join(map(quoted, names))}. {guards}{inner}", symbols - bound, inner._has_pi)


def _array(value: Input) -> Formula:
    if not isinstance(value, list | tuple):
        return as_formula(value)
    return composed("[" + ", ".join(["{}"] * len(value)) + "]", *map(_array, value))


def _predicate(name: str, subject: Input, variable: Name | None) -> Formula:
    inner = _array(subject)
    if variable is None:
        return composed(name + "({})", inner)
    whole = composed(name + "({}, {})", inner, quoted(variable))
    return Formula(whole.text, frozenset(x for x in whole.symbols if str(x) != str(variable)), whole._has_pi)
