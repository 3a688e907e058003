"""Each construct of the modelling language against an independent evaluation at seeded points."""

import math
import random
from collections.abc import Callable, Iterator
from fractions import Fraction

import numpy
import pytest
import sympy
from sympy import Rational
from sympy.abc import a, b, s, x, y

import thom

MARGIN = 1e-6  # floating point is trusted only this far from a boundary


def text(expression: object) -> str:
    return str(expression).replace("**", "^")


def points(dice: random.Random, count: int = 12) -> Iterator[dict[sympy.Symbol, Rational]]:
    for _ in range(count):
        yield {name: Rational(dice.randint(-12, 12), 4) for name in (a, b)}


def entry(dice: random.Random) -> sympy.Expr:
    return sympy.S(dice.choice([a, b, -a, a - b, 0, 1, -1, -2, Rational(1, 2), Rational(-1, 3)]))


def matrix(dice: random.Random) -> sympy.Matrix:
    size = dice.randint(1, 3)
    return sympy.Matrix(size, size, lambda i, j: entry(dice) - int(i == j) * dice.randint(0, 1))


def compare(make: Callable[[random.Random], tuple[str, Callable[[dict], float]]], rounds: int = 20) -> None:
    """`make` gives a formula in a and b, and a function of a point that is positive where it holds."""
    seen = {True: 0, False: 0}
    for seed in range(rounds):
        dice = random.Random(seed)
        formula, slack = make(dice)
        answer = thom.qe(formula, cache=False).to_sympy()
        for point in points(dice):
            if abs(value := slack(point)) > MARGIN:
                assert bool(answer.xreplace(point)) == (value > 0), (formula, point)
                seen[bool(value > 0)] += 1
    assert min(seen.values()) >= 10, seen


def eigenvalues(of: sympy.Matrix, point: dict) -> numpy.ndarray:
    return numpy.linalg.eigvals(numpy.array(of.xreplace(point), dtype=float))


@pytest.mark.parametrize(
    ("predicate", "slack"),
    [
        ("hurwitz({})", lambda values: -max(values.real)),
        ("schur({}/2)", lambda values: 2 - max(abs(values))),
        ("posdef({0} + transpose({0}) + 3*identity({1}))", None),
        ("possemidef({0} + transpose({0}) + 3*identity({1}))", None),
    ],
)
def test_matrix_predicates_agree_with_numpy(predicate: str, slack: Callable | None) -> None:
    def make(dice: random.Random) -> tuple[str, Callable]:
        m = matrix(dice)
        formula = predicate.format(m.tolist(), m.rows)
        if slack is None:
            return formula, lambda point: 3 + min(eigenvalues(m + m.T, point).real)
        # A multiple eigenvalue moves by a root of the rounding error.
        return formula, lambda point: round(slack(eigenvalues(m, point)), 4)

    compare(make)


@pytest.mark.parametrize(
    ("pattern", "slack"),
    [
        ("hurwitz({}, s)", lambda root: -root.real),
        ("forall complex s. {} = 0 -> re(s) < 0", lambda root: -root.real),
        ("schur({}, s)", lambda root: 1 - abs(root)),
        ("forall complex s. {} = 0 -> abs(s) < 1", lambda root: 1 - abs(root)),
    ],
)
def test_stable_polynomials_whose_degree_may_drop(pattern: str, slack: Callable) -> None:
    def make(dice: random.Random) -> tuple[str, Callable]:
        coefficients = [dice.choice([a, a - 1, 3, b + 1]), *(entry(dice) + 1 for _ in range(dice.randint(1, 3)))]

        def least_slack(point: dict) -> float:
            values = [float(sympy.S(c).xreplace(point)) for c in coefficients]
            return round(min(map(slack, numpy.roots(values)), default=1), 4) if any(values) else -1

        return pattern.format(text(sympy.Poly(coefficients, s).as_expr())), least_slack

    compare(make, 30)


