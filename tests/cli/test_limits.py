"""Limits, signals and faults end one query, with its cause, and leave no process behind."""

import json
import os
import resource
import signal
from pathlib import Path

import pytest

from harness import HOPELESS, PATIENCE, ask, children_of, has_ended, json_lines, run, start, wait_for


def test_a_time_out_is_not_stored() -> None:
    assert ask(HOPELESS, "--timeout", 0.1, status=3)["status"] == "timeout"
    assert json_lines("db", "list") == []


def test_memory_limit() -> None:
    assert ask(HOPELESS, "--memory", 8, status=3)["status"] == "memout"


def test_memory_that_the_system_refuses() -> None:
    with start("--to", "json", "-e", HOPELESS) as thom:
        (worker,) = wait_for(lambda: children_of(thom.pid))
        resource.prlimit(worker, resource.RLIMIT_AS, (0, 0))
        answer = json.loads(thom.communicate(timeout=PATIENCE)[0])
    assert (thom.returncode, answer["status"]) == (3, "memout")


def test_later_queries_keep_their_lines() -> None:
    done = run("--timeout", 1, "-e", f"1 < 2; {HOPELESS}; 2 < 1", status=3)
    assert done.stdout == "true\nunknown\nfalse\n"
    assert "time limit" in done.stderr


@pytest.mark.parametrize("command", ["qe", "batch"])
@pytest.mark.parametrize(("sent", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, -15), (signal.SIGKILL, -9)])
def test_the_worker_ends_with_thom(command: str, sent: signal.Signals, status: int) -> None:
    with start(command, "-e", HOPELESS) as thom:
        (worker,) = wait_for(lambda: children_of(thom.pid))
        thom.send_signal(sent)
        assert thom.wait(PATIENCE) == status
    assert wait_for(lambda: has_ended(worker))


@pytest.mark.parametrize("command", ["qe", "batch"])
@pytest.mark.parametrize(("sent", "cause"), [(signal.SIGKILL, "Killed"), (signal.SIGABRT, "Aborted")])
def test_a_dead_worker_ends_its_query_alone(command: str, sent: signal.Signals, cause: str) -> None:
    with start(command, "--to", "json", "--jobs", 1, "-e", f"{HOPELESS}; 1 < 2") as thom:
        (worker,) = wait_for(lambda: children_of(thom.pid))
        wait_for(lambda: "memfd" in os.readlink(f"/proc/{worker}/fd/1"))
        os.kill(worker, sent)
        failed, answered = map(json.loads, thom.communicate(timeout=PATIENCE)[0].splitlines())
    assert (thom.returncode, failed["status"], answered["answer"]) == (4, "error", "true")
    assert cause in failed["message"]
    assert list(Path().glob("core*")) == []
