"""Inputs that thom once got wrong, with their right answers. Each .txt file here holds the cases of one kind.

A case is a paragraph. Each of its lines is one of these:

    # a comment
    $ thom ARGUMENTS    the command, quoted as for a shell
    > MORE              its next line
    < INPUT             a line of standard input, which is a pipe
    OUTPUT              a line of standard output, in which ... stands for any text
    ~ FORMULA           a line of standard output that is equivalent to the formula
    ! MESSAGE           a part of standard error; without such lines, that must be empty
    ? STATUS            the exit status, if it is not 0
"""

import re
import shlex
from pathlib import Path

import pytest

from harness import equivalent, run


def cases() -> list[object]:
    found = []
    for path in sorted(Path(__file__).parent.glob("*.txt")):
        text = path.read_text(encoding="utf-8")
        for paragraph in re.finditer(r"(?:^.+\n)+", text, re.MULTILINE):
            lines = [line for line in paragraph.group().splitlines() if not line.startswith("#")]
            number = text.count("\n", 0, paragraph.start()) + 1
            found += [pytest.param(lines, id=f"{path.name}:{number}")] if lines else []
    return found


@pytest.mark.parametrize("lines", cases())
def test_regression(lines: list[str]) -> None:
    def marked(*marks: str) -> list[str]:
        return [line[2:] for line in lines if line[:2] in marks]

    program, *arguments = shlex.split("\n".join(marked("$ ", "> ")))
    assert program == "thom"
    status = int("".join(marked("? ")) or 0)
    done = run(*arguments, "--no-cache", input="".join(f"{line}\n" for line in marked("< ")), status=status)

    expected = [line for line in lines if line[:2] not in ("$ ", "> ", "< ", "! ", "? ")]
    printed = done.stdout.splitlines()
    assert len(printed) == len(expected), done.stdout
    for line, wanted in zip(printed, expected, strict=True):
        if wanted.startswith("~ "):
            assert equivalent(line, wanted[2:]), line
        else:
            assert re.fullmatch(".*".join(map(re.escape, wanted.split("..."))), line), line
    for message in marked("! "):
        assert message in done.stderr
    assert marked("! ") or not done.stderr
