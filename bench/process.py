"""Times whole processes."""

import contextlib
import os
import signal
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

THOM = os.environ.get("THOM_BINARY", str(Path(__file__).resolve().parent.parent / "build" / "thom"))


@dataclass(frozen=True)
class Run:
    succeeded: bool
    output: str
    errors: str
    seconds: float


def run(command: list[str], text: str = "", limit: float | None = None) -> Run:
    pipe = subprocess.PIPE
    start = time.perf_counter()
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, text=True, start_new_session=True) as child:
        try:
            output, errors = child.communicate(text, limit)
        except subprocess.TimeoutExpired:
            return Run(False, "", "the time ran out", time.perf_counter() - start)
        finally:
            if child.poll() is None:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(child.pid, signal.SIGKILL)
    return Run(child.returncode == 0, output, errors, time.perf_counter() - start)


def run_checked(command: list[str], text: str = "") -> Run:
    done = run(command, text)
    if not done.succeeded:
        raise SystemExit(f"{' '.join(command)} failed: {done.errors}")
    return done


def run_qepcad(text: str, limit: float) -> tuple[str, float] | None:
    """The answer and the seconds, with the smallest heap that suffices, since it sets up all of it at the start."""
    for cells in (2_000_000, 20_000_000, 200_000_000):
        done = run(["qepcad", "-noecho", f"+N{cells}"], text, limit)
        if "Too few cells" not in done.output:
            break
    _, found, rest = done.output.partition("An equivalent quantifier-free formula:")
    return (rest.partition("=====")[0], done.seconds) if found else None
