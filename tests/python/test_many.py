import contextlib
import dataclasses
import multiprocessing
import os
import signal
import threading
import uuid
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster

import thom
from harness import HOPELESS, PATIENCE, has_ended, json_lines, running_queries, wait_for
from thom import _leash, _spread

QUERIES = [f"exists x. x = {number} and a = x^2" for number in range(40)]
ANSWERS = [f"a = {number**2}" for number in range(40)]


def test_answers_and_errors_come_in_order() -> None:
    bad, slow, *results = thom.qe_many(["x >", HOPELESS, *QUERIES], timeout=1)
    assert isinstance(bad, thom.InputError) and isinstance(slow, thom.Timeout)
    assert list(map(str, results)) == ANSWERS


def test_known_answers_never_reach_the_executor() -> None:
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
        assert list(map(str, thom.qe_many(QUERIES, pool, cache=False))) == ANSWERS
        assert json_lines("db", "list") == []
        assert not any(result.cached for result in thom.qe_many(QUERIES, pool))
    assert all(result.cached for result in thom.qe_many(QUERIES, pool))


def test_a_dask_cluster_that_loses_a_worker() -> None:
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster,
        Client(cluster) as client,
        ThreadPoolExecutor(1) as background,
    ):
        workers = list(client.run(os.getpid).values())

        def busy() -> list[tuple[int, int]]:
            return [(worker, child) for worker in workers for child in running_queries(worker)]

        gathering = background.submit(thom.qe_many, [HOPELESS, *QUERIES], client.get_executor(), timeout=3)
        # A query that is seen twice is the long one.
        worker, query = wait_for(lambda: set(busy()) & set(busy()) & set(busy())).pop()
        os.kill(worker, signal.SIGKILL)
        slow, *results = gathering.result(PATIENCE)

    assert isinstance(slow, thom.Timeout)
    assert list(map(str, results)) == ANSWERS
    assert wait_for(lambda: has_ended(query))
    assert len(json_lines("db", "list")) == len(QUERIES) and thom.qe(QUERIES[7]).cached


def pretend_to_be_far_away(monkeypatch: pytest.MonkeyPatch) -> None:
    """Workers then take their caller to be on another machine."""
    leash = _leash.Leash
    for module in (_spread, thom._many):
        monkeypatch.setattr(
            module, "held_leash", lambda: contextlib.nullcontext(leash("far away", "", str(uuid.uuid4())))
        )


@pytest.fixture(params=["threads", "processes", "dask"])
def executor(request: pytest.FixtureRequest, monkeypatch: pytest.MonkeyPatch) -> Iterator[Executor]:
    if request.param == "dask":
        pretend_to_be_far_away(monkeypatch)
        with Client(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None) as client:
            yield client.get_executor()
    else:
        with (ThreadPoolExecutor if request.param == "threads" else ProcessPoolExecutor)(2) as pool:
            yield pool


def test_ctrl_c_ends_the_queries_on_an_executor(executor: Executor) -> None:
    def interrupt() -> None:
        wait_for(lambda: len(running_queries()) == 2)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        for question in (
            lambda: thom.qe_many([f"{HOPELESS} and a > {number}" for number in range(3)], executor),
            lambda: thom.qe(HOPELESS, executor=executor),
        ):
            threading.Thread(target=interrupt).start()
            with pytest.raises(KeyboardInterrupt):
                question()
            assert wait_for(lambda: not running_queries())
    finally:
        signal.signal(signal.SIGINT, before)


class WithOneHopelessPortion(Executor):
    """The first portion never ends by itself, and by default the others start once it runs."""

    def __init__(self, executor: Executor, others_wait: bool = True) -> None:
        self.executor, self.others_wait = executor, others_wait

    def submit(self, function, request, *arguments):
        if request.portion[0] == 0:
            return self.executor.submit(function, dataclasses.replace(request, formula=HOPELESS), *arguments)
        if self.others_wait:
            wait_for(running_queries)
        return self.executor.submit(function, request, *arguments)


def test_one_query_spread_over_an_executor(executor: Executor) -> None:
    formula = "exists x, y. x^2 + y^2 < a and x*y > b"
    result = thom.qe(formula, executor=WithOneHopelessPortion(executor), portions=2)
    assert wait_for(lambda: not running_queries())
    assert not result.cached and thom.qe(formula).cached
    assert thom.equiv(result, "a > 0 and a > 2*b")
    assert thom.equiv(thom.qe(formula, executor=executor, portions=5, cache=False), result)
    with pytest.raises(thom.Timeout):
        thom.qe(HOPELESS, executor=executor, timeout=0.2)
    with pytest.raises(thom.InputError):
        thom.qe("x >", executor=executor, cache=False)


def test_portions_that_cannot_be_reached_end_with_their_lease(monkeypatch: pytest.MonkeyPatch) -> None:
    pretend_to_be_far_away(monkeypatch)
    monkeypatch.setattr(_spread, "_FIRST_LEASE", 0.05)
    with ThreadPoolExecutor(2) as pool:
        assert str(thom.qe("exists x. x^2 = a", executor=WithOneHopelessPortion(pool, False), portions=2)) == "a >= 0"
        assert wait_for(lambda: not running_queries())
        with pytest.raises(thom.Timeout, match="time went"):
            thom.qe(HOPELESS, executor=pool, timeout=0.5)
