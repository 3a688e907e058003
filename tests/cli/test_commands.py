"""qe, solve, prove, equiv, the optima and cad; options, output and exit statuses."""

import os
import re
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

from harness import BINARY, ROOT, ask, equivalent, json_lines, output, run

QUADRATIC = "exists x. x^2 + b*x + c = 0"

# Worked out without thom.
EXAMPLES = {
    "collision.thom": "u > 0 and 24*(v - 1)^2 <= u^2",
    "controller.thom": "0 < ki < 3*(2 + kp)",
    "fountain.thom": "2*y <= 1 - x^2",
    "gene-switch.thom": "a > 2*d",
    "lyapunov.thom": "2*a = 1",
    "monopoly.thom": "q = max(0, min(1, (a - c)/2))",
    "robot-arm.thom": "1 <= x^2 + y^2 <= 25",
    "robust-gain.thom": "0 < k < 4.5",
    "three-roots.in": "4*p^3 + 27*q^2 < 0",
    "time-step.thom": "h < 1/25",
    "weitzenboeck.thom": "k <= 4*sqrt(3)",
}


@pytest.mark.parametrize(("name", "expected"), EXAMPLES.items())
def test_examples(name: str, expected: str) -> None:
    path = ROOT / "examples" / name
    assumed = re.findall(r"^assume (.*);", path.read_text(), re.MULTILINE) or ["true"]
    assert output("equiv", "--assume", assumed[0], "-e", output(path), "-e", expected) == "equivalent"


def test_examples_that_are_decided() -> None:
    assert output(ROOT / "examples/continuity.thom") == "true\nfalse"
    assert output(ROOT / "examples/newton-invariant.smt2") == "unsat"
    assert output("qe", ROOT / "examples/newton-invariant.smt2") == "false"


def test_input_comes_from_files_arguments_or_stdin() -> None:
    Path("é 1.thom").write_text(QUADRATIC)
    answer = output("-e", QUADRATIC)
    assert equivalent(answer, "b^2 >= 4*c")
    assert output("é 1.thom") == output("qe", "-", input=QUADRATIC) == output(input=QUADRATIC) == answer
    assert output("--jobs=1", "qe", "-e", "1 < 2; 2 < 1", "--", "é 1.thom") == f"true\nfalse\n{answer}"


def test_json() -> None:
    answer = ask(QUADRATIC)
    assert (answer["status"], answer["free_variables"], answer["cached"]) == ("ok", ["b", "c"], False)
    assert answer["smtlib"] == output("--to", "smtlib", "-e", QUADRATIC)
    failed = ask("x >", status=1)
    assert (failed["status"], failed["answer"]) == ("error", None)
    assert failed["message"].startswith("<formula>:1:4: ")


def test_assumptions_add_up_and_may_have_quantifiers() -> None:
    formula = "exists x. x^2 = a + b"
    assert output("--assume", "a > 0", "--assume", "exists t. b = t^2", "-e", formula) == "true"


@pytest.mark.parametrize(
    "command", [["qe"], ["prove"], ["solve"], ["count"], ["minimize", "x"], ["batch"], ["plot"], ["cad"]]
)
@pytest.mark.parametrize("contradiction", ["x > 0 and x < 0", "exists t. t^2 + x^2 < 1 and t*x > 1", "1 > 2"])
def test_contradictory_assumptions_get_a_warning(command: list[str], contradiction: str) -> None:
    for _computed_and_cached in range(2):
        assert run(*command, "-e", "x > 1", "--assume", contradiction).stderr.count("contradict") == 1


def test_assumptions_that_can_hold_get_none() -> None:
    assert run("prove", "-e", "x > 1", "--assume", "x^2 = 2 and x > 0").stderr == ""
    assert "contradict" in run("prove", "-e", "assume x^2 = 2; x > 1", "--assume", "x > 2").stderr
    assert "contradict" in run("sturm", "x^2 - a", "--assume", "a > 0 and a < 0").stderr


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [
        (["prove", "x^2 >= 0"], "put -e before it"),
        (["exists x. x/2 = a"], "put -e before it"),
        (["equiv", "-e", "x > 0", "x ≥ 0"], "put -e before it"),
        (["batch", "x > 0"], "put -e before it"),
        (["porve", "-e", "x > 0"], "the command `prove`"),
        (["minimise", "-e", "x > 0"], "the command `minimize`"),
        (["-e", "x > 0", "solve"], "must come before"),
    ],
)
def test_a_missing_file_that_looks_like_something_else(arguments: list[str], hint: str) -> None:
    done = run(*arguments, status=1)
    assert hint in done.stdout + done.stderr


