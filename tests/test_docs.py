"""Runs the examples in the README and the manual.

In a ```console block, a command begins with "$ " and goes on in lines that begin with "> ". What follows is its
output, stderr included. ```pycon blocks are doctests. In both, "..." stands for any text. The examples of a page
share a folder and a cache.
"""

import doctest
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from harness import BINARY, PATIENCE, ROOT

PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/**/*.md")), ROOT / "examples" / "README.md"]


def blocks(page: Path, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def pages_with(language: str) -> pytest.MarkDecorator:
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=[page.name for page in pages])


@pytest.fixture(autouse=True)
def as_in_a_checkout(monkeypatch: pytest.MonkeyPatch) -> None:
    shutil.copytree(ROOT / "examples", "examples")
    Path("scripts").symlink_to(ROOT / "scripts")
    Path("build").symlink_to(BINARY.parent)
    monkeypatch.setenv("PATH", str(BINARY.parent), prepend=os.pathsep)


@pages_with("console")
def test_commands(page: Path) -> None:
    mismatches = []
    for block in blocks(page, "console"):
        assert block.startswith("$ "), block
        for command, expected in re.findall(r"^\$ (.*\n(?:> .*\n)*)((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            script = "exec 2>&1 </dev/null\n" + command.replace("\n> ", "\n")
            done = subprocess.run(["bash", "-c", script], stdout=subprocess.PIPE, text=True, timeout=PATIENCE)
            if not doctest.OutputChecker().check_output(expected.rstrip(), done.stdout.rstrip(), doctest.ELLIPSIS):
                mismatches.append(f"$ {command}{expected}but it prints\n{done.stdout}")
    assert not mismatches, "\n".join(mismatches)


@pages_with("pycon")
def test_python(page: Path) -> None:
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, str(page), 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])
def test_links(page: Path) -> None:
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    targets = re.findall(r"\]\(([^):#]+)[#)]", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_index_has_every_example() -> None:
    index = (ROOT / "examples" / "README.md").read_text()
    assert [file.name for file in (ROOT / "examples").iterdir() if f"({file.name})" not in index] == ["README.md"]
