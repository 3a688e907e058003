"""What the tests of the command line and of the Python package share."""

import json
import os
import random
import subprocess
import time
from collections.abc import Callable
from itertools import product
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parent.parent
BINARY = Path(os.environ.get("THOM_BINARY", ROOT / "build" / "thom")).resolve()
PATIENCE = 120  # seconds; only a hang should ever use them up

T = TypeVar("T")


def _dense(seed: int) -> str:
    generator = random.Random(seed)
    exponents = (e for e in product(range(6), repeat=5) if sum(e) <= 5)
    return " + ".join(f"{generator.randint(-99, 99)}*a^{a}*b^{b}*c^{c}*x^{x}*y^{y}" for a, b, c, x, y in exponents)


# Far beyond any method, in time and in memory.
HOPELESS = f"exists x, y. {_dense(1)} = 0 and {_dense(2)} = 0 and {_dense(3)} > 0"

# Takes long to read, and many megabytes, though it is short.
SLOW_TO_READ = " and ".join(f"(a + b + c + d + e + {number})^20 > 0" for number in range(1, 4))


def run(*arguments: object, status: int | None = 0, **options: Any) -> subprocess.CompletedProcess[str]:
    """Runs thom, and checks its exit status unless that is None."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "input": "", "timeout": PATIENCE} | options
    done = subprocess.run([BINARY, *map(str, arguments)], text=True, **options)
    assert status in (None, done.returncode), (done.returncode, done.stdout, done.stderr)
    return done


def output(*arguments: object, **options: Any) -> str:
    return run(*arguments, **options).stdout.removesuffix("\n")


def json_lines(*arguments: object, **options: Any) -> list[dict[str, Any]]:
    return [json.loads(line) for line in output(*arguments, "--to", "json", **options).splitlines()]


def ask(formula: str, *arguments: object, **options: Any) -> dict[str, Any]:
    (answer,) = json_lines(*arguments, "-e", formula, **options)
    return answer


def equivalent(first: str, second: str) -> bool:
    return output("equiv", "--no-cache", "-e", first, "-e", second) == "equivalent"


def start(*arguments: object) -> subprocess.Popen[str]:
    pipe = subprocess.PIPE
    return subprocess.Popen([BINARY, *map(str, arguments)], stdin=pipe, stdout=pipe, stderr=pipe, text=True)


def wait_for(probe: Callable[[], T]) -> T:
    deadline = time.monotonic() + PATIENCE
    while not (found := probe()):
        assert time.monotonic() < deadline
        time.sleep(0.005)
    return found


def _state_and_parent(pid: int | str) -> tuple[str, int]:
    try:
        state, parent = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[:2]
    except OSError:
        return "Z", 0
    return state, int(parent)


def children_of(pid: int) -> list[int]:
    return [int(name) for name in os.listdir("/proc") if name.isdigit() and _state_and_parent(name)[1] == pid]


def descendants_of(pid: int) -> set[int]:
    return {each for child in children_of(pid) for each in (child, *descendants_of(child))}


def running_queries(pid: int | None = None) -> set[int]:
    """The workers below a process, by default below this one. A worker's standard output is a file in memory."""

    def is_worker(each: int) -> bool:
        try:
            return "memfd:thom" in os.readlink(f"/proc/{each}/fd/1")
        except OSError:
            return False

    return set(filter(is_worker, descendants_of(pid or os.getpid())))


def has_ended(pid: int) -> bool:
    return _state_and_parent(pid)[0] == "Z"
