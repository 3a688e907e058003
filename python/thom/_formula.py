"""SymPy expressions as text in the formula language, and the quantifiers that SymPy lacks."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Union

from thom._result import Result
from thom._warnings import pass_on
from thom.errors import InputError

if TYPE_CHECKING:
    from sympy import Basic, Symbol

Input = Union[str, bool, "Formula", Result, "Basic"]
Name = Union[str, "Symbol"]

_OPERATORS = {"Add": " + ", "Mul": "*", "And": " and ", "Or": " or "}
_FUNCTIONS = {"Abs": "abs", "Min": "min", "Max": "max"}
_SIGNS = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<=", "nonzero": "!="}
_ALREADY_DECIDED = (
    "this formula was already {} before thom saw it. Python's == and != compare how two expressions are written: "
    "for an equation use sympy.Eq(left, right), and for its denial sympy.Ne"
)


@dataclass(frozen=True)
class Formula:
    """Text in the formula language, with the SymPy symbols that are free in it. Combine with & | ~ >>."""

    text: str
    symbols: frozenset[Symbol] = frozenset()

    def __str__(self) -> str:
        return self.text

    def __and__(self, other: Input) -> Formula:
        return _joined(self, "and", other)

    def __or__(self, other: Input) -> Formula:
        return _joined(self, "or", other)

    def __rshift__(self, other: Input) -> Formula:
        return _joined(self, "->", other)

    def __rrshift__(self, other: Input) -> Formula:
        return _joined(other, "->", self)

    def __invert__(self) -> Formula:
        return Formula(f"not ({self})", self.symbols)

    __rand__ = __and__
    __ror__ = __or__


def exists(variables: Name | Iterable[Name], body: Input) -> Formula:
    """The formula that some values of the variables satisfy the body."""
    return _quantified("exists", "and", variables, body)


def forall(variables: Name | Iterable[Name], body: Input) -> Formula:
    """The formula that all values of the variables satisfy the body."""
    return _quantified("forall", "->", variables, body)


def as_formula(value: Input) -> Formula:
    if isinstance(value, Formula):
        return value
    if isinstance(value, str):
        return Formula(value)
    if isinstance(value, bool) or type(value).__name__ in ("BooleanTrue", "BooleanFalse"):
        pass_on([_ALREADY_DECIDED.format(value)])
        return Formula(str(value).lower())
    if isinstance(value, Result):
        if value.command != "qe":
            raise TypeError(f"the result of {value.command} is not a formula")
        if value.exceptions not in (None, "false"):
            raise TypeError("a generic answer may be wrong at its exceptions; use its to_sympy() if that is meant")
        return Formula(value.text, value.symbols)
    if not hasattr(value, "free_symbols"):
        raise TypeError(f"expected text or a SymPy formula, not {type(value).__name__}")
    return Formula(_written(value), distinct(value.free_symbols))


def as_names(variables: Name | Iterable[Name]) -> list[Name]:
    if isinstance(variables, str):
        return re.findall(r"(?:\[[^\]]*\]|[^\s,])+", variables)  # a name such as x[1,2] stays whole
    return list(variables) if isinstance(variables, Iterable) else [variables]


def distinct(symbols: Iterable[Symbol]) -> frozenset[Symbol]:
    """thom knows a variable by its name alone."""
    by_name: dict[str, Symbol] = {}
    for symbol in symbols:
        if by_name.setdefault(str(symbol), symbol) != symbol:
            raise InputError(f"two different symbols are called {symbol}")
    return frozenset(by_name.values())


def domain_of(symbols: Iterable[Symbol]) -> list[str]:
    """What SymPy has been told of the symbols' signs, and has relied on in building their expressions."""
    conditions = []
    for symbol in sorted(symbols, key=str):
        relations = [relation for word, relation in _SIGNS.items() if getattr(symbol, f"is_{word}")]
        if relations:
            conditions.append(f"{_quoted(symbol)} {'=' if symbol.is_zero else relations[0]} 0")
    return conditions


def _joined(left: Input, connective: str, right: Input) -> Formula:
    first, second = as_formula(left), as_formula(right)
    return Formula(f"({first}) {connective} ({second})", distinct(first.symbols | second.symbols))


def _quantified(quantifier: str, connective: str, variables: Name | Iterable[Name], body: Input) -> Formula:
    inner, names = as_formula(body), as_names(variables)
    if not names:
        return inner
    symbols = distinct([*inner.symbols, *(name for name in names if not isinstance(name, str))])
    bound = {symbol for symbol in symbols if str(symbol) in map(str, names)}
    guards = "".join(f"{condition} {connective} " for condition in domain_of(bound))
    return Formula(f"{quantifier} {', '.join(map(_quoted, names))}. {guards}({inner})", symbols - bound)


def _quoted(name: Name) -> str:
    text = str(name)
    return text if re.fullmatch(r"[A-Za-z](_?[0-9]+)?", text) else '"' + text.replace('"', '""') + '"'


def _power(base: str, exponent: Any) -> str:
    if not exponent.is_Rational or exponent.q & (exponent.q - 1):
        raise InputError(f"the exponent {exponent} is not a whole number over a power of two")
    for _ in range(exponent.q.bit_length() - 1):
        base = f"sqrt({base})"
    return f"{base}^{exponent.p}" if exponent.p >= 0 else f"{base}^({exponent.p})"


def _written(node: Any) -> str:
    """Everything but a name or a natural number comes in brackets."""
    kind = type(node).__name__
    if node.is_Symbol:
        if node.is_rational or node.is_irrational or node.is_real is False:
            raise InputError(f"{node} is not a plain real variable")
        return _quoted(node)
    if node.is_Rational or node.is_Float:
        return str(node) if str(node).isdigit() else f"({node})"
    if kind in ("BooleanTrue", "BooleanFalse"):
        return str(node).lower()
    if node.is_Pow:
        return f"({_power(_written(node.base), node.exp)})"
    if kind in ("Xor", "ITE", "Equivalent"):
        return _written(node.to_nnf(simplify=False))
    if not (node.is_Relational or kind in (*_OPERATORS, *_FUNCTIONS, "Not", "Implies")):
        raise InputError(f"{node} is not built from polynomials, roots, abs, min and max")
    parts = [_written(part) for part in node.args]
    if kind in _FUNCTIONS:
        return f"{_FUNCTIONS[kind]}({', '.join(parts)})"
    if kind == "Not":
        return f"(not {parts[0]})"
    operator = f" {node.rel_op} " if node.is_Relational else _OPERATORS.get(kind, " -> ")
    return f"({operator.join(parts)})"
