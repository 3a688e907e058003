"""The prompt and the progress line, on a terminal."""

import os
import re
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pexpect

from harness import BINARY, HOPELESS, PATIENCE, children_of, wait_for

ENDLESS = "exists x, y. (x + 2y + 3a + b + c + 1)^7 = (x*y + a*b + c)^3 + x and (x - y + a*c - b)^5 = y*a + x^7 + y^6"


@contextmanager
def on_a_terminal(*arguments: str) -> Iterator[pexpect.spawn]:
    environment = os.environ | {"TERM": "xterm", "LC_ALL": "C"}
    with pexpect.spawn(str(BINARY), list(arguments), env=environment, encoding="utf-8", timeout=PATIENCE) as thom:
        thom.delaybeforesend = None
        yield thom


def enter(thom: pexpect.spawn, keys: str) -> None:
    """Types once the editor is listening."""
    thom.expect_exact("thom> ")
    wait_for(lambda: not thom.getecho())
    thom.send(keys)


def converse(thom: pexpect.spawn, line: str, reply: str = "") -> None:
    enter(thom, line + "\r")
    if reply:
        thom.expect_exact(f"\n{reply}")


def test_definitions_assumptions_and_the_last_answer() -> None:
    with on_a_terminal() as thom:
        converse(thom, "let f(t) = t^2")
        converse(thom, "∃ x. f(x) = a", "a >= 0")
        converse(thom, "x > )", "thom: <prompt>:1:5")
        converse(thom, "exists a. ans and a < b", "b > 0")
        converse(thom, ":solve ans and b^2 = 9", "b = 3")
        converse(thom, "assume b > 1")
        converse(thom, ":prove ans", "true")
        converse(thom, ":reset")
        converse(thom, ":prove b^2 > 0", "false at b = 0")
        enter(thom, "\x04")
        thom.expect(pexpect.EOF)
        assert thom.wait() == 0


def test_the_last_answer_is_a_formula() -> None:
    with on_a_terminal() as thom:
        converse(thom, "exists x. x^2 = b", "b >= 0")
        converse(thom, "let b = 1")
        converse(thom, "ans", "b >= 0")
        converse(thom, "ans", "b >= 0")
        converse(thom, "let at(b) = ans")
        converse(thom, ":prove at(2) and not at(-2)", "true")
        converse(thom, "c > 1; not ans; not ans", "c > 1\r\nc <= 1\r\nc > 1")


def test_every_command_sees_the_definitions() -> None:
    Path("model.thom").write_text("let f(t) = t^2 - a;\nexists x. f(x) = 0")
    with on_a_terminal() as thom:
        converse(thom, ":load model.thom", "a >= 0")
        converse(thom, ":reduce f(x) < 0 and ans --for x", "a > 0 and -sqrt(a) < x < sqrt(a)")
        converse(thom, ":count --for=x f(x) = 0", "0: a < 0")
        converse(thom, ":equiv ans; f(x) < 0", "equivalent")
        converse(thom, ":minimize f(x) + a; x >= 2 and a = 0", "minimum 4 at")
        converse(thom, ":maximize '-x^2' -e 'x >= 1'", "maximum -1 at x = 1")
        converse(thom, ":resultant f(t), t - 1 --var t", "-a + 1")
        converse(thom, ":roots y^2 - 2 --digits 2", "y = -1.41")
        converse(thom, ":certify f(x) + a < 0 -o proof.json", "certified")
        converse(thom, ":verify proof.json", "verified")
        converse(thom, ":plot ans -o missing/ans.svg", "thom: cannot write")
        converse(thom, ":plot ans -o ans.svg")
        converse(thom, ":qe x > 0 --timeuot 1", "thom: unknown option --timeuot")
        converse(thom, "Reduce[y^2 == 1, y, Reals]", "y = -1 or y = 1")
        assert "region" in Path("ans.svg").read_text()


def test_a_line_goes_on_until_it_is_whole() -> None:
    with on_a_terminal() as thom:
        enter(thom, "exists x.\r")
        for line in ("(x^2 = a", ") and", "x > 1 \\", "+ 1"):
            thom.expect_exact(" ...> ")
            wait_for(lambda: not thom.getecho())
            thom.send(line + "\r")
        thom.expect_exact("\na > 4")


def test_a_command_without_its_colon_gets_a_hint() -> None:
    with on_a_terminal() as thom:
        converse(thom, "solve x^2 = 2", "thom: a command begins with a colon: write :solve x^2 = 2")
        converse(thom, " Prove(x > 0)", "thom: a command begins with a colon: write :prove (x > 0)")
        converse(thom, "solve - 1 > 0", "solve > 1")
        converse(thom, ":solve x > )", "thom: <prompt>:1:12")


def test_history_outlasts_the_session() -> None:
    for line in ("exists x. x = 4 and a = x^2", "\x10\x10"):
        with on_a_terminal() as thom:
            converse(thom, line, "a = 16")
            converse(thom, ":quit")
            thom.expect(pexpect.EOF)


def test_the_prompt_outlives_ctrl_c_and_a_dead_worker() -> None:
    with on_a_terminal("--quiet") as thom:
        converse(thom, "let k = 7")
        enter(thom, "half a line")
        thom.expect_exact("half a line")
        thom.sendintr()
        converse(thom, ENDLESS)
        wait_for(lambda: children_of(thom.pid))
        thom.sendintr()
        thom.expect_exact("interrupted")
        converse(thom, ENDLESS)
        os.kill(wait_for(lambda: children_of(thom.pid))[0], signal.SIGKILL)
        thom.expect_exact("Killed")
        converse(thom, "a = k + 1", "a = 8")


def test_a_long_query_shows_its_progress() -> None:
    Path("hard.thom").write_text(HOPELESS)
    with on_a_terminal("hard.thom") as thom:
        thom.expect(r"\d\.\d s  \w+")
        thom.sendintr()
        thom.expect(pexpect.EOF)
        assert thom.wait() == 130
    with on_a_terminal("--quiet", "--timeout", "1", "hard.thom") as thom:
        assert re.fullmatch(r"thom: the time limit was reached[^\r]*\r\n", thom.read())


def test_a_batch_shows_its_progress() -> None:
    with on_a_terminal("batch", "-e", "1 < 2") as thom:
        assert "1/1 files: 1 answered" in thom.read()
