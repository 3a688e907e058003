"""What thom costs besides algebra: starting, the cache, batches, reading, the cache key and refusing.

`cache` and `heap` need the Python package, and `batch` and `refusals` GNU time.
"""

import argparse
import contextlib
import itertools
import re
import sqlite3
import statistics
import tempfile
import time
from pathlib import Path

from process import THOM, run, run_checked


def small_query(number: int, x: str = "x", a: str = "a") -> str:
    return f"exists {x}. {x}^2 + {a}*{x} + {number} = 0"


def startup(folder: Path) -> None:
    commands = {
        "--version": ["--version"],
        "a small query without the cache": ["--no-cache", "--jobs", "1", "-e", small_query(1)],
        "the same from the cache": ["--db", str(folder / "startup.db"), "-e", small_query(1)],
    }
    for name, arguments in commands.items():
        times = [run_checked([THOM, *arguments]).seconds for _ in range(200)]
        print(f"process, {name}: median {1000 * statistics.median(times):.2f} ms")


def cache(folder: Path) -> None:
    import thom

    database, real_rows = folder / "cache.db", 1000
    thom.qe_many(map(small_query, range(real_rows)), db=database)
    for rows in (real_rows, 100_000):
        with contextlib.closing(sqlite3.connect(database)) as connection, connection:
            # The other rows only have to be there: they are copies under keys of their own.
            connection.executemany(
                "INSERT INTO entries SELECT NULL, random(), hits, created, used, command, engine, seconds, version, "
                "checksum, answer, query, result, key || ?1 FROM entries WHERE id = 1 + ?1 % ?2",
                ((copy, real_rows) for copy in range(rows - real_rows)),
            )
        times = []
        for number in range(real_rows):
            start = time.perf_counter()
            result = thom.qe(small_query(number, "t", "b"), db=database)
            times.append(time.perf_counter() - start)
            assert result.cached
        median, mean = 1000 * statistics.median(times), 1000 * statistics.mean(times)
        print(f"cached query from Python, {rows} rows: median {median:.3f} ms, mean {mean:.3f} ms")


def heap(folder: Path) -> None:
    import thom

    for megabytes in (0, 1500):
        ballast = b"x" * (megabytes << 20)
        times = []
        for number in range(200):
            start = time.perf_counter()
            thom.qe(small_query(number), cache=False, jobs=1)
            times.append(time.perf_counter() - start)
        print(f"new query from Python beside {len(ballast) >> 20} MB: median {1000 * statistics.median(times):.2f} ms")


def batch(folder: Path) -> None:
    for count in (1000, 10_000):
        files = folder / f"batch{count}"
        files.mkdir()
        for number in range(count):
            (files / f"{number}.thom").write_text(small_query(number))
        for state in ("new", "resumed"):
            done = run_checked(["time", "--format=%M", THOM, "batch", "--quiet", "--db", f"{files}.db", str(files)])
            print(f"batch of {count}, {state}: {done.seconds:.2f} s, {int(done.errors) / 1024:.1f} MB")


def clauses(size: int) -> str:
    """About this many bytes of clauses, with a variable for every 400."""
    names = size // 400

    def clause(k: int) -> str:
        return f"({k + 2}*x{k % names}*x{k * 7 % names} > x{k * 13 % names} + {k} or x{k * 31 % names}^2 < {k})"

    return " and ".join(clause(k) for k in range(size // len(clause(size // 60) + " and ")))


def reading(folder: Path) -> None:
    names = [f"x{index}" for index in range(200)]
    texts = {
        "1 MB": clauses(1_000_000),
        "10 MB": clauses(10_000_000),
        "200 symmetric variables": f"{' + '.join(names)} = 1 and " + " and ".join(f"{x} > 0" for x in names),
        "the same, all pairs": " and ".join(f"{x}*{y} < 1" for x, y in itertools.combinations(names, 2)),
    }
    for name, text in texts.items():
        # The key covers an assumption too, and this one leaves the engines nothing to do.
        done = run_checked(
            [THOM, "solve", "--stats", "--db", str(folder / "reading.db"), "--assume", "false", "-"], text
        )
        times = {phase: figure for figure, phase in re.findall(r"([\d.]+) ms  (.*)", done.errors)}
        print(f"{name} ({len(text)} bytes): reading {times['reading']} ms, cache key {times['cache key']} ms")


def refusals(_folder: Path) -> None:
    squared = "".join(f"(let ((a{k + 1} (* a{k} a{k}))) " for k in range(60)) + "(> a60 0)" + ")" * 60
    branchings = "".join(f"let f{k + 1}(t) = f{k}(2 t) + f{k}(2 t + 1);" for k in range(60))
    texts = {
        "a huge number": "x > 3^(2^40)",
        "a huge power of a sum": "(a+b+c+d+e)^5000 > 0",
        "two million brackets": "(" * 2_000_000,
        "sixty squarings of a sum": f"(let ((a0 (+ x y 1))) {squared})",
        "sixty squarings of a number": f"(let ((a0 3)) {squared})",
        "sixty doublings of a definition": f"let f0(t) = t; {branchings} f60(x) > 0",
    }
    for name, text in texts.items():
        done = run(["time", "--format=%x %M", THOM, "qe", "--no-cache", "-"], text)
        status, kilobytes = done.errors.split()[-2:]
        if status != "1" or "limit" not in done.errors:
            raise SystemExit(f"{name} was not refused: {done.errors}")
        print(f"{name}: refused in {done.seconds:.2f} s and {int(kilobytes) / 1024:.0f} MB")


def main() -> None:
    benchmarks = {benchmark.__name__: benchmark for benchmark in (startup, cache, heap, batch, reading, refusals)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("benchmark", choices=[*benchmarks, "all"], nargs="?", default="all")
    chosen = parser.parse_args().benchmark
    with tempfile.TemporaryDirectory() as folder:
        for name, benchmark in benchmarks.items():
            if chosen in (name, "all"):
                benchmark(Path(folder))


if __name__ == "__main__":
    main()
