"""The cache loses nothing and never lies."""

import contextlib
import gzip
import json
import os
import random
import resource
import shutil
import signal
import sqlite3
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from harness import BINARY, HOPELESS, PATIENCE, ROOT, ask, equivalent, json_lines, output, run, start

QUERY = "exists x. x^2 + b*x + c = 0 and x > 0"


def sql(path: Path | str, statement: str) -> list[tuple[object, ...]]:
    with contextlib.closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


def cubes(numbers: range) -> str:
    return "; ".join(f"exists x. x = {number} and a = x^3" for number in numbers)


def test_a_disguised_query_is_a_hit_in_its_own_names() -> None:
    assert not ask(QUERY)["cached"]
    disguised = ask("exists t. 0 < 2*t and 3*b = -3*t*(λ + t)")
    assert disguised["cached"]
    assert equivalent(disguised["answer"], "exists t. t > 0 and t^2 + λ*t + b = 0")
    term = "(exists ((y Real)) (and (> y 0) (= (+ (* y y) (* p y) q) 0)))"
    assert ask(f"(declare-const q Real)(declare-const p Real)(assert {term})")["cached"]
    (row,) = json_lines("db", "list")
    assert (row["query"], row["hits"], f"thom {row['version']}") == (QUERY, 2, output("--version"))


def test_other_questions_are_misses() -> None:
    for arguments in ([], ["--assume", "b > 0"], ["--assume", "c > 0"], ["--engine", "cad"], ["solve"], ["prove"]):
        assert [ask(QUERY, *arguments)["cached"] for _ in range(2)] == [False, True], arguments
    assert not ask(QUERY, "--no-cache")["cached"]


def test_points_are_renamed() -> None:
    ask("x^2 = 2 and x > 0 and y = 3", "solve")
    again = ask("x = 3 and y > 0 and y^2 = 2", "solve")
    assert (again["cached"], again["answer"]) == (
        True,
        "x = 3, y = 1.414214 (root of y^2 - 2, Thom code + +) = sqrt(2)",
    )
    assert ask("x + y = 2", "minimize", "x^2 + 3*y^2")["answer"] == "minimum 3 at x = 3/2, y = 1/2"
    again = ask("x + y = 2", "minimize", "y^2 + 3*x^2")
    assert (again["cached"], again["answer"]) == (True, "minimum 3 at x = 1/2, y = 3/2")


def test_default_place(tmp_path: Path) -> None:
    run("-e", QUERY, "--no-cache", env={"HOME": str(tmp_path)})
    assert list(tmp_path.iterdir()) == []
    run("-e", QUERY, env={"HOME": str(tmp_path)})
    run("-e", QUERY, env={"HOME": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path / "x/y")})
    assert Path(".cache/thom/queries.db").exists() and Path("x/y/thom/queries.db").exists()
    assert "warning" in run("-e", QUERY, env={}).stderr


def test_eight_writers_at_once(database: Path) -> None:
    writers = [start("-e", cubes(range(10 * writer, 10 * writer + 30))) for writer in range(8)]
    assert [(writer.communicate(timeout=PATIENCE)[1], writer.returncode) for writer in writers] == [("", 0)] * 8
    assert sql(database, "SELECT count(*), count(DISTINCT query) FROM queries") == [(100, 100)]
    assert output("db", "check") == "ok"


def test_killed_at_random_moments() -> None:
    """What was printed has been stored."""
    generator = random.Random(1)
    numbers = range(1, 300)
    printed = 0
    for _ in range(25):
        with start("-e", cubes(numbers)) as thom:
            time.sleep(generator.uniform(0, 0.04))
            thom.kill()
            answers, errors = thom.communicate()
        assert errors == ""
        printed = max(printed, answers.count("\n"))
    answers = json_lines("-e", cubes(numbers))
    assert [answer["answer"] for answer in answers] == [f"a = {number**3}" for number in numbers]
    assert all(answer["cached"] for answer in answers[:printed])
    assert output("db", "check") == "ok"


@pytest.mark.parametrize("lock", ["IMMEDIATE", "EXCLUSIVE"])
def test_a_hit_needs_no_write_lock(database: Path, lock: str) -> None:
    ask(QUERY)
    with contextlib.closing(sqlite3.connect(database, isolation_level=None)) as writer:
        writer.execute(f"BEGIN {lock}")
        done = run("--to", "json", "-e", QUERY)
    assert json.loads(done.stdout)["cached"] and done.stderr == ""


