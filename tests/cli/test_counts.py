"""thom count, and generic answers."""

from pathlib import Path

import pytest

from harness import ask, equivalent, json_lines, output, run

CUBIC = "x^3 - 3*x = a"
QUADRATIC = "exists x. a*x^2 + b*x + c = 0"


def counts(formula: str, *arguments: object) -> dict[object, str]:
    return {case["solutions"]: case["answer"] for case in ask(formula, "count", *arguments)["counts"]}


@pytest.mark.parametrize(
    ("formula", "unknowns", "expected"),
    [
        (CUBIC, "x", {1: "a^2 > 4", 2: "a^2 = 4", 3: "a^2 < 4"}),
        ("a*x = b", "x", {0: "a = 0 and b != 0", 1: "a != 0", "infinite": "a = 0 and b = 0"}),
        ("x^2 + y^2 = 2 and x + y = a", "x,y", {0: "a^2 > 4", 1: "a^2 = 4", 2: "a^2 < 4"}),
        ("exists y. x^2 + y^2 = a", "x", {0: "a < 0", 1: "a = 0", "infinite": "a > 0"}),
    ],
)
def test_counts_with_parameters(formula: str, unknowns: str, expected: dict[object, str]) -> None:
    found = counts(formula, "--for", unknowns)
    assert list(found) == list(expected)
    assert all(equivalent(found[number], expected[number]) for number in expected)
    assert output("count", "--for", unknowns, "-e", formula) == "\n".join(f"{n}: {text}" for n, text in found.items())


def test_counts_without_parameters() -> None:
    assert output("count", "-e", "x^2 = 2 and y^2 = x; x^2 < 0; x > y; 1 < 2") == "2\n0\ninfinite\n1"
    assert output("count", "-e", "(declare-const p Bool)(declare-const q Bool)(assert (or p q))") == "3"


def test_an_assumption_on_an_unknown_is_a_constraint() -> None:
    assert list(counts("x^2 = a", "--for", "x", "--assume", "x > 0 and a > 0")) == [1]


def test_counts_go_through_the_cache() -> None:
    assert [ask(CUBIC, "count", "--for", name)["cached"] for name in "xax"] == [False, False, True]
    (line,) = json_lines("batch", "--ask", "count", "--for", "a", "-e", "a^3 - 3*a = t")
    assert line["cached"] and equivalent(line["counts"][2]["answer"], "t^2 < 4")
    assert output("db", "check") == "ok"
    assert output("db", "import", "-", "--db", "copy.db", input=output("db", "export")).startswith("2 added")


def assert_right_outside(exception: str, answer: str, expected: str) -> None:
    assert output("equiv", "--no-cache", "--assume", f"not ({exception})", "-e", answer, "-e", expected) == "equivalent"


def test_a_generic_answer_names_its_exceptions() -> None:
    found = ask(QUADRATIC, "--generic", "--engine", "cad")
    assert found["except"] != "false" and found["verdict"] == "conditional"
    assert found["answer"].endswith(f"  # except perhaps where {found['except']}")
    assert_right_outside(found["except"], found["answer"], QUADRATIC)
    done = run("--generic", "--engine", "cad", "--to", "smtlib", "-e", QUADRATIC)
    assert (done.stdout, done.stderr) == (
        f"{found['smtlib']}\n",
        f"thom: except perhaps where {found['except_smtlib']}\n",
    )
    assert "except perhaps" in output("plot", "--generic", "--engine", "cad", "-e", "exists x. a*x^2 + x + c = 0")


def test_a_generic_answer_never_stands_for_an_exact_one() -> None:
    first = ask(QUADRATIC, "--generic")
    exact = ask(QUADRATIC)
    assert not exact["cached"] and "except" not in exact and equivalent(exact["answer"], QUADRATIC)
    renamed = QUADRATIC.replace("a*", "p*")
    (line,) = json_lines("batch", "--generic", "-e", renamed)
    assert line["cached"] and equivalent(line["except"], first["except"].replace("a", "p"))
    assert output("db", "check") == "ok"


def test_a_generic_count() -> None:
    found = ask(CUBIC, "count", "--for", "x", "--generic")
    cases = {case["solutions"]: case["answer"] for case in found["counts"]}
    assert_right_outside(found["except"], cases[3], "a^2 < 4")


def test_a_script_is_always_answered_exactly() -> None:
    Path("script").write_text("(declare-const a Real)(get-qe (exists ((x Real)) (= (* a x x x) 1)))")
    for command in ([], ["smt"]):
        done = run(*command, "--generic", "--engine", "cad", "script")
        assert "no effect" in done.stderr and done.stdout == run("--engine", "cad", "script").stdout
