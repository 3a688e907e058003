"""How time and memory grow on long, easy inputs, from one size to ten times that size. It needs GNU time."""

import argparse
from collections.abc import Callable

from process import THOM, run_checked


def names(size: int) -> list[str]:
    return [f"x{k}" for k in range(1, size + 1)]


def chain(size: int) -> str:
    return f"exists {', '.join(names(size))}. a < {' < '.join(names(size))} < b"


def quadratics(size: int) -> str:
    return f"exists {', '.join(names(size))}. " + " and ".join(f"{x}^2 + p{x}*{x} + q{x} = 0" for x in names(size))


def quadratics_with_one_parameter(size: int) -> str:
    return f"exists {', '.join(names(size))}. " + " and ".join(
        f"{x}^2 + a*{x} + {k} < 0" for k, x in enumerate(names(size))
    )


def tangents(size: int) -> str:
    return " and ".join(f"y >= {2 * k}*x - {k * k}" for k in range(size))


def measure(text: str) -> tuple[float, float]:
    """The least seconds and megabytes of three runs."""
    runs = [run_checked(["time", "--format=%M", THOM, "--no-cache", "--jobs", "1", "-"], text) for _ in range(3)]
    return min(run.seconds for run in runs), min(int(run.errors.split()[-1]) for run in runs) / 1024


def main() -> None:
    families: dict[str, tuple[Callable[[int], str], int]] = {
        family.__name__: (family, size)
        for family, size in ((chain, 400), (quadratics, 100), (quadratics_with_one_parameter, 100), (tangents, 100))
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family", choices=[*families, "all"], nargs="?", default="all")
    chosen = parser.parse_args().family
    for name, (family, size) in families.items():
        if chosen in (name, "all"):
            (seconds, memory), (later_seconds, later_memory) = measure(family(size)), measure(family(10 * size))
            print(
                f"{name}: {seconds:.3f} s and {memory:.0f} MB at {size}; "
                f"{later_seconds:.3f} s and {later_memory:.0f} MB at {10 * size}; "
                f"{later_seconds / seconds:.1f} times the time, {later_memory / memory:.1f} times the memory"
            )


if __name__ == "__main__":
    main()