def test_an_answer_that_met_another_writer_is_stored_with_the_next(database: Path) -> None:
    ask(QUERY)
    with (
        contextlib.closing(sqlite3.connect(database, isolation_level=None)) as writer,
        start("smt", "--timeout", 1) as thom,
    ):
        writer.execute("BEGIN IMMEDIATE")
        print("(declare-const x Real) (assert (> x 1)) (check-sat)", file=thom.stdin, flush=True)
        assert thom.stdout.readline() == "sat\n"
        writer.execute("ROLLBACK")
        answers, errors = thom.communicate("(assert (< x 0)) (check-sat)", PATIENCE)
    assert answers == "unsat\n" and "locked" in errors
    assert len(json_lines("db", "list")) == 3


@pytest.mark.parametrize(
    ("arguments", "sent"),
    [
        (["batch", "--shard", "1/1"], signal.SIGKILL),
        (["batch", "--shard", "1/1"], signal.SIGTERM),
        (["batch"], signal.SIGTERM),
        (["qe"], signal.SIGHUP),
    ],
)
def test_the_file_alone_is_whole_after_a_signal(arguments: list[str], sent: signal.Signals) -> None:
    with start(*arguments, "--db", "own.db", "--jobs", 1, "-e", f"{cubes(range(80))}; {HOPELESS}") as thom:
        for _ in range(80):
            assert "a = " in thom.stdout.readline()
        assert Path("own.db-wal").exists() == ("--shard" not in arguments)
        thom.send_signal(sent)
        assert thom.wait(PATIENCE) == -sent
    shutil.copy("own.db", "copy.db")
    assert output("db", "merge", "copy.db").startswith("80 added")


@pytest.mark.parametrize("log_is_left", [False, True])
def test_a_file_in_a_read_only_folder_can_be_read(database: Path, log_is_left: bool) -> None:
    run("-e", cubes(range(2)))
    with tempfile.TemporaryDirectory() as name, contextlib.closing(sqlite3.connect(database)) as holder:
        folder, own = Path(name, "what? 100%"), Path(name, "own")
        holder.execute("PRAGMA user_version")
        if log_is_left:
            with holder:
                holder.execute("DELETE FROM entries WHERE id = 2")
        for made, mode in ((folder, 0o755), (own, 0o777), (Path(name), 0o755)):
            made.mkdir(exist_ok=True)
            made.chmod(mode)
        subprocess.check_call(["cp", database, *([f"{database}-wal"] if log_is_left else []), folder])
        folder.chmod(0o555)
        as_user = {"executable": shutil.copy(BINARY, name), "cwd": own, "user": 65534 if os.geteuid() == 0 else None}
        file, rows = folder / database.name, 1 if log_is_left else 2
        assert len(json_lines("db", "list", "--db", file, **as_user)) == rows
        assert output("db", "check", "--db", file, **as_user) == "ok"
        assert output("db", "merge", file, "--db", "new.db", **as_user).startswith(f"{rows} added")
        assert ask(cubes(range(1)), "--db", file, **as_user)["cached"]
        assert "readonly" in run("db", "prune", "--all", "--db", file, status=1, **as_user).stderr


def assert_answered_with_a_warning(cause: str, *arguments: object, **options: object) -> None:
    done = run("-e", cubes(range(2, 4)), *arguments, **options)
    assert done.stdout == "a = 8\na = 27\n"
    assert done.stderr.count("warning") == 1 and cause in done.stderr