@pytest.mark.parametrize(
    "arguments",
    [
        "cad -e x>0 --to latex",
        "roots x^2-2 --assume x>0",
        "db list --to sympy",
        "solve --generic -e x>0",
        "gcd x x --engine cad",
    ],
)
def test_an_option_without_effect_gets_a_warning(arguments: str) -> None:
    assert run(*arguments.split()).stderr.count("has no effect") == 1


def test_a_typo_costs_one_query() -> None:
    assert output("-e", "1 < 2; x > ; 2 < 1", status=1) == "true\nunknown\nfalse"


def test_tuning() -> None:
    rows = {row["name"]: row for row in json_lines("--tune", "list", "--tune", "race.slice_growth=0.5")}
    assert rows["race.slice_growth"]["value"] == 0.5 != rows["race.slice_growth"]["default"]
    assert [line.split("=")[0] for line in output("--tune", "list").splitlines()] == list(rows)
    ask(QUADRATIC)
    for formula in (QUADRATIC, "a > 1"):
        assert not ask(formula, "--tune", "race.slice_growth=0.5")["cached"]
    assert len(json_lines("db", "list")) == 1


def test_tracing() -> None:
    answer = output("-e", QUADRATIC)
    everything, races = (run("--trace", area, "-e", QUADRATIC) for area in ("all", "race"))
    assert everything.stdout == races.stdout == answer + "\n"
    assert races.stderr and all("race" in line for line in races.stderr.splitlines())
    assert len(everything.stderr) >= len(races.stderr)


def test_statistics_stay_off_stdout() -> None:
    done = run("--stats", "--engine", "cad", "--order", "c,b", "-e", QUADRATIC)
    assert equivalent(done.stdout, "b^2 >= 4*c")
    assert "reading" in done.stderr and "engine: cad" in done.stderr


def test_running_without_a_worker() -> None:
    assert output("--no-cache", "-e", QUADRATIC, env={"THOM_NO_FORK": "1"}) == output("-e", QUADRATIC)


def test_unguarded_division_has_no_answer() -> None:
    script = "(declare-const x Real)(assert (and {} (= (/ 1 x) 2)))"
    assert equivalent(output("qe", "-e", script.format("(> (* x x) 0)")), "2*x = 1")
    for command in (["qe"], ["solve"], ["cad"], ["equiv", "-e", "2*x = 1"]):
        assert "zero" in run(*command, "-e", script.format("true"), status=1).stderr


def test_cells_of_a_guarded_division_under_an_assumption() -> None:
    script = "(declare-const x Real) (assert (and (distinct x 0) (> (/ 1 x) 0)))"
    assert [cell["truth"] for cell in ask(script, "cad", "--assume", "x > 1")["cells"]] == [False, False, True]


def test_a_name_is_one_variable_across_inputs_and_levels() -> None:
    level = "(push) (declare-const x Real) {} (pop)"
    assert equivalent("x > 0", level.format("") + "(declare-const x Real) (assert (> x 0))")
    assert output("prove", "--assume", "x > 1", "-e", level.format("(get-qe (> x 0))") * 2) == "true\ntrue"
    assert output("solve", "-e", level.format("") + "(declare-const x Bool) (assert x)") == "x = true"


def test_solve_prove_and_equiv() -> None:
    point = ask("x^2 + y^2 < 1 and x*y > 0.4", "solve")["point"]
    x, y = (Fraction(point[name]["rational"]) for name in "xy")
    assert x * x + y * y < 1 and x * y > Fraction(2, 5)
    assert output("solve", "-e", "x^2 < 0; 1 < 2") == "no solution\ntrue"
    assert output("solve", "-e", "x^2 = 2 and x < 0") == "x = -1.414214 (root of x^2 - 2, Thom code - +) = -sqrt(2)"
    assert output("solve", "-e", "(declare-const p Bool)(declare-const x Real)(assert (and p (= x 1)))") == (
        "p = true, x = 1"
    )
    assert output("prove", "-e", "x^2 + y^2 >= 2*x*y; (x - 3)^2 > 0; 1 = 2") == "true\nfalse at x = 3\nfalse"
    assert output("prove", "--assume", "x > 1", "-e", "x^3 > x") == "true"
    assert output("prove", "--engine", "cad", "-e", "exists y. x*y = 1") == "false at x = 0"
    assert output("equiv", "-e", "x^2 < 4", "-e", "-2 < x <= 2") == "different at x = 2"