def test_complex_roots_agree_with_numpy() -> None:
    def make(dice: random.Random) -> tuple[str, Callable]:
        p, q, shift = entry(dice), entry(dice), dice.randint(-1, 1)

        def slack(point: dict) -> float:
            roots = numpy.roots([1, complex(p.xreplace(point)) + shift * 1j, complex(q.xreplace(point))])
            return round(max(roots.imag) - 0.5, 4)

        return f"exists complex z. z^2 + ({p} + ({shift})*i)*z + ({q}) = 0 and im(conj(z)) < -1/2", slack

    compare(make, 10)


def test_matrices_and_derivatives_agree_with_sympy() -> None:
    for seed in range(15):
        dice = random.Random(seed)
        m = matrix(dice)
        m += 5 * sympy.eye(m.rows)
        f, g = (sum(entry(dice) * x ** dice.randint(0, 3) * y ** dice.randint(0, 2) for _ in range(3)) for _ in "fg")
        quotient = f / (1 + x**2) + sympy.sqrt(1 + x**2) * y
        for term, expected in [
            (f"det({m.tolist()})", m.det()),
            (f"trace({m.tolist()}^3)", (m**3).trace()),
            (f"charpoly({m.tolist()}, s)", m.charpoly(s).as_expr()),
            (f"trace(inverse({m.tolist()}))*det({m.tolist()})", m.adjugate().trace()),
            (f"diff({text(f)}, x, 2)", f.diff(x, 2)),
            (f"diff({text(quotient)}, x)", quotient.diff(x)),
            (f"det(jacobian([{text(f)}, {text(g)}], [x, y]))", sympy.Matrix([f, g]).jacobian([x, y]).det()),
            (f"det(hessian({text(f)}, [x, y]))", sympy.hessian(f, [x, y]).det()),
            (f"dot(grad({text(f)}, [x, y]), [1, 2])", f.diff(x) + 2 * f.diff(y)),
            ("sum(k*x^k, k, 1, 4) + prod(x + k, k, -1, 1)", sum(k * x**k for k in range(5)) + x**3 - x),
        ]:
            point = {name: Rational(dice.randint(-9, 9), 7) for name in (a, b, s, x, y)}
            fixed = " and ".join(f"{name} = {value}" for name, value in point.items())
            found = thom.solve(f"{fixed} and v = {term}", cache=False).point["v"]
            assert float(found) == pytest.approx(float(sympy.S(expected).xreplace(point)), abs=1e-9), term


def test_rational_powers_agree_with_floating_point() -> None:
    def make(dice: random.Random) -> tuple[str, Callable]:
        power = Fraction(dice.choice([1, 2, 4, -1]), 3) if dice.random() < 0.5 else Fraction(dice.choice([1, 3]), 2)

        def slack(point: dict) -> float:
            base = float(point[a])
            return -1 if base < 0 or (base == 0 and power < 0) else base ** float(power) - numpy.cbrt(float(point[b]))

        return f"a^({power}) > cbrt(b)", slack

    compare(make, 10)


def test_angles_agree_with_a_fine_grid() -> None:
    def make(dice: random.Random) -> tuple[str, Callable]:
        low = Fraction(dice.randint(-4, 4), 2)
        high = low + Fraction(dice.choice([1, 2, 3, 5]), dice.choice([2, 2, 3]))
        first, second = dice.choices(["sin", "cos"], k=2)
        rate, shift = dice.choice([Fraction(1, 2), 1, -1, 2]), Fraction(dice.randint(0, 3), 2)
        grid = numpy.linspace(float(low) * math.pi, float(high) * math.pi, 20001)
        wave = getattr(numpy, first)(grid), getattr(numpy, second)(float(rate) * grid + float(shift) * math.pi)
        return (
            f"forall t. {low}*pi <= t <= {high}*pi -> a*{first}(t) + {second}({rate}*t + {shift}*pi) < 1/3",
            lambda point: round(1 / 3 - max(float(point[a]) * wave[0] + wave[1]), 4),
        )

    compare(make, 16)


