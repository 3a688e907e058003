"""Whatever the program around thom does, nothing is lost."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import thom
from harness import (
    BINARY,
    HOPELESS,
    PATIENCE,
    children_of,
    descendants_of,
    has_ended,
    json_lines,
    output,
    running_queries,
    wait_for,
)


def run_python(program: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=PATIENCE)


@pytest.mark.parametrize(
    "meddling",
    [
        "shutil.copy(path, 'copy.db')",
        "[open(name).close() for name in glob.glob(path + '*')]",
        "other = sqlite3.connect(path); other.execute('SELECT * FROM queries').fetchall(); other.close()",
    ],
)
def test_the_program_may_open_the_cache_file(meddling: str) -> None:
    done = run_python(f"""
import glob, os, shutil, sqlite3, subprocess, thom
path = os.environ["THOM_DB"]
for number in range(10):
    thom.qe(f"a > {{number}}")
    {meddling}
    subprocess.run([{str(BINARY)!r}, "-e", f"a < {{number + 1}}*b^2 + 1"], check=True)
os._exit(0)
""")
    assert (done.returncode, done.stderr) == (0, "")
    assert len(json_lines("db", "list")) == 20 and output("db", "check") == "ok"


def test_a_copy_of_the_file_has_the_answer(database: Path) -> None:
    thom.qe("exists x. x^2 = a")
    Path("copy.db").write_bytes(database.read_bytes())
    assert len(json_lines("db", "list", "--db", "copy.db")) == 1


def test_the_cache_file_may_be_deleted(database: Path) -> None:
    thom.qe("a > 0")
    for file in Path().glob(f"{database.name}*"):
        file.unlink()
    thom.qe("a > 1")
    assert [row["query"] for row in json_lines("db", "list")] == ["a > 1"]


@pytest.mark.parametrize(
    "queries", [f"[{HOPELESS!r}]", "(f'exists x. x^2 = a + {n}' for n in range(10**9))"], ids=["long", "many"]
)
def test_exit_while_a_daemon_thread_is_in_a_query(queries: str) -> None:
    done = run_python(f"""
import atexit, threading, time
atexit.register(lambda: print(thom.qe("1 < 2")))
import thom
for _ in range(3):
    threading.Thread(target=lambda: [thom.qe(query) for query in {queries}], daemon=True).start()
time.sleep(0.2)
""")
    assert (done.returncode, done.stdout, done.stderr) == (0, "true\n", "")


def test_the_callers_memory_is_not_the_querys() -> None:
    ballast = b"x" * (500 << 20)
    with pytest.raises(thom.Timeout):
        thom.qe(HOPELESS, memory=400, timeout=0.5, jobs=1)
    (server,) = [
        child for child in children_of(os.getpid()) if b"--serve" in Path(f"/proc/{child}/cmdline").read_bytes()
    ]
    resident_pages = int(Path(f"/proc/{server}/statm").read_text().split()[1])
    assert resident_pages * os.sysconf("SC_PAGE_SIZE") < len(ballast) / 5
    os.kill(server, signal.SIGKILL)
    wait_for(lambda: has_ended(server))
    assert thom.qe("exists x. x^2 = 2")


def test_a_query_ends_with_its_killed_caller() -> None:
    with subprocess.Popen([sys.executable, "-c", f"import thom; thom.qe({HOPELESS!r})"]) as caller:
        wait_for(lambda: running_queries(caller.pid))
        helpers = descendants_of(caller.pid)
        caller.kill()
    assert wait_for(lambda: all(map(has_ended, helpers)))
