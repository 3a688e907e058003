"""Problems that grow with a number n, and their translation for other tools.

A matrix is written in the part of Python that thom's formula language shares.
"""

import ast
import itertools
import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    free: list[str]
    prefix: list[tuple[str, str]]  # ("exists" or "forall", variable), outermost first
    matrix: str

    def for_thom(self) -> str:
        return "".join(f"{quantifier} {name}. " for quantifier, name in self.prefix) + self.matrix

    def for_qepcad(self) -> str:
        names = ",".join(self.free + [name for _, name in self.prefix])
        prefix = "".join(f"({'E' if quantifier == 'exists' else 'A'} {name})" for quantifier, name in self.prefix)
        return f"[]\n({names})\n{len(self.free)}\n{prefix}[{_qepcad(self._tree())}].\nfinish\n"

    def for_z3(self) -> str:
        term = _smtlib(self._tree())
        for quantifier, name in reversed(self.prefix):
            term = f"({quantifier} (({name} Real)) {term})"
        command = "(apply (using-params qe :qe-nonlinear true))" if self.free else "(check-sat)"
        return "".join(f"(declare-const {name} Real)" for name in self.free) + f"(assert {term}){command}"

    def _tree(self) -> ast.expr:
        return ast.parse(self.matrix, mode="eval").body


_WORDS: dict[type[ast.AST], tuple[str, str]] = {  # in QEPCAD and in SMT-LIB
    ast.And: ("/\\", "and"),
    ast.Or: ("\\/", "or"),
    ast.Add: ("+", "+"),
    ast.Sub: ("-", "-"),
    ast.Mult: ("", "*"),
    ast.Eq: ("=", "="),
    ast.Lt: ("<", "<"),
    ast.LtE: ("<=", "<="),
    ast.Gt: (">", ">"),
    ast.GtE: (">=", ">="),
}


def _parts(node: ast.expr) -> tuple[ast.AST, list[ast.expr]]:
    match node:
        case ast.BinOp(base, ast.Pow(), ast.Constant(int(exponent))):
            return ast.Mult(), [base] * exponent
        case ast.BinOp(left, operator, right) | ast.Compare(left, [operator], [right]):
            return operator, [left, right]
        case ast.BoolOp(connective, operands):
            return connective, operands
    raise ValueError(f"cannot translate {ast.unparse(node)}")


def _qepcad(node: ast.expr) -> str:
    if isinstance(node, ast.Name | ast.Constant):
        return ast.unparse(node)
    operator, operands = _parts(node)
    text = f" {_WORDS[type(operator)][0]} ".join(map(_qepcad, operands))
    return f"({text})" if isinstance(node, ast.BinOp) else f"[{text}]"


def _smtlib(node: ast.expr) -> str:
    if isinstance(node, ast.Name | ast.Constant):
        return ast.unparse(node)
    operator, operands = _parts(node)
    return f"({_WORDS[type(operator)][1]} {' '.join(map(_smtlib, operands))})"


def _names(stem: str, count: int) -> list[str]:
    return [f"{stem}{index}" for index in range(count)]


def _bound(quantifier: str, names: Iterable[str]) -> list[tuple[str, str]]:
    return [(quantifier, name) for name in names]


def definite(n: int) -> Problem:
    """When is a monic polynomial of degree 2n + 2 with two free coefficients positive?"""
    return Problem(["a", "b"], [("forall", "x")], f"x**{2 * n + 2} - x**{2 * n} + a*x**{n + 1} + x + b > 0")


def ball(n: int) -> Problem:
    """Which planes meet the unit ball of n dimensions?"""
    xs, normal = _names("x", n), _names("a", n)
    plane = " + ".join(f"{a}*{x}" for a, x in zip(normal, xs, strict=True))
    return Problem(normal, _bound("exists", xs), f"{' + '.join(f'{x}**2' for x in xs)} <= 1 and {plane} == 1")


def logistic(n: int) -> Problem:
    """For which rates do n steps of the logistic map take some point below 1/2 back to itself?"""
    xs = _names("x", n)
    steps = [f"{after} == r*{x}*(1 - {x})" for x, after in zip(xs, xs[1:] + xs[:1], strict=True)]
    return Problem(["r"], _bound("exists", xs), " and ".join(["x0 > 0", "2*x0 < 1", *steps]))


def means(n: int) -> Problem:
    """The best constant between the sum and the product of n positive numbers."""
    xs = _names("x", n)
    outside = " or ".join(f"{x} <= 0" for x in xs)
    return Problem(["k"], _bound("forall", xs), f"{outside} or {'*'.join(xs)} < 1 or {' + '.join(xs)} >= k")


def pursuit(n: int) -> Problem:
    """From where can a player, who answers each of n pushes of at most d, end in the unit interval?"""
    matrix = f"({' + '.join(['p', *_names('w', n), *_names('u', n)])})**2 <= 1"
    prefix: list[tuple[str, str]] = []
    for turn in reversed(range(n)):
        matrix = f"w{turn}**2 > d**2 or (u{turn}**2 <= 1 and ({matrix}))"
        prefix = [("forall", f"w{turn}"), ("exists", f"u{turn}"), *prefix]
    return Problem(["p", "d"], prefix, matrix)


def spread(n: int) -> Problem:
    """Can n points in the unit disc all be further than 1 apart?"""
    points = list(zip(_names("x", n), _names("y", n), strict=True))
    inside = [f"{x}**2 + {y}**2 < 1" for x, y in points]
    apart = [f"({x} - {u})**2 + ({y} - {v})**2 > 1" for (x, y), (u, v) in itertools.combinations(points, 2)]
    return Problem([], _bound("exists", itertools.chain(*points)), " and ".join(inside + apart))


def dense(n: int) -> Problem:
    """The shadow of the space between two random surfaces of degree n."""
    generator = random.Random(n)

    def surface() -> str:
        powers = [p for p in itertools.product(range(n + 1), repeat=3) if sum(p) <= n]
        monomials = ["*".join([str(generator.randint(1, 9))] + ["a"] * i + ["x"] * j + ["y"] * k) for i, j, k in powers]
        return "0" + "".join(f" {generator.choice('+-')} {monomial}" for monomial in monomials)

    return Problem(["a"], _bound("exists", "xy"), f"x**2 + y**2 < 1 and {surface()} == 0 and {surface()} > 0")


FAMILIES: list[Callable[[int], Problem]] = [definite, ball, logistic, means, pursuit, spread, dense]