def test_sums_of_angles_agree_with_a_grid() -> None:
    t, u = numpy.meshgrid(*[numpy.linspace(0, 2 * math.pi, 361)] * 2)
    for term, values in [
        ("cos(t) + cos(u) + cos(t - u)", numpy.cos(t) + numpy.cos(u) + numpy.cos(t - u)),
        ("2*sin(t + u) + sin(t - u)*cos(t + u)", 2 * numpy.sin(t + u) + numpy.sin(t - u) * numpy.cos(t + u)),
    ]:
        assert float(thom.minimize(term).bound) == pytest.approx(values.min(), abs=2e-3)


def test_pi_is_exact() -> None:
    digits = str(sympy.pi.evalf(42))[:40]
    assert thom.prove(f"constant pi; {digits} < pi < {digits} + 10^(-38)")
    assert not thom.prove(f"constant pi; pi^2 < {digits}^2")
    assert thom.qe("constant pi; exists x. x^2 = pi - 22/7").verdict == "false"


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", ["I", "i", "pi", "det", "sum", "root", "complex", "xor", "re", "norm", "constant"])
def test_new_words_are_still_variables(name: str) -> None:
    result = thom.solve(f"{name}^2 = 9 and {name}(1 + 1) < 0")
    assert result.point[name].to_fraction() == -3
    assert thom.prove(f"let {name}(t) = t + 1; {name}(2) = 3")


def test_reduced_answers_read_back_and_agree_with_sympy() -> None:
    solved = 0
    for seed in range(40):
        dice = random.Random(seed)

        def atom(dice: random.Random = dice) -> sympy.Basic:
            terms = (dice.randint(-3, 3) * x ** dice.randint(0, 2) * y ** dice.randint(0, 3) for _ in range(3))
            return dice.choice([sympy.Lt, sympy.Ge, sympy.Eq, sympy.Ne])(sum(terms) + x, dice.randint(-2, 2))

        formula = dice.choice([sympy.And, sympy.Or])(atom(), atom()) if seed % 2 else atom()
        if formula.free_symbols != {x, y}:
            continue
        result = thom.reduce(formula, [y] if seed % 3 else [x, y], cache=False)
        assert thom.equiv(result, formula, cache=False), (formula, result)
        answer = result.to_sympy()
        for point in ({x: Rational(dice.randint(-4, 4), 2), y: Rational(dice.randint(-4, 4), 2)} for _ in range(6)):
            assert holds_at(answer, point) == bool(formula.xreplace(point)), (formula, result, point)
        solved += 1
    assert solved > 25


def holds_at(formula: sympy.Basic, point: dict) -> bool:
    """SymPy refuses to compare what is not real, and such a comparison is false in thom."""
    if isinstance(formula, sympy.And | sympy.Or):
        return (all if isinstance(formula, sympy.And) else any)(holds_at(part, point) for part in formula.args)
    if not formula.is_Relational:
        return bool(formula)
    difference = (formula.lhs - formula.rhs).subs(point)
    if difference.has(sympy.Lambda, sympy.zoo, sympy.nan) or abs((value := complex(difference)).imag) > MARGIN:
        return False
    return bool(formula.func(round(value.real, 9), 0))


def test_counts_agree_with_the_solutions_at_points() -> None:
    by_cells = 0
    for seed in range(12):
        dice = random.Random(seed)
        first = f"x^2 + {dice.randint(-2, 2)}*y = a"
        second = dice.choice(["(y - x)*(y^2 + x - b) = 0", "y^2 + x = b", "(y - b)*(y + x - 1) = 0", "y^2 = x^2 + b*x"])
        formula = f"{first} and {second} and {dice.choice(['x > 0', 'y >= 0', 'x != 1', 'x^2 >= 0'])}"
        counts = thom.count(formula, "x y", cache=False).counts
        conditions = {number: thom.qe(condition).to_sympy() for number, condition in counts.items()}
        by_cells += len(counts) > 2
        for point in ({a: sympy.S(u), b: sympy.S(v)} for u in (-1, 0, 1, 2) for v in (-1, 0, 1)):
            (number,) = [number for number, condition in conditions.items() if condition.xreplace(point)]
            there = f"let a = {point[a]}; let b = {point[b]}; {formula}"
            assert list(thom.count(there, cache=False).counts) == [number], there
    assert by_cells > 6
