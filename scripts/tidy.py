"""Runs clang-tidy on the C++ files that are named, and on the project's headers that they include.

Nearly all of clang-tidy's time goes into the standard headers, so it is given many files as one translation unit.
Files whose private names clash are found by a quick parse, and go into a later unit.
"""

import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FILES_IN_A_UNIT = 32
FLAGS = [
    "-std=c++20",
    "-w",
    f"-I{ROOT}",
    '-DTHOM_VERSION="0"',
    "-isystem/usr/include/cairo",
]


def run_on_unit(files: list[str], before: list[str], after: list[str]) -> tuple[bool, str]:
    """Whether the command succeeds, and its output."""
    with tempfile.TemporaryDirectory() as folder:
        unit = Path(folder, "unit.cpp")
        unit.write_text("".join(f'#include "{Path(file).resolve()}"\n' for file in files))
        done = subprocess.run([*before, unit, *after], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    return done.returncode == 0, done.stdout


def compatible(files: list[str]) -> list[str]:
    """Those of the files that can share a unit with the first."""
    while len(files) > 1:
        parses, errors = run_on_unit(files, ["clang++", "-fsyntax-only", "-ferror-limit=0"], FLAGS)
        if parses:
            break
        clashing = {int(line) - 1 for line in re.findall(r"included from \S*unit\.cpp:(\d+)", errors)} - {0}
        files = [file for at, file in enumerate(files) if at not in clashing] if clashing else files[: len(files) // 2]
    return files


def tidy(files: list[str]) -> tuple[bool, list[str]]:
    """Checks as many of the files as go together. Returns whether they are clean, and the others."""
    unit = compatible(files)
    options = [f"--config-file={ROOT / '.clang-tidy'}", "--checks=-bugprone-suspicious-include"]
    clean, findings = run_on_unit(
        unit, ["clang-tidy", "--quiet", *options, f"--header-filter=^{ROOT}/"], ["--", *FLAGS]
    )
    print(f"clang-tidy: {len(unit)} files from {unit[0]}:", "clean" if clean else f"\n{findings}", flush=True)
    return clean, [file for file in files if file not in unit]


def main(files: list[str]) -> int:
    all_clean = True
    cores = len(os.sched_getaffinity(0))
    with ThreadPoolExecutor(cores) as pool:
        while files:
            size = min(FILES_IN_A_UNIT, -(-len(files) // cores))
            outcomes = list(pool.map(tidy, [files[at : at + size] for at in range(0, len(files), size)]))
            all_clean &= all(clean for clean, _ in outcomes)
            files = [file for _, rest in outcomes for file in rest]
    return 0 if all_clean else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
