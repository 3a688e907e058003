"""Limits, signals and faults end one query, with its cause, and leave no process behind."""

import json
import os
import resource
import signal
from pathlib import Path

import pytest

from harness import HOPELESS, PATIENCE, SLOW_TO_READ, ask, children_of, has_ended, json_lines, run, start, wait_for


def test_a_time_out_is_not_stored() -> None:
    assert ask(HOPELESS, "--timeout", 0.1, status=3)["status"] == "timeout"
    assert json_lines("db", "list") == []


def test_memory_limit() -> None:
    assert ask(HOPELESS, "--memory", 8, status=3)["status"] == "memout"


@pytest.mark.parametrize("command", [["qe"], ["solve"], ["minimize", "a"], ["cad"], ["plot"], ["certify"]])
def test_the_time_limit_covers_reading(command: list[str]) -> None:
    assert "while reading" in run(*command, "--timeout", 0.005, "-e", SLOW_TO_READ, status=3).stderr


def test_the_limits_cover_reading_elsewhere() -> None:
    assert "while reading" in run("roots", "--timeout", 0.001, "(a + b + c + d + e + 1)^25", status=3).stderr
    assert "while reading" in run("--memory", 1, "-e", SLOW_TO_READ, status=3).stderr
    (line,) = json_lines("batch", "--timeout", 0.005, "-e", SLOW_TO_READ, status=3)
    assert line["status"] == "timeout" and "while reading" in line["message"]


def test_a_time_out_says_where_the_time_went() -> None:
    (line,) = run("--timeout", 0.5, "--engine", "cad", "-e", HOPELESS, status=3).stderr.splitlines()
    assert "% of the time went into" in line and "--generic" in line and "leaving the engine" in line


@pytest.mark.parametrize("command", ["qe", "batch", "cad"])
@pytest.mark.parametrize("limit", [["--timeout", 0.5], ["--memory", 8]])
def test_statistics_after_a_limit(command: str, limit: list[object]) -> None:
    errors = run(command, "--stats", *limit, "-e", HOPELESS, status=3).stderr
    assert "unfinished" in errors and "in all" in errors


def test_statistics_after_ctrl_c() -> None:
    with start("--stats", "-e", HOPELESS) as thom:
        (worker,) = wait_for(lambda: children_of(thom.pid))
        wait_for(lambda: len(os.listdir(f"/proc/{worker}/task")) > 2)
        thom.send_signal(signal.SIGINT)
        errors = thom.communicate(timeout=PATIENCE)[1]
    assert thom.returncode == 130 and "unfinished" in errors


@pytest.mark.parametrize("megabytes", range(90, 330, 40))
def test_certify_in_a_small_address_space(megabytes: int) -> None:
    """It needs CSDP, and the linear algebra below that may want far more room than thom."""
    system = "(x^2 + 3*x*y - 7*y + 2)^2 + (x*y - 5*x + y^2)^2 + 1/10 < 0"
    room = (megabytes << 20,) * 2
    done = run("certify", "-e", system, status=None, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, room))
    assert (done.returncode, done.stderr) in ((0, ""), (3, "thom: the system has no more memory to give\n"))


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
