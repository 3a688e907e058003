"""The commands on polynomials, and certificates. docs/algebra.md has their text output."""

import json
import os
import random
import re
from fractions import Fraction
from pathlib import Path
from typing import Any

import pytest
from sympy import Poly, sympify

from harness import ROOT, equivalent, json_lines, output, run

VERSION_1 = ROOT / "tests" / "cli" / "certificates" / "version_1.json"


def report(*arguments: object) -> dict[str, Any]:
    (answer,) = json_lines(*arguments)
    assert answer["status"] == "ok"
    return answer


def same(first: str, second: str) -> bool:
    return equivalent(f"{first} = zero", f"{second} = zero")


def test_rational_coefficients_keep_their_scale() -> None:
    assert report("discriminant", "x^2/2 + x/3 + c")["polynomial"] == "-2*c + 1/9"
    assert report("resultant", "x/2 - 1", "x^2/3 + 1")["polynomial"] == "7/12"
    p, q = "x^3/2 + a*x + 1", "x^2/3 - a"
    for member in report("subresultants", p, q, "--cofactors")["sequence"]:
        u, v = member["cofactors"]
        assert same(f"({u})*({p}) + ({v})*({q})", member["polynomial"])


@pytest.mark.parametrize("q", ["1/5", "x/5 + 1", "x^2/5 + 1", "x^3/5 + 1"])
def test_the_sequence_specialises_to_rational_parameters(q: str) -> None:
    general = report("sturm", "a*x^2 + x - 1", q, "--assume", "a = 1/3")["sequence"]
    special = report("sturm", "x^2/3 + x - 1", q)["sequence"]
    for first, second in zip(general, special, strict=True):
        assert same(first["polynomial"].replace("a", "(1/3)"), second["polynomial"])


def test_sturm_counts_and_conditions() -> None:
    numeric = report("sturm", "(x^2 - 2)*(x - 1)^2", "x", "--interval", "-inf,1")
    assert (numeric["real_roots"], numeric["tarski_query"]) == (1, -1)
    cases = {
        case["value"]: case["condition"]
        for case in report("sturm", "x^3 + p*x + q", "--interval", "-1,1")["real_roots"]
    }
    assert equivalent(cases[3], "4*p^3 + 27*q^2 < 0 and p + q + 1 > 0 and p - q + 1 > 0")
    moving = {
        case["value"]: case["condition"] for case in report("sturm", "x^2 - 2", "--interval", "0,t")["real_roots"]
    }
    assert equivalent(f"t > 0 and ({moving[1]})", "t > 0 and t^2 > 2")
    assert equivalent(report("sturm", "a*x + b")["zero_if"], "a = 0 and b = 0")


def test_roots_with_and_without_approximation() -> None:
    system = ["y^2 - x", "(x^2 - 2)*(3*x - 1)^2"]
    solutions, exact = (report("roots", *system, *option)["solutions"] for option in ([], ["--exact"]))
    assert [solution["multiplicity"] for solution in solutions] == [2, 2, 1, 1]
    assert solutions[0]["coordinates"][0]["rational"] == "1/3"
    for solution in solutions:
        for coordinate in solution["coordinates"]:
            del coordinate["decimal"]
            coordinate.pop("rational", None)
    assert solutions == exact
    assert output("roots", "x^2 + 1") == "no real solution"


def test_digits_of_close_roots() -> None:
    solutions = report("roots", "x^20 - 2*(100*x - 1)^2", "--digits", 40)["solutions"]
    values = [Fraction(solution["coordinates"][0]["decimal"]) for solution in solutions]
    assert len(set(values)) == 4
    for value in values:
        left, right = (
            x**20 - 2 * (100 * x - 1) ** 2 for x in (value - Fraction(1, 10**40), value + Fraction(1, 10**40))
        )
        assert left * right < 0


def test_a_polynomial_from_standard_input() -> None:
    generator = random.Random(1)
    p = " + ".join(f"{generator.randint(-99, 99)}*x^{power}" for power in range(61))
    (counted,), (found,) = (json_lines(command, "-", input=p) for command in ("sturm", "roots"))
    assert counted["real_roots"] == len(found["solutions"]) > 0


