"""Many queries on an executor, with their answers gathered into the caller's cache."""

from __future__ import annotations

import os
from collections.abc import Iterable
from concurrent.futures import Executor, Future, ThreadPoolExecutor, as_completed
from typing import TYPE_CHECKING

from thom._formula import Input
from thom._leash import held_leash
from thom._remote import Client, accept, as_executor, compute, outcome_of, recall
from thom._request import Options, Reply, Request, request_for
from thom._result import Result
from thom.errors import Error

if TYPE_CHECKING:
    from typing_extensions import Unpack


def qe_many(
    queries: Iterable[Input], executor: Executor | Client | None = None, **options: Unpack[Options]
) -> list[Result | Error]:
    """For each query in order, its result or the error that ended it.

    Queries that the caller's cache cannot answer go to the executor, whose workers need thom installed but no
    database. By default they run here, one to a core.
    """
    if isinstance(queries, str):
        raise TypeError("expected several queries, not one text")
    options.setdefault("jobs", 1)
    if executor is not None:
        return _gather(queries, options, as_executor(executor))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as threads:
        return _gather(queries, options, threads)


def _gather(queries: Iterable[Input], options: Options, executor: Executor) -> list[Result | Error]:
    outcomes: dict[int, Result | Error] = {}
    pending: dict[Future[Reply], tuple[int, Request]] = {}
    with held_leash() as leash:
        try:
            for place, query in enumerate(queries):
                try:
                    request = request_for("qe", options, query)
                    known = recall(request) if options.get("cache", True) else None
                except Error as error:
                    outcomes[place] = error
                    continue
                if known is None:
                    pending[executor.submit(compute, request, leash)] = place, request
                else:
                    outcomes[place] = known
            for future in as_completed(pending):
                place, request = pending.pop(future)
                outcome = outcome_of(future)
                outcomes[place] = outcome if isinstance(outcome, Error) else accept(outcome, request)
        finally:
            for future in pending:
                future.cancel()
    return [outcomes[place] for place in range(len(outcomes))]
