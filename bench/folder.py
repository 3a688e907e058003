"""Measures thom on the SMT-LIB files below a folder, beside QEPCAD B and z3 where they are installed.

A file with (check-sat) is decided. For any other, the quantifiers are eliminated from its assertions. A speed-up is the
peer's time over thom's, and the ratio of atoms is thom's over the peer's: both are geometric means over the problems
that the two solve. Times are of whole processes, on one core. QEPCAD gets the better of two variable orders. Verdicts
are compared, and the exit status is 1 if any differ; formulas are not.
"""

import argparse
import json
import re
import shlex
import shutil
import statistics
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from process import THOM, run, run_qepcad
from smtlib import QepcadProblem, count_atoms, parse

HARD_SECONDS = 0.5


@dataclass(frozen=True)
class Solved:
    seconds: float
    atoms: int = 0
    verdict: str = ""  # sat or unsat, for a file with (check-sat)


Results = dict[Path, Solved]


def is_decision(text: str) -> bool:
    return "(check-sat)" in text


def decided_by(command: list[str], text: str, limit: float) -> Solved | None:
    done = run(command, text, limit)
    verdict = re.search("^(un)?sat$", done.output, re.MULTILINE)
    return Solved(done.seconds, verdict=verdict[0]) if verdict else None


def by_thom(text: str, limit: float, options: list[str]) -> Solved | None:
    options = ["--no-cache", "--jobs", "1", *options, "-"]
    if is_decision(text):
        return decided_by([THOM, "smt", *options], text, limit)
    done = run([THOM, "qe", "--to", "json", *options], text, limit)
    return Solved(done.seconds, count_atoms(parse(json.loads(done.output)["smtlib"]))) if done.succeeded else None


def by_z3(text: str, limit: float) -> Solved | None:
    if is_decision(text):
        return decided_by(["z3", "-in"], text, limit)
    done = run(["z3", "-in"], text + "\n(apply (then simplify (using-params qe :qe-nonlinear true) simplify))", limit)
    is_answer = done.output.startswith("(goals") and not re.search(r"\((exists|forall|error) ", done.output)
    return Solved(done.seconds, count_atoms(parse(done.output))) if is_answer else None


def by_qepcad(text: str, limit: float) -> Solved | None:
    if is_decision(text):
        return None
    try:
        problem = QepcadProblem(parse(text))
    except ValueError as error:
        print(f"not for QEPCAD: {error}", file=sys.stderr)
        return None
    best = None
    for order in dict.fromkeys([problem.text(False), problem.text(True)]):
        if found := run_qepcad(order, best.seconds if best else limit):
            answer, seconds = found
            best = Solved(seconds, len(re.findall("<=|>=|/=|[<>=]", answer)))
    return best


def mean_of(ratios: Iterable[float]) -> str:
    values = list(ratios)
    return f"{statistics.geometric_mean(values):.2f}" if values else "-"


def comparison(thom: Results, peer: Results) -> list[str]:
    both = [(thom[path], peer[path]) for path in peer if path in thom]
    hard = [(own, other) for own, other in both if max(own.seconds, other.seconds) > HARD_SECONDS]
    return [
        str(len(both)),
        mean_of(other.seconds / own.seconds for own, other in both),
        mean_of(other.seconds / own.seconds for own, other in hard),
        mean_of(max(own.atoms, 1) / max(other.atoms, 1) for own, other in both if not own.verdict),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each problem")
    parser.add_argument("--peers", nargs="*", choices=["qepcad", "z3"], default=["qepcad", "z3"])
    parser.add_argument("--options", type=shlex.split, default=[], help="for thom, as in --options='--engine cad'")
    arguments = parser.parse_args()
    paths = sorted(arguments.folder.rglob("*.smt2"))
    if not paths:
        parser.error(f"there is no .smt2 file below {arguments.folder}")

    sys.setrecursionlimit(100_000)
    peers = {"qepcad": by_qepcad, "z3": by_z3}
    tools: dict[str, Callable[[str, float], Solved | None]] = {
        "thom": lambda text, limit: by_thom(text, limit, arguments.options)
    }
    tools |= {name: peers[name] for name in arguments.peers if shutil.which(name)}
    results: dict[str, Results] = {name: {} for name in tools}
    disputed = []
    for path in paths:
        row = {name: solve(path.read_text(), arguments.timeout) for name, solve in tools.items()}
        solved = {name: result for name, result in row.items() if result}
        for name, result in solved.items():
            results[name][path] = result
        if len({result.verdict for result in solved.values()}) > 1:
            disputed.append(str(path))
        times = (f"{name} {result.seconds:.3f} s" for name, result in solved.items())
        print(f"{path.relative_to(arguments.folder)}: {', '.join(times) or 'unsolved'}", file=sys.stderr, flush=True)

    table = [[f"of {len(paths)}", "solved", "by thom too", "speed-up", "when hard", "atoms"]]
    for name, own in results.items():
        table.append([name, str(len(own)), *(comparison(results["thom"], own) if name != "thom" else [])])
    for cells in table:
        print("".join(f"{cell:>13}" for cell in cells))
    if disputed:
        raise SystemExit(f"the verdicts differ on {', '.join(disputed)}")


if __name__ == "__main__":
    main()
