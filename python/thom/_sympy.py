"""SymPy's expressions as text in the formula language, and answers as SymPy's expressions."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from thom.errors import InputError

if TYPE_CHECKING:
    from sympy import Basic, Symbol

_OPERATORS = {"Add": " + ", "Mul": "*", "And": " and ", "Or": " or ", "Implies": " -> ", "Xor": " xor "}
_FUNCTIONS = {"Abs": "abs", "Min": "min", "Max": "max", "sin": "sin", "cos": "cos", "tan": "tan"}
_RECIPROCALS = {"sec": "cos", "csc": "sin"}
_UNEVALUATED = ("Derivative", "Sum", "Product", "Subs", "Determinant", "Trace")


def quoted(name: object) -> str:
    text = str(name)
    return text if re.fullmatch(r"[A-Za-z](_?[0-9]+)?", text) else '"' + text.replace('"', '""') + '"'


def has_pi(expression: Any) -> bool:
    """Whether `pi` in its text is the number, as it is wherever there is an angle."""
    import sympy

    return bool(expression.has(sympy.pi, sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sec, sympy.csc))


def written(node: Any) -> str:
    """Everything but a name, a natural number or a call comes in brackets."""
    kind = type(node).__name__
    if getattr(node, "is_Matrix", False):
        return _matrix(node)
    if node.is_Symbol or (kind == "Indexed" and all(index.is_Integer for index in node.indices)):
        if node.is_rational or node.is_irrational or node.is_real is False:
            raise InputError(f"{node} is not a plain real variable")
        return quoted(node)
    if node.is_Rational or node.is_Float:
        return str(node) if str(node).isdigit() else f"({node})"
    if kind in ("BooleanTrue", "BooleanFalse", "Pi"):
        return str(node).lower()
    if node.is_Pow:
        if not node.exp.is_Rational:
            raise InputError(f"the exponent {node.exp} is not a rational number")
        return f"({written(node.base)}^({node.exp}))"
    if kind in ("ITE", "Equivalent"):
        return written(node.to_nnf(simplify=False))
    if kind == "ComplexRootOf" and node.is_real:
        terms = (f"({c})*x^{degree}" for (degree,), c in node.poly.terms())
        return f"root({node.index + 1}, {' + '.join(terms)}, x)"
    if kind == "Piecewise" and node.args[-1].cond == True:  # noqa: E712 (SymPy's true is not Python's)
        cases = (f"if {written(case.cond)} then {written(case.expr)} else " for case in node.args[:-1])
        return f"({''.join(cases)}{written(node.args[-1].expr)})"
    if kind in _UNEVALUATED and not isinstance(evaluated := _evaluated(node), type(node)):
        return written(evaluated)
    return _composed(node, kind)


def _evaluated(node: Any) -> Any:
    """thom's variables are real, and SymPy must know that to differentiate an absolute value."""
    import sympy

    real = {x: sympy.Dummy(real=True) for x in node.free_symbols if x.is_Symbol and x.is_real is None}
    return node.xreplace(real).doit().xreplace({dummy: x for x, dummy in real.items()})


def _matrix(node: Any) -> str:
    rows = (node.as_explicit() if hasattr(node, "as_explicit") else node).tolist()
    return "[" + ", ".join("[" + ", ".join(map(written, row)) + "]" for row in rows) + "]"


def _composed(node: Any, kind: str) -> str:
    if not (node.is_Relational or kind in (*_OPERATORS, *_FUNCTIONS, *_RECIPROCALS, "cot", "Not")):
        raise InputError(f"{node} is not built from polynomials, real roots, abs, min, max, sin, cos and tan")
    parts = [written(part) for part in node.args]
    if kind in _FUNCTIONS:
        return f"{_FUNCTIONS[kind]}({', '.join(parts)})"
    if kind in _RECIPROCALS:
        return f"(1/{_RECIPROCALS[kind]}({parts[0]}))"
    if kind == "cot":
        return f"(cos({parts[0]})/sin({parts[0]}))"
    if kind == "Not":
        return f"(not {parts[0]})"
    operator = f" {node.rel_op} " if node.is_Relational else _OPERATORS[kind]
    return f"({operator.join(parts)})"


@functools.cache
def _real_root() -> Any:
    import sympy

    def evaluate(_cls: type, index: Any, function: Any) -> Any:
        if function.free_symbols or not (polynomial := sympy.Poly(function.expr, *function.variables)):
            return None
        if not (polynomial.domain.is_ZZ or polynomial.domain.is_QQ):
            return None
        roots = polynomial.sqf_part().real_roots()
        return roots[index - 1] if index <= len(roots) else None

    members = {"eval": classmethod(evaluate), "is_real": True, "is_commutative": True}
    return type("RealRoot", (sympy.Function,), members)


def parsed(text: str, symbols: Iterable[Symbol]) -> Basic:
    """What `--to sympy` has written, in the symbols of the query."""
    import sympy

    own = {sympy.Symbol(str(symbol)): symbol for symbol in symbols}
    return sympy.S(sympy.sympify(text, locals={"RealRoot": _real_root()})).xreplace(own)
