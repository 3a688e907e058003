"""Times thom on the families of families.py, beside QEPCAD B and z3 where they are installed.

Each tool goes on with a family until it first fails to answer within the limit. Times are of whole processes, on one
core; the answers are not compared.
"""

import argparse
import re
import shutil

from families import FAMILIES, Problem
from process import THOM, run, run_qepcad


def time_thom(problem: Problem, limit: float) -> float | None:
    done = run([THOM, "qe", "--no-cache", "--jobs", "1", "-"], problem.for_thom(), limit)
    return done.seconds if done.succeeded else None


def time_qepcad(problem: Problem, limit: float) -> float | None:
    found = run_qepcad(problem.for_qepcad(), limit)
    return found[1] if found else None


def time_z3(problem: Problem, limit: float) -> float | None:
    done = run(["z3", "-in"], problem.for_z3(), limit)
    answered = re.match(r"sat|unsat|\(goals", done.output) and not re.search("exists|forall", done.output)
    return done.seconds if answered else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family", nargs="*", help=f"any of {', '.join(f.__name__ for f in FAMILIES)}; by default all")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each problem")
    parser.add_argument("--largest", type=int, default=10, help="the last n")
    arguments = parser.parse_args()

    peers = {"qepcad": time_qepcad, "z3": time_z3}
    tools = {"thom": time_thom} | {name: timer for name, timer in peers.items() if shutil.which(name)}
    print(f"{'family':10}{'n':>3}" + "".join(f"{name:>10}" for name in tools))
    for family in FAMILIES:
        running = set(tools) if not arguments.family or family.__name__ in arguments.family else set()
        for n in range(2, arguments.largest + 1):
            if not running:
                break
            times = {name: tools[name](family(n), arguments.timeout) if name in running else None for name in tools}
            running = {name for name, seconds in times.items() if seconds is not None}
            cells = ("-" if seconds is None else f"{seconds:.3f}" for seconds in times.values())
            print(f"{family.__name__:10}{n:>3}" + "".join(f"{cell:>10}" for cell in cells), flush=True)


if __name__ == "__main__":
    main()
