"""What release 0.1 has written stays in use. Its program made the fixtures from the commands in questions.txt."""

import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from harness import ROOT, json_lines, output

FIXTURES = ROOT / "tests" / "fixtures" / "release-0.1"
QUESTIONS = [shlex.split(line) for line in (FIXTURES / "questions.txt").read_text().splitlines()]


@pytest.mark.parametrize("form", ["queries.db", "export.jsonl"])
def test_stored_answers_are_found_under_their_old_keys(form: str, database: Path) -> None:
    rows = len((FIXTURES / "export.jsonl").read_text().splitlines())
    if form == "queries.db":
        shutil.copy(FIXTURES / form, database)
    else:
        assert output("db", "import", FIXTURES / form).startswith(f"{rows} added")
    for question in QUESTIONS:
        assert all(answer["cached"] for answer in json_lines(*question, cwd=ROOT)), question
    assert len(json_lines("db", "list")) == rows and output("db", "check") == "ok"


def test_one_version_number() -> None:
    number = output("--version").removeprefix("thom ")
    assert f"\nversion: {number}\n" in (ROOT / "CITATION.cff").read_text()
    output("-e", "a > 0")
    assert [row["version"] for row in json_lines("db", "list")] == [number]
    assert (
        subprocess.check_output([Path(sys.executable).with_name("thom"), "--version"], text=True).split()[1] == number
    )