def test_signs_and_gcd_under_assumptions() -> None:
    (case,) = report("signs", "t^2 - a", "--var", "t", "--assume", "a > 0")["cases"]
    assert (case["condition"], case["table"]) == ("true", [{"polynomial": "t^2 - a", "signs": "+ 0 - 0 +"}])
    assert case["roots"] == ["root(1, t^2 - a, t)", "root(2, t^2 - a, t)"]
    (case,) = report("gcd", "x^2 - a", "x - b", "--assume", "a = b^2")["cases"]
    assert case == {"gcd": "x - b", "equations": [], "disequations": []}


def test_intersect() -> None:
    points = report("intersect", "(y^2 + 6)*(x - 1) = y*(x^2 + 1)", "(x^2 + 6)*(y - 1) = x*(y^2 + 1)")["points"]
    assert [point["x"]["rational"] + point["y"]["rational"] for point in points] == ["22", "23", "32", "33"]
    shared = report("intersect", "y^2 - x^4", "y - x^2")["shared_component"]
    assert equivalent(f"{shared} = 0", "y = x^2")


@pytest.mark.parametrize(
    ("status", "cause", "arguments"),
    [
        (2, "usage", ["resultant", "x"]),
        (2, "--var", ["resultant", "a", "b"]),
        (2, "--interval", ["sturm", "x", "--interval", "1"]),
        (2, "no digits", ["roots", "x", "--exact", "--digits", "3"]),
        (1, "<polynomial>:1:", ["discriminant", "x^2 +"]),
        (1, "no discriminant", ["discriminant", "7"]),
        (1, "must contain", ["subresultants", "x", "1"]),
        (1, "no cofactors", ["resultant", "2", "3", "--cofactors"]),
        (1, "is empty", ["sturm", "x", "--interval", "1,1"]),
        (1, "main variable", ["sturm", "x - a", "--assume", "x > 0"]),
        (1, "infinitely many", ["roots", "x + y + z", "x - y"]),
        (1, "vanishes", ["roots", "x", "x*y"]),
        (1, "equations and disequations", ["gcd", "x - a", "x", "--assume", "a > 0"]),
        (1, "two variables", ["intersect", "x + y", "z"]),
        (1, "counterexample", ["certify", "-e", "x > 0 or y > 0"]),
        (1, "has a solution", ["certify", "-e", "x*y > 1"]),
        (3, "up to degree 7", ["certify", "-e", "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1 < 0", "--degree", "7"]),
    ],
)
def test_errors(status: int, cause: str, arguments: list[str]) -> None:
    done = run(*arguments, status=status)
    assert cause in done.stderr
    assert done.stdout == ""


@pytest.mark.parametrize(
    "system",
    [
        "x^2 + y^2 < 1 and x*y > 1",
        "a*x^2 + b*x + c = 0 and b^2 < 4*a*c",
        "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1 < 0",
        "x <= y and y <= x and x != y",
        "x^5 - x - 1 = 0 and x < 1.167",
    ],
)
def test_a_certificate_proves_the_statement_that_was_asked(system: str) -> None:
    done = run("certify", "-e", system, "-o", "proof.json")
    assert done.stderr == ""
    statement = output("verify", "proof.json")
    assert done.stdout == statement.replace("verified", "certified") + "\n"
    assert statement.count(" and ") == system.count(" and ")
    assert report("certify", "-e", system)["certificate"].keys() == json.loads(Path("proof.json").read_text()).keys()


def test_a_failed_search_leaves_the_file_alone() -> None:
    Path("proof.json").write_text("earlier")
    run("certify", "-e", "x*y > 1", "-o", "proof.json", status=1)
    assert Path("proof.json").read_text() == "earlier"


