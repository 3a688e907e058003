"""QEPCAD's dialogue, as its clients hold it."""

import re
from pathlib import Path

import pexpect
import pexpect.popen_spawn
import pytest

from harness import BINARY, PATIENCE, equivalent, output, run

DISC = "[](x,y)2[x^2 + y^2 <= 3].\ngo\ngo\ngo\n"


def as_formula(variables: str, answer: str) -> str:
    return f"[]({variables}){variables.count(',') + 1}[{answer}]."


def answers_in(printed: str) -> list[str]:
    return re.findall(r"An equivalent quantifier-free formula:\s+(.*?)\r?\n", printed)


def test_each_line_gets_its_reply_before_the_next_is_sent() -> None:
    Path("qepcad").symlink_to(BINARY)
    thom = pexpect.popen_spawn.PopenSpawn(["./qepcad", "-noecho", "+N500000"], encoding="utf-8", timeout=PATIENCE)
    thom.expect_exact("Enter an informal description  between '[' and ']':\n")
    for _ in range(2):
        for line, reply in [
            ("[ a [nested] note ]", "Enter a variable list:\n"),
            ("(a,x)", "Enter the number of free variables:\n"),
            ("1", "Enter a prenex formula:\n"),
            ("(E x)[x^2 = a\n- 1.5].", f"\n\n{'=' * 55}\n\nBefore Normalization >\n"),
            ("assume[a < 7]. &", "\nBefore Normalization >\n"),
            ("go &", "\nBefore Projection (x) >\n"),
            ("go", "\nBefore Choice >\n"),
            ("go", "\nBefore Solution >\n"),
            ("sol T", "\nAn equivalent quantifier-free formula:\n\n2 a >= 3\n\n\nBefore Solution >\n"),
            ("continue", "Enter an informal description  between '[' and ']':\n"),
        ]:
            thom.sendline(line)
            assert thom.read(len(reply)) == reply
    thom.sendeof()
    assert thom.wait() == 0


def test_on_a_terminal_an_error_is_a_reply() -> None:
    with pexpect.spawn(str(BINARY), ["qepcad"], encoding="utf-8", timeout=PATIENCE) as thom:
        for line, reply in [
            ("[]\n(a,x)\n1\n(E x)[x^2 = b].", "\r\nError "),
            ("(E x)[x^2 = a].", "Before Normalization >"),
            ("d-cell () &", "Error GETCID: This command is not active here."),
            ("assume [x > 0] &", "\r\nError "),
            ("nonsense 1 2", "unknown QEPCAD command"),
            ("finish &", "a >= 0\r\n\r\n\r\n=====================  The End"),
        ]:
            thom.sendline(line)
            thom.expect_exact(reply)
        thom.expect(pexpect.EOF)


def test_in_a_batch_an_error_ends_the_problem() -> None:
    for command in ("asume [a > 0]", "assume [x > 0]", "set-truth-value (9) 1"):
        done = run("qepcad", input=f"[]\n(a,x)\n1\n(E x)[x^2 = a].\ngo\n{command}\nfinish\n", status=1)
        assert not answers_in(done.stdout) and "<stdin>:6:" in done.stderr


@pytest.mark.parametrize("ending", ["", "quit", "finish", "go\ngo\ngo\ngo", "go\ngo\ngo\nsolution-extension T\nquit"])
def test_a_batch_is_answered_once_between_the_banners(ending: str) -> None:
    problem = f"[]\r\n(a,x)\r\n1\r\n(E x)[x^2 = a].\r\n{ending}\n"
    Path("problem.in").write_text(problem)
    banners = f"\nAn equivalent quantifier-free formula:\n\na >= 0\n\n\n{'=' * 21}  The End  {'=' * 23}\n\n"
    with open("problem.in") as file:
        assert run("qepcad", stdin=file, input=None).stdout == run("qepcad", "problem.in").stdout == banners
    piped = run("qepcad", input=problem).stdout
    assert piped.endswith(banners) and len(answers_in(piped)) == 1


@pytest.mark.parametrize(
    ("variables", "free", "formula"),
    [
        ("x,y", 1, "(E y)[x^2 + y^2 = 3 /\\ x + y > 0]"),
        ("x,y", 2, "[x^2 + y^2 < 3 /\\ x y >= 1 \\/ 2 x = y]"),
        ("a,b,c,x", 3, "(E x)[a x^2 + b x + c = 0]"),
        ("a,b,x", 2, "(E x)[x^2 = b^3 - 2 b]"),
    ],
)
def test_the_three_kinds_of_solution_agree(variables: str, free: int, formula: str) -> None:
    problem = f"[]({variables}){free}{formula}.\n"
    found = answers_in(output("qepcad", input=problem + "go\ngo\ngo\nsol T\nsol E\nsol G\n"))
    names = ",".join(variables.split(",")[:free])
    assert len(found) == 3 and "_root_" not in found[0] and "_root_" in found[2]
    assert all(equivalent(as_formula(names, answer), problem) for answer in found)


def test_cells_and_their_truth_values() -> None:
    printed = output("qepcad", input=DISC + "d-true-cells\nd-cell (3)\nd-proj-factors\n")
    assert re.findall(r"about the cell \((.*)\)", printed) == ["4,2", "3,4", "3,3", "3,2", "2,2", "3"]
    assert "Coordinate 1 = the unique root of x^2 - 3 between 1 and 2\n" in printed
    assert "Number of children          : 5" in printed and "P_2,1  = x^2 + y^2 - 3" in printed
    (edited,) = answers_in(output("qepcad", input=DISC + "set-truth-value\n(3, 3)\n0\nset-truth-value (5) 1\nfinish\n"))
    assert equivalent(as_formula("x,y", edited), "x^2 + y^2 = 3 or x > sqrt(3)")


def test_witnesses() -> None:
    def coordinates(sentence: str) -> list[str]:
        printed = output("qepcad", input=f"[](x,y)0{sentence}.\ngo\ngo\ngo\nd-witness-list\n")
        return re.findall(r"Coordinate \d = (.*)", printed)

    assert coordinates("(E x)(E y)[2 y = 1 /\\ x = 3]") == ["3", "1/2"]
    assert coordinates("(A x)(A y)[x^2 + (y - 1)^2 > 0]") == ["0", "1"]
    assert coordinates("(E x)(E y)[x^2 + y^2 < 0]") == []


def test_the_version_and_the_help_file() -> None:
    assert re.fullmatch(r"QEPCAD +- +Version B 1\.74, .*thom .*", output("qepcad", "-v"))
    text = output("qepcad", "--help-file")
    entries = re.findall(r"\n(\S+) \d+ [a-e]+ \w\n@\n.+\n@\n", text)
    assert text.startswith("@\n") and text.endswith("\n@@@") and len(entries) == text.count("\n@\n") / 2
    assert {"go", "finish", "quit", "d-cell", "d-true-cells", "d-witness-list", "d-proj-factors"} <= set(entries)
