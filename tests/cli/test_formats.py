"""thom as other programs meet it: on a pipe, in place of QEPCAD, and through what it writes."""

import shutil
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest
import sympy

from harness import HOPELESS, PATIENCE, ask, equivalent, output, run, start


def test_a_dialogue_replies_before_its_input_ends() -> None:
    with start("smt") as solver:
        assert solver.stdin and solver.stdout
        for command, reply in [
            ("(set-option :print-success true)", "success"),
            ('(set-option :diagnostic-output-channel "stdout")', "success"),
            ("(declare-fun x () Real)", "success"),
            ("(assert (> y 0))", '(error "<stdin>:1:115: unknown constant `y`")'),
            ("(assert (= (* 3 x) 1))", "success"),
            ("(check-sat)", "sat"),
            ("(get-value (x))", "((x (/ 1.0 3.0)))"),
            ("(exit)", "success"),
        ]:
            solver.stdin.write(command)
            solver.stdin.flush()
            assert solver.stdout.readline() == reply + "\n"
        assert solver.wait() == 1


def test_a_limit_gives_unknown_and_the_script_goes_on() -> None:
    zeros = HOPELESS.removeprefix("exists x, y. ").split(" and ")
    terms = " ".join(output("--to", "smtlib", "-e", zero) for zero in zeros[:2])
    script = f"""(declare-const a Real) (declare-const b Real) (declare-const c Real) (set-option :timeout 200)
        (push) (assert (exists ((x Real) (y Real)) (and {terms}))) (apply qe) (pop)
        (set-option :timeout 0) (check-sat)"""
    assert output("smt", input=script).split() == ["unknown", "sat"]


def test_a_script_may_come_in_utf16(tmp_path: Path) -> None:
    script = tmp_path / "é.smt2"
    script.write_text("; é\n(assert false)\n(check-sat)\n", encoding="utf-16")
    assert output(script) == "unsat"
    with script.open() as redirected:
        assert output("smt", input=None, stdin=redirected) == "unsat"


def test_a_redirected_file_is_a_script(tmp_path: Path) -> None:
    script = tmp_path / "lost.smt2"
    script.write_text("(assert (> y 0))(check-sat)")
    with script.open() as redirected:
        assert output("smt", input=None, stdin=redirected, status=1).endswith("\nunknown")


def between_banners(printed: str) -> str:
    return printed.split("An equivalent quantifier-free formula:\n")[1].split("=====")[0].strip()


@pytest.mark.skipif(not shutil.which("qepcad"), reason="QEPCAD is not installed")
@pytest.mark.parametrize(
    "formula",
    ["a_1^2 >= 0", "a_1^2 < 0", 'a_1 > -3 and (β\' != 2 "TRUE" or x[1] aZZ1 <= 1/2)', 'E A < "a b" - esc_1 "1"'],
)
def test_the_real_qepcad_reads_what_is_written_for_it(formula: str) -> None:
    names = (f'"{name}" > 0' for name in ask(formula)["free_variables"])
    spellings = [line.removesuffix(" > 0") for line in output("--to", "qepcad", "-e", ";".join(names)).splitlines()]
    header = f"[]\n({','.join(spellings)})\n{len(spellings)}\n"
    problem = f"{header}[{output('--to', 'qepcad', '-e', formula)}].\nfinish\n"
    done = subprocess.run(["qepcad", "-noecho"], input=problem, capture_output=True, text=True, timeout=PATIENCE)
    assert equivalent(f"{header}[{between_banners(done.stdout)}].", formula)


def test_qepcad_answers_with_its_truth_values_and_the_names_that_were_sent() -> None:
    assert between_banners(output("qepcad", input="[](a)1[a^2 >= 0].")) == "TRUE"
    assert between_banners(output("qepcad", input="[](a_1,bZZ1)2[a_1 > bZZ1].")) == "a_1 > bZZ1"


def test_qepcad_answers_between_the_banners_in_its_own_syntax() -> None:
    problem = "[]\n(a,b,x)\n2\n(E x)[ a x = b ].\nfinish\n"
    printed = output("qepcad", "-noecho", "+N2000000", "+L2000", input=problem)
    assert equivalent(f"[](a,b)2[{between_banners(printed)}].", "a != 0 or b = 0")
    assert "`closure2d` is not supported" in run("qepcad", input="[](a)1[a > 0]. closure2d", status=1).stderr


def test_sympy_reads_any_names() -> None:
    answer = sympy.sympify(output("--to", "sympy", "-e", 'E > 0 and (gamma = 2 x_1 or "it\'s" != 1)'))
    e, gamma, x, its = map(sympy.Symbol, ["E", "gamma", "x_1", "it's"])
    assert answer.subs({e: 1, gamma: 4, x: 2, its: 1})
    assert not answer.subs({e: 1, gamma: 3, x: 2, its: 1})


def test_a_plot_is_well_formed_and_labelled(tmp_path: Path) -> None:
    run("plot", "-e", 'exists t. "<b>" = t^2 and a > t', "--order", "a", "-o", tmp_path / "plot.svg")
    texts = [element.text for element in ET.parse(tmp_path / "plot.svg").iter() if element.get("font-style")]
    assert texts == ["a", "<b>"]
    assert "has a, b, c" in run("plot", "-e", "a + b > c", status=1).stderr
    assert "two rising numbers" in run("plot", "-e", "a > 0", "--x-range", "2:1", status=2).stderr
