"""thom reduce, witnesses, and models in the words of their fields."""

import pytest

from harness import ROOT, ask, equivalent, json_lines, output, run


@pytest.mark.parametrize(
    ("formula", "unknowns", "answer"),
    [
        ("(x-1)(x-2)(x-3) > 0", "x", "1 < x < 2 or x > 3"),
        ("x^2 = 4", "x", "x = -2 or x = 2"),
        ("x^2 + y^2 < 1", "x,y", "-1 < x < 1 and -sqrt(1 - x^2) < y < sqrt(1 - x^2)"),
        ("a*x > b", "x", "(a < 0 and x < b/a) or (a = 0 and b < 0) or (a > 0 and x > b/a)"),
        ("x^3 - 3*x + 1 = 0 and x > 1", "x", "x = root(3, x^3 - 3*x + 1)  # 1.53209"),
        ("u/sqrt(4 - u^2) < c", "u", "-2 < u < 2*c/sqrt(c^2 + 1)"),
        ("constant pi; assume V > 0; r > 0 and diff(2 pi r^2 + 2 V/r, r) = 0", "r", "r = cbrt(V/(2*pi))"),
        ("hurwitz(s^3 + 2 s^2 + p s + q, s)", "p,q", "p > 0 and 0 < q < 2*p"),
    ],
)
def test_solved_forms(formula: str, unknowns: str, answer: str) -> None:
    assert output("reduce", "--for", unknowns, "-e", formula) == answer
    assert ask(formula, "reduce", "--for", unknowns)["cached"]


def test_solved_forms_in_other_notations() -> None:
    assert output("reduce", ROOT / "examples/weitzenboeck.thom") == "k <= 4*sqrt(3)"
    formula = "x^5 - x > a and x < sqrt(2)/b"
    for notation in ("sympy", "mathematica", "smtlib"):
        assert equivalent(output("reduce", "--for", "x", "--to", notation, "-e", formula), formula), notation
    (case,) = ask("0 < 2 x <= a", "reduce", "--for", "x")["cases"]
    assert [(bound["relation"], bound["term"]) for bound in case["bounds"]] == [(">", "0"), ("<=", "a/2")]
    assert json_lines("batch", "--ask", "reduce", "-e", "x^2 < 1")[0]["answer"] == "-1 < x < 1"


def test_witnesses_and_plain_numbers() -> None:
    assert output("prove", "--witness", "-e", "forall x, y. x^2 + (y - 2)^2 > 0") == "false at x = 0, y = 2"
    assert output("solve", "--witness", "-e", "exists x. 10^9 x^2 > 2 + y^2 and 1/7 < x < 0.4") == "y = 0, x = 1/3"
    assert output("minimize", "x^2 - 2 a x", "-e", "x >= 0", "--parameters", "a", "--witness").splitlines() == [
        "infimum: (a <= 0 and value = 0) or (a > 0 and value = -a^2)",
        "attained: true",
        "at: (a <= 0 and x = 0) or (a > 0 and x = a)",
    ]


@pytest.mark.parametrize(
    ("model", "answer"),
    [
        ("exists x. x^3 + x = (a-1)(b-1)(c-1)(d-1) and x > 0", "(a-1)(b-1)(c-1)(d-1) > 0"),
        (
            "assume p, q > 0; exists s, t. [x, y] = p*[cos(s), sin(s)] + q*[cos(s + t), sin(s + t)]",
            "assume p, q > 0; (p - q)^2 <= x^2 + y^2 <= (p + q)^2",
        ),
        ("forall a, b > 0. sqrt(a) + sqrt(b) <= k*sqrt(a + b)", "k >= sqrt(2)"),
        ("forall a, b >= 0. a + b = 1 -> sqrt(a) + sqrt(b) <= k sqrt(2)", "k >= 1"),
        ("forall a. sqrt(sqrt(a^2) - k) >= cbrt(k + 1)", "k <= -1 or (k <= 0 and -k^3 >= (k + 1)^2)"),
        ("X1 complex z. z^2 + z + c = 0 and re(z) > 0", "c < 0"),
        ("f[x_] := x^3 - a x; Resolve[ForAll[x, x > 1, D[f[x], x] > 0], Reals]", "a <= 3"),
        ("Reduce[Exists[t, 0 <= t <= Pi/2, Det[{{Sin[t], 1}, {x, 2}}] == 0], x, Reals]", "0 <= x <= 2"),
    ],
)
def test_models(model: str, answer: str) -> None:
    assert equivalent(output("-e", model), answer)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[1, 2] + [a, b, c] = 0", "1:8: cannot add a vector of 2 and a vector of 3"),
        ("det(inverse([[1, 1], [1, 1]])) > 0", "1:5: this is singular"),
        ("x < sin(x)", "1:5: `x` is an angle here"),
        ("sin(1000000 t) > sin(t)", "limit"),
        ("det(identity(3000)) > 0", "limit"),
        ("sum(sum(sum(x[k], k, 1, 9999), j, 1, 9999), m, 1, 9999) > 0", "limit"),
        ("Reduce[a Det[{{a, 1}, {1, b c", "1:"),
        ("solve({x^2 < 1}, {x});", "looks like Maple"),
        ("rlqe ex(x, x^2 + a = 0);", "looks like Redlog"),
        ("\\forall x: x^2 \\geq \\frac{a}{2}", "looks like LaTeX"),
    ],
)
def test_errors_point_at_the_term(text: str, message: str) -> None:
    assert message in run("-e", text, status=1).stderr


def test_mathematicas_outer_function_chooses_the_command() -> None:
    assert output("-e", "Minimize[{x + y, x y == 4 && x > 0}, {x, y}]") == "minimum 4 at x = 2, y = 2"
    assert output("-e", "FindInstance[x^3 == 8, x, Reals]") == "x = 2"
    done = run("-e", "Solve[x^3 == 1, x]")
    assert done.stdout == "x = 1\n" and "real" in done.stderr
