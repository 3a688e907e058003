"""A request's way to an executor, and its reply's way back."""

from __future__ import annotations

import time
from concurrent.futures import Executor, Future
from typing import Protocol

from thom._leash import Leash
from thom._request import Reply, Request
from thom._result import Result
from thom._warnings import pass_on
from thom.errors import Error, Fault


class Client(Protocol):
    """Such as Dask's."""

    def get_executor(self) -> Executor: ...


def as_executor(given: Executor | Client) -> Executor:
    return given.get_executor() if hasattr(given, "get_executor") else given


def recall(request: Request) -> Result | None:
    """The cached answer. Raises what is wrong with the input."""
    reply = request.ask("recall")
    pass_on(reply.warnings)
    return reply.result


def compute(request: Request, leash: Leash, lease: float | None = None) -> Reply:
    """Runs on the executor. Where the leash does not reach, it gives up after the lease, with no result."""
    should_stop = leash.watcher()
    if should_stop is not None or lease is None:
        return request.ask("compute", should_stop)
    end = time.monotonic() + lease
    try:
        return request.ask("compute", lambda: time.monotonic() > end)
    except Error as error:
        if type(error) is not Error:  # which stands for an interruption
            raise
        return Reply(None, None, [])


def outcome_of(future: Future[Reply]) -> Reply | Error:
    try:
        return future.result()
    except Error as error:
        return error
    except Exception as error:  # each executor has its own way to say that a worker is gone
        fault = Fault(f"the executor could not run the query: {error!r}")
        fault.__cause__ = error
        return fault


def accept(reply: Reply, request: Request) -> Result:
    """Stores the answer in the caller's cache."""
    pass_on(reply.warnings)
    if reply.row is not None:
        request.store(reply.row)
    assert reply.result is not None
    return reply.result