def test_optima() -> None:
    assert output("minimize", "x^2 - 2*x") == "minimum -1 at x = 1"
    assert output("maximize", "-x", "-e", "x > 2") == "supremum -2, not attained"
    assert output("maximize", "x*y", "-e", "x > 0") == "unbounded"
    assert output("minimize", "x", "-e", "x^2 < 0") == "infeasible"
    assert output("minimize", "value", "--assume", "value >= 3") == "minimum 3 at value = 3"
    best = ask("x^2 + y^2 <= 1", "maximize", "x + y")
    assert (best["verdict"], best["bound"]["coefficients"], best["bound"]["index"]) == ("attained", ["-2", "0", "1"], 2)

    (parametric,) = json_lines("minimize", "a*x^2 + 2*x", "--parameters", "a")
    assert equivalent(parametric["answer"].splitlines()[0].removeprefix("infimum: "), "a > 0 and value = -1/a")
    assert equivalent(parametric["unbounded"], "a <= 0")


def test_cad_of_a_disc() -> None:
    cad = ask("x^2 + y^2 <= 2", "cad", "--order", "x,y")
    assert cad["free_variables"] == ["x", "y"]
    assert sorted(cell["dimension"] for cell in cad["cells"]) == [0] * 2 + [1] * 6 + [2] * 5
    assert [cell["index"] for cell in cad["cells"] if cell["truth"]] == [[2, 2], [3, 2], [3, 3], [3, 4], [4, 2]]
    leftmost = next(cell for cell in cad["cells"] if cell["index"] == [2, 2])
    assert leftmost["sample"]["x"] == {"decimal": "-1.414214", "polynomial": "x^2 - 2", "thom_code": "- +"}
    assert [cell["truth"] for cell in ask("exists y. y^2 = x", "cad")["cells"]] == [False, True, True]


@pytest.mark.parametrize(
    "arguments",
    [
        "qe",
        "--wrong",
        "-e",
        "--to pdf -e x>0",
        "--timeout soon -e x>0",
        "--timeout nan -e x>0",
        "--jobs 0 -e x>0",
        "--stats=yes -e x>0",
        "--order y -e x>0",
        "--order x,x -e x>0",
        "equiv -e x>0",
        "minimize x --parameters y",
        "help nothing",
        "batch --shard 3/2 -e x>0",
        "count --for y -e x>0",
        "count --for x,x -e x>0",
        "batch --for x -e x>0",
        "--tune nothing=1 -e x>0",
        "--tune check.audits -e x>0",
        "--tune check.audits=7 -e x>0",
        "--trace nothing -e x>0",
        "plot -o a.JPG -e x>0",
        "plot --at y=1 -e x>0",
        "plot --at 1,2 -e x>0",
        "plot --log x --x-range 0:1 -e x>0",
        "--to csv -e x>0",
        "smt -T:soon",
        "smt -nothing",
        "db",
        "db show",
        "db prune",
    ],
)
def test_bad_usage(arguments: str) -> None:
    done = run(*arguments.split(), status=2)
    assert done.stdout == "" and done.stderr.startswith("thom: ")


def test_bad_files_are_named_and_do_not_stop_the_others() -> None:
    Path("empty").touch()
    Path("folder").mkdir()
    Path("binary").write_bytes(bytes(range(256)))
    Path("typo").write_text("x > 0 and\n  y >> 1\n")
    done = run("empty", "folder", "binary", "missing", "typo", "-e", "1 < 2", status=1)
    assert done.stdout == "true\n"
    for expected in ("empty: .*empty", "folder: .*(folder|directory)", "binary.*binary", "missing: ", "typo:2:6: "):
        assert re.search(f"^thom: {expected}", done.stderr, re.MULTILINE)
    assert "y >> 1" in done.stderr and "^" in done.stderr


def test_stdout_that_is_full_or_closed() -> None:
    with open("/dev/full", "w") as full:
        assert "No space left" in run("-e", "1 < 2", stdout=full, status=1).stderr
    assert "closed" in run("-e", "1 < 2", preexec_fn=lambda: os.close(1), status=1).stderr
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as broken:
        assert "Broken pipe" in run("batch", "-e", "1 < 2; 2 < 3", stdout=broken, status=1).stderr


def test_closed_stdin_and_stderr_do_no_harm() -> None:
    assert output("-e", "exists x. x^2 = 2", preexec_fn=lambda: [os.close(0), os.close(2)]) == "true"


def test_help_and_completion() -> None:
    assert "--parameters" in output("minimize", "--help") == output("help", "minimize")
    assert "minimize TERM" in output("-h")

    def completions(*words: str) -> list[str]:
        script = (
            f"source <('{BINARY}' help --bash); COMP_WORDS=(thom \"$@\"); COMP_CWORD=$#; _thom; echo ${{COMPREPLY[*]}}"
        )
        return subprocess.check_output(["bash", "-c", script, "bash", *words], text=True).split()

    assert completions("mi") == ["minimize"]
    assert completions("qe", "--engine", "c") == ["cad", "covering"]
    assert completions("db", "pr") == ["prune"]
    assert completions("batch", "--sh") == ["--shard"]
    assert completions("batch", "") == []
