"""Many queries on an executor, with their answers gathered into the caller's cache."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Executor, Future, ThreadPoolExecutor, as_completed
from typing import TYPE_CHECKING

from thom import _native
from thom._formula import Input
from thom._request import Options, Reply, Request, pass_on, request_for
from thom._result import Result
from thom.errors import Error, Fault

if TYPE_CHECKING:
    from typing_extensions import Unpack


def qe_many(
    queries: Iterable[Input], executor: Executor | None = None, **options: Unpack[Options]
) -> list[Result | Error]:
    """For each query in order, its result or the error that ended it.

    Queries that the caller's cache cannot answer go to the executor, whose workers need thom installed but no
    database. By default they run here, one to a core.
    """
    if isinstance(queries, str):
        raise TypeError("expected several queries, not one text")
    options.setdefault("jobs", 1)
    if executor is not None:
        return _gather(queries, options, executor, None)
    stop = threading.Event()
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as threads:
        try:
            return _gather(queries, options, threads, stop.is_set)
        finally:
            stop.set()


def _compute(request: Request, should_stop: Callable[[], bool] | None) -> Reply:
    return request.ask(_native.Mode.compute, should_stop)


def _gather(
    queries: Iterable[Input], options: Options, executor: Executor, should_stop: Callable[[], bool] | None
) -> list[Result | Error]:
    outcomes: dict[int, Result | Error] = {}
    pending: dict[Future[Reply], tuple[int, bytes]] = {}
    try:
        for place, query in enumerate(queries):
            try:
                request = request_for("qe", options, query)
                known = request.ask(_native.Mode.recall).result if options.get("cache", True) else None
            except Error as error:
                outcomes[place] = error
                continue
            if known is None:
                pending[executor.submit(_compute, request, should_stop)] = place, request.database
            else:
                outcomes[place] = known
        for future in as_completed(pending):
            place, database = pending.pop(future)
            outcomes[place] = _receive(future, database)
    finally:
        for future in pending:
            future.cancel()
    return [outcomes[place] for place in range(len(outcomes))]


def _receive(future: Future[Reply], database: bytes) -> Result | Error:
    try:
        reply = future.result()
    except Error as error:
        return error
    except Exception as error:  # each executor has its own way to say that a worker is gone
        fault = Fault(f"the executor could not run the query: {error!r}")
        fault.__cause__ = error
        return fault
    pass_on(reply.warnings + (_native.store(reply.row, database) if reply.row else []), stacklevel=4)
    assert reply.result is not None
    return reply.result
