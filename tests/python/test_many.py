import multiprocessing
import os
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

from distributed import Client, LocalCluster

import thom
from harness import HOPELESS, PATIENCE, children_of, has_ended, json_lines, wait_for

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
            return [(worker, child) for worker in workers for child in children_of(worker)]

        gathering = background.submit(thom.qe_many, [HOPELESS, *QUERIES], client.get_executor(), timeout=3)
        # A query that is seen twice is the long one.
        worker, query = wait_for(lambda: set(busy()) & set(busy()) & set(busy())).pop()
        os.kill(worker, signal.SIGKILL)
        slow, *results = gathering.result(PATIENCE)

    assert isinstance(slow, thom.Timeout)
    assert list(map(str, results)) == ANSWERS
    assert has_ended(query)
    assert len(json_lines("db", "list")) == len(QUERIES) and thom.qe(QUERIES[7]).cached
