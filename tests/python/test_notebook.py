"""What a notebook does with thom."""

import json
import pickle
import xml.etree.ElementTree as ET
from fractions import Fraction
from pathlib import Path

import nbformat
import pytest
import sympy
from nbclient import NotebookClient
from sympy import CRootOf, Derivative, Eq, IndexedBase, Matrix, Piecewise, Rational, Symbol, cos, pi, sin, sqrt
from sympy.abc import a, b, k, s, t, x, y

import thom
from harness import PATIENCE, ROOT, output


def test_reduce() -> None:
    result = thom.reduce(a * x > b, x)
    assert str(result) == output("reduce", "--for", "x", "-e", "a*x > b") and "\\frac{b}{a}" in result._repr_latex_()
    assert str(result.subs({a: -2, b: 1})) == "x < -1/2" and str(result.subs(a=0, b=-1)) == "true"
    root = thom.reduce([Eq(x**3 - 3 * x + 1, 0), x > 1])
    assert root.to_sympy() == Eq(x, CRootOf(x**3 - 3 * x + 1, 2)) and thom.prove(root >> (x < 2))


def test_results_take_values_and_combine() -> None:
    real_root = thom.qe("exists x. x^2 + a*x + b = 0")
    assert real_root.subs({a: 2, "b": Fraction(1, 2)}) and not real_root.subs([(a, 1), (b, 0.3)])
    assert thom.equiv(real_root.subs({a: b, b: a}), b**2 >= 4 * a) and thom.equiv(real_root.subs(b, 1), a**2 >= 4)
    assert real_root.subs(b=2, a=thom.solve("a^2 = 8").point[a])
    assert thom.equiv((real_root & (b > 0)) | ~real_root, (b > 0)) and thom.prove((b < 0) >> real_root)
    with pytest.raises(TypeError, match="not a formula"):
        thom.solve("a > 0") & (a > 1)


def test_a_point_is_indexed_by_symbols() -> None:
    point = thom.solve([Eq(x**2, 2), x > 0, Eq(y, 3)]).point
    assert x in point and s not in point and point.get(y) == point["y"] and list(point) == ["x", "y"]
    assert (x * y).subs(point) == 3 * sqrt(2)


def test_witnesses_and_digits() -> None:
    assert thom.prove(thom.forall(x, x**2 > 0), witness=True).point[x].to_fraction() == 0
    best = thom.minimize(x**2 - 2 * a * x, parameters=[a], witness=True)
    assert (best.conditions["value"], best.conditions["at"]) == ("value = -a^2", "x = a")
    assert "1.4142135624 " in str(thom.solve("x^2 = 2", digits=10))


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        (Eq(Matrix([[a, 1], [1, 0]]) * Matrix([x, y]), Matrix([1, 2])), "x = 2 and y = 1 - 2*a"),
        (thom.hurwitz(Matrix([[0, 1], [-a, -b]])), "a > 0 and b > 0"),
        (thom.hurwitz(s**2 + a * s + 1, s) & thom.schur([[a, 0], [1, 0]]), "0 < a < 1"),
        (thom.posdef(sympy.hessian(x**2 + a * x * y + y**2, [x, y])), "a^2 < 4"),
        (thom.possemidef([[a]]), "a >= 0"),
        (sympy.Determinant(Matrix([[a, 1], [1, a]])) > 0, "a^2 > 1"),
        (Derivative(x**3, x) > sympy.Sum(k, (k, 1, 2)), "x^2 > 1"),
        (thom.forall(t, a * sin(t) + cos(t) < 2), "a^2 < 3"),
        (thom.exists(t, [t > 0, t < pi / 2, Eq(x, cos(t))]), "0 < x < 1"),
        (thom.exists(x, [x > pi, x < Rational(22, 7), Eq(a, 1)]), "a = 1"),
        (Eq(a, CRootOf(x**5 - x - 1, 0)), "a^5 = a + 1"),
        (x ** Rational(2, 3) < 4, "0 <= x < 8"),
        (sympy.Gt(Piecewise((x, x > 0), (-2 * x, True)), 2, evaluate=False), "x > 2 or x < -1"),
        (IndexedBase("z")[1] > IndexedBase("z")[2], "z[1] > z[2]"),
    ],
    ids=str,
)
def test_sympy_as_it_is_written(given: object, meant: str) -> None:
    assert thom.equiv(given, meant)


def test_pi_stays_in_an_answer() -> None:
    radius = thom.reduce([x > 0, Eq(pi * x**2, a)], x)
    assert radius.subs({a: 4 * pi, x: 2}) and radius.to_sympy().has(pi)


def test_algebra() -> None:
    p = Symbol("p", positive=True)
    assert thom.resultant(x**2 + p, x + b, cofactors=True).to_sympy() == sympy.resultant(x**2 + p, x + b, x)
    assert thom.discriminant(t**3 + a * t + b, t).to_sympy() == sympy.discriminant(t**3 + a * t + b, t)
    assert str(thom.subresultants(x**3 - a, x**2 - b)) == output("subresultants", "x^3 - a", "x^2 - b")
    assert thom.sturm(x**3 - x, interval=(Rational(-1, 2), sympy.oo))["real_roots"] == 2
    assert len(thom.roots([Eq(x**2 + y**2, 1), x - y])["solutions"]) == len(thom.intersect(x**2 - y, y - 1)["points"])
    assert [case["table"][0]["signs"] for case in thom.signs(x**2 - p)["cases"]] == ["+ 0 - 0 +"]
    assert thom.gcd(x**2 - 1, "-x + 1")["cases"][0]["gcd"] == "x - 1"
    assert len(thom.cad(x**2 + y**2 < 1)["cells"]) == 13
    with pytest.raises(thom.InputError, match="polynomial"):
        thom.roots(sqrt(x))


def test_certificates() -> None:
    certificate = thom.certify(x**2 + y**2 >= 2 * x * y, claim=True)
    certificate.save("proof.json")
    assert {str(thom.verify(each)) for each in (certificate, "proof.json", Path("proof.json"))} == {
        output("verify", "proof.json")
    }
    assert "y)^2 = 0" in certificate.identity() and pickle.loads(pickle.dumps(certificate)) == certificate
    forged = json.loads(certificate.json)
    forged["squares"][0]["weight"] = "7"
    with pytest.raises(thom.InputError, match="fails"):
        thom.verify(forged)


def test_plots() -> None:
    picture = thom.plot({"disc {1}": x**2 + y**2 < a}, y > x, at={a: [1, Rational(1, 2)]}, x_range=(-2, 2))
    texts = [element.text for element in ET.fromstring(picture._repr_svg_()).iter()]
    assert {"disc {1}, a = 1/2", "y > x, a = 1"} <= set(texts)
    picture.save("sets.png")
    assert Path("sets.png").read_bytes().startswith(b"\x89PNG")
    assert "3 solutions" in thom.plot(Eq(x**3 + a * x + b, 0), count=x).svg


def test_the_example_in_a_real_kernel() -> None:
    notebook = nbformat.read(ROOT / "examples" / "pid.ipynb", as_version=4)
    NotebookClient(notebook, timeout=PATIENCE, kernel_name="python3").execute()
    shown = [result["data"] for cell in notebook.cells for result in cell.get("outputs", ()) if "data" in result]
    assert "kd" in shown[0]["text/latex"] and "<svg" in shown[-1]["image/svg+xml"]