def test_version_1_stays_readable() -> None:
    assert re.fullmatch(
        r"verified: no real .* satisfy .* = 0 and .* > 0 and .* >= 0 and .* != 0", output("verify", VERSION_1)
    )


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"2*a^2*x + a*b"', '"3*a^2*x + a*b"', "do not add up"),
        ('"weight": "1/2"', '"weight": "-1/2"', "negative weight"),
        ('"inequalities": [2]', '"inequalities": [4]', "not in the system"),
        ('"relation": ">"', '"relation": ">="', "not strict"),
        ('"relation": "="', '"relation": ">="', "not an equation"),
        ('"relation": ">="', '"relation": "<="', "must be"),
        ('"inequalities": [2]', '"inequalities": [-1]', "position"),
        ('"weight": "1/2"', '"weight": "x"', "rational number"),
        ('"weight": "1/2"', '"weight": 1e999', "too large"),
        ('"2*a^2*x + a*b"', '"1/x"', "base"),
        ('"version": 1', '"version": 3', "version"),
        ('"strict"', '"other"', "missing"),
        ("{", "[" * 100_000, "JSON"),
    ],
    ids=lambda text: text[:20],
)
def test_verify_rejects(old: str, new: str, cause: str) -> None:
    text = VERSION_1.read_text()
    assert old in text
    Path("changed.json").write_text(text.replace(old, new, 1))
    done = run("verify", "changed.json", status=1)
    assert cause in done.stderr
    assert done.stdout == ""


def test_warnings_about_the_input_reach_the_user() -> None:
    assert "`xy` is one variable" in run("resultant", "xy + x + y", "x").stderr
    assert "`xy` is one variable" in run("certify", "-e", "xy + x + y > 0 and xy + x + y < 0").stderr


@pytest.mark.parametrize("command", ["verify", "certify"])
def test_input_may_come_by_process_substitution(command: str) -> None:
    reading, writing = os.pipe()
    os.write(writing, VERSION_1.read_bytes() if command == "verify" else b"x^2 < 0")
    os.close(writing)
    answer = output(command, f"/dev/fd/{reading}", pass_fds=[reading])
    os.close(reading)
    assert ("verified" if command == "verify" else "thom-certificate") in answer


def test_a_certificate_keeps_bound_variables_apart() -> None:
    certificate = output("certify", "-e", "sqrt(x) + sqrt(y) < h and exists x. x = h and x < 0")
    statement = output("verify", "-", input=certificate)
    variables = statement.removeprefix("verified: no real ").partition(" satisfy ")[0]
    assert sorted(variables.split(", ")) == ["h", "h_2", "h_3", "x", "x_2", "y"]


@pytest.mark.parametrize(
    ("equations", "expected"),
    [
        (["x + y = 3", "x - y = 1"], ["x = 2, y = 1"]),
        (["x^2 + y^2 = 4", "x = y"], ["x = -1.414214, y = -1.414214", "x = 1.414214, y = 1.414214"]),
        (["x^2 + y^2 = 2", "x + y = 2"], ["x = 1, y = 1, multiplicity 2"]),
        (["x^2 + y^2 = 1", "x + y = 2"], ["no real solution"]),
        (["x*y = 1", "x*y = 2"], ["no real solution"]),
        (["x^2 = 1", "x^3 = 1"], ["x = 1"]),
        (["x^3 + y^3 = 4e-27", "x = y"], ["x = 1.25992e-9, y = 1.25992e-9"]),
        (["(x^2 - 2)^2 + (y - 1)^2"], ["x = -1.414214, y = 1", "x = 1.414214, y = 1"]),
        (["x", "x*y", "y^2 + z^2"], ["x = 0, y = 0, z = 0"]),
    ],
)
def test_roots_of_any_system(equations: list[str], expected: list[str]) -> None:
    assert output("roots", *equations).splitlines() == expected


def test_roots_of_a_system_agree_with_their_exact_form() -> None:
    equations = ["x^2 + y^2 + z^2 = 5", "x*y + z = 1", "x + y*z = 2"]
    points = [
        [float(each["decimal"]) for each in one["coordinates"]]
        for one in report("roots", *equations, "--digits", "12")["solutions"]
    ]
    exact = report("roots", "--exact", *equations)
    form = exact["representation"]
    from_t = [
        [
            float((sympify(form["numerators"][name]) / sympify(form["denominator"])).subs("t", root.n(40)))
            for name in "xyz"
        ]
        for root in Poly(form["polynomial"]).real_roots()
    ]
    assert len({one["thom_code"] for one in exact["solutions"]}) == len(points) > 1
    assert sum(sorted(from_t), []) == pytest.approx(sum(points, []), abs=1e-11)
    assert all(abs(x * y + z - 1) + abs(x + y * z - 2) < 1e-10 for x, y, z in points)