@pytest.mark.parametrize("room", [0, 5000, 34_000])
def test_full_disk(room: int) -> None:
    ask(QUERY)
    done = run("-e", cubes(range(150)), preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    assert done.stdout.count("\n") == 150 and "warning" in done.stderr
    assert ask(QUERY)["cached"]
    assert output("db", "check") == "ok"


def test_missing_folder_or_no_file() -> None:
    assert_answered_with_a_warning("unable to open", "--db", "missing/cache.db")
    os.mkfifo("pipe")
    for name in (".", "pipe"):
        assert_answered_with_a_warning("not a database", "--db", name)


def test_read_only_folder() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        program = shutil.copy(BINARY, folder)
        ask(QUERY, "--db", folder / "cache.db")
        before = (folder / "cache.db").read_bytes()
        folder.chmod(0o555)
        user = 65534 if os.geteuid() == 0 else None  # root may write anywhere
        for file in ("cache.db", "new.db"):
            assert_answered_with_a_warning(file, "--db", folder / file, executable=program, cwd=folder, user=user)
        assert (folder / "cache.db").read_bytes() == before


@pytest.mark.parametrize("kind", ["one byte", "text", "foreign", "newer", "cut short", "overwritten"])
def test_a_file_that_cannot_be_used_is_left_alone(database: Path, kind: str) -> None:
    if kind == "foreign":
        sql(database, "CREATE TABLE addresses (name)")
    elif kind in ("one byte", "text"):
        database.write_text("x" if kind == "one byte" else "my thesis\n" * 100)
    else:
        ask(QUERY)
        whole = database.read_bytes()
        if kind == "newer":
            sql(database, "PRAGMA user_version = 2")
        else:
            database.write_bytes(whole[:5000] + (b"" if kind == "cut short" else b"\xff" * (len(whole) - 5000)))
    before = database.read_bytes()
    cause = {"foreign": "another program", "newer": "newer release", "one byte": "not a", "text": "not a"}
    assert_answered_with_a_warning(cause.get(kind, "malformed"))
    run("db", "check", status=1)
    assert database.read_bytes() == before


def test_a_damaged_row_is_not_believed(database: Path) -> None:
    run("-e", "exists x. x = 2 and a = x^3")
    sql(database, "UPDATE entries SET result = replace(result, '8', '9')")
    done = run("-e", "exists x. x = 2 and a = x^3")
    assert done.stdout == "a = 8\n" and "damaged" in done.stderr
    assert output("db", "check", status=1) == "row 1: its checksum is wrong"
    assert output("db", "prune", "--damaged") == "1 removed"
    assert output("db", "check") == "ok"


def test_a_database_of_the_first_format(database: Path) -> None:
    """Later releases must go on finding these."""
    shutil.copy(ROOT / "tests/fixtures/format-1.db", database)
    assert output("db", "check") == "ok"
    rows = json_lines("db", "list")
    assert {row["command"] for row in rows} == {"qe", "solve", "prove", "equiv", "minimize", "maximize"}
    for row in rows:
        parts = row["query"].split("; ")
        if row["command"] == "equiv":
            arguments = ["-e", parts[0], "-e", parts[1]]
        elif row["command"] == "maximize":
            arguments = [parts[0], "-e", parts[1], "--parameters", "a"]
        else:
            arguments = [parts[0], "-e", parts[1]] if row["command"] == "minimize" else ["-e", row["query"]]
        (answer,) = json_lines(row["command"], *arguments)
        assert answer["cached"], row["query"]
        assert answer["verdict"] == json_lines(row["command"], *arguments, "--no-cache")[0]["verdict"]
        assert row["command"] != "qe" or equivalent(answer["answer"], row["answer"])


def test_looking_and_pruning(database: Path) -> None:
    run("-e", cubes(range(1, 6)))
    run("-e", cubes(range(1, 3)))
    assert output("db", "list", "--limit", 1) == "5  qe  exists x. x = 5 and a = x^3  ==>  a = 125"
    assert [row["id"] for row in json_lines("db", "search", "a = 27")] == [3]
    assert output("db", "search", "' OR 1 --") == ""
    assert "hits:    1" in output("db", "show", 2)
    run("db", "show", 6, status=1)
    run("db", "list", "--db", "missing.db", status=1)
    (totals,) = json_lines("db", "stats")
    assert (totals["queries"], totals["hits"]) == (5, 2)

    sql(database, "UPDATE entries SET used = '2001-01-01 00:00:00' WHERE id = 1")
    sql(database, "UPDATE entries SET version = '0.0.1' WHERE id = 2")
    for arguments, left in ((["--unused", 30], 4), (["--release", "0.0.1"], 3), ([3, 4], 1), (["--all"], 0)):
        run("db", "prune", *arguments)
        assert sql(database, "SELECT count(*) FROM queries") == [(left,)]


def test_export_import_and_merge() -> None:
    run("-e", cubes(range(3)))
    run("solve", "-e", "x^2 = 2")
    exported = output("db", "export")
    assert (
        output("db", "import", "-", "--db", "copy.db", input=exported) == "4 added, 0 known, 0 rejected, 0 conflicting"
    )
    assert output("db", "export", "--db", "copy.db") == exported
    run("-e", QUERY, "--db", "copy.db")
    assert output("db", "merge", "copy.db") == "1 added, 4 known, 0 rejected, 0 conflicting"
    assert ask(QUERY)["cached"]
    for action in ("import", "merge"):
        assert "missing" in run("db", action, "missing", status=1).stderr
        run("db", action, ".", status=1)
    assert not Path("missing").exists()


def test_an_export_keeps_the_text_of_the_first_format(database: Path) -> None:
    run("-e", '"a ""b"" \\ {c}, d" > 0')
    line = output("db", "export")
    assert line == json.dumps(json.loads(line), separators=(",", ":"))
    assert sql(database, "SELECT query, seconds FROM queries") == [
        tuple(map(json.loads(line).get, ["query", "seconds"]))
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_an_export_in_another_encoding(encoding: str) -> None:
    run("-e", "exists x. x^2 = λ; a > 1")
    Path("rows.jsonl").write_text(run("db", "export").stdout, encoding, newline="\r\n")
    assert output("db", "import", "rows.jsonl", "--db", "copy.db").startswith("2 added, 0 known, 0 rejected")


def test_what_is_no_export_is_named(database: Path) -> None:
    run("-e", QUERY)
    Path("rows.gz").write_bytes(gzip.compress(run("db", "export").stdout.encode()))
    assert "db merge" in run("db", "import", database, "--db", "copy.db", status=1).stderr
    assert "compressed" in run("db", "import", "rows.gz", status=1).stderr


def forged(row: dict[str, object], **changes: str) -> str:
    """The row with other contents and a checksum to match, as a faulty release might have written it."""
    row, mask, checksum = row | changes, 2**64 - 1, 0
    for part in ("key", "result", "query", "answer"):
        hashed = 0xCBF29CE484222325
        for byte in str(row[part]).encode():
            hashed = (hashed ^ byte) * 0x100000001B3 & mask
        checksum = (checksum ^ checksum >> 29) * 0x9E3779B97F4A7C15 + hashed + 1 & mask
        checksum = (checksum ^ checksum >> 30) * 0xBF58476D1CE4E5B9 & mask
        checksum = (checksum ^ checksum >> 27) * 0x94D049BB133111EB & mask
        checksum ^= checksum >> 31
    return json.dumps(row | {"checksum": str(checksum)})


def import_lines(*lines: str, status: int) -> subprocess.CompletedProcess[str]:
    return run("db", "import", "-", input="\n".join(lines), status=status)


def test_import_checks_what_it_reads() -> None:
    run("-e", "a > 0", "--db", "other.db")
    (row,) = json_lines("db", "list", "--db", "other.db")
    bad = [
        "not JSON",
        json.dumps(row | {"answer": "a < 0"}),
        json.dumps(row | {"format": 2}),
        forged(row, result="nonsense"),
        forged(row, result="> 1 x7;formulas 0;numbers"),
        forged(row, result="formulas;numbers 1"),
    ]
    done = import_lines(*bad, json.dumps(row), status=1)
    assert done.stdout == "1 added, 0 known, 6 rejected, 0 conflicting\n"
    assert all(f"-:{line}: rejected" in done.stderr for line in range(1, 7))


def test_conflicting_answers_are_reported_and_neither_is_given() -> None:
    run("-e", "a > 0")
    (row,) = json_lines("db", "list")
    same_in_other_words = forged(row, result="> 1 x0^3;formulas 0;numbers", answer="a^3 > 0")
    assert "1 known" in import_lines(same_in_other_words, status=0).stdout

    done = import_lines(forged(row, result=">= 1 x0;formulas 0;numbers", answer="a >= 0"), status=1)
    assert "1 conflicting" in done.stdout and "`a >= 0`" in done.stderr and "`a > 0`" in done.stderr
    assert output("db", "check", status=1) == "row 1 conflicts with row 2"
    assert not ask("a > 0")["cached"]
    run("db", "prune", 2)
    assert ask("a > 0")["cached"]
