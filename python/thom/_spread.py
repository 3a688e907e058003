"""One query on an executor. Each worker runs a portion of the race, and each portion is complete by itself."""

from __future__ import annotations

import math
import os
import time
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from dataclasses import replace

from thom._leash import Leash, held_leash
from thom._remote import accept, compute, outcome_of, recall
from thom._request import Reply, Request
from thom._result import Result
from thom.errors import Error, InputError, Timeout

_MOST_PORTIONS = 16  # by default; the race has no more attempts that are worth a core
_FIRST_LEASE = 10.0  # seconds; each is four times the last
_SECONDS_TO_START = 3.0  # that the executor may take beyond the time limit
_SECONDS_FOR_THE_REST = 1.0  # once a portion has reached the time limit


def spread(request: Request, executor: Executor, portions: int | None) -> Result:
    if portions is not None and portions < 1:
        raise InputError("portions must be at least 1")
    if request.settings.get("cache", True) and (known := recall(request)) is not None:
        return known
    request = replace(request, settings={"jobs": 1} | request.settings)
    with held_leash() as leash:
        race = _Race(request, executor, leash)
        try:
            reply = race.run(portions or min(_workers_of(executor), _MOST_PORTIONS))
        finally:
            race.cancel()
    return accept(reply, request)


def _workers_of(executor: Executor) -> int:
    """Executors have no common way to say it."""
    if (client := getattr(executor, "_client", None)) is not None and hasattr(client, "nthreads"):
        return sum(client.nthreads().values()) or _MOST_PORTIONS  # a cluster may still be growing
    return getattr(executor, "_max_workers", None) or len(os.sched_getaffinity(0))


class _Race:
    def __init__(self, request: Request, executor: Executor, leash: Leash) -> None:
        self._request, self._executor, self._leash = request, executor, leash
        self._pending: dict[Future[Reply], tuple[Request, float]] = {}
        self._deadline = time.monotonic() + (request.settings.get("timeout") or math.inf) + _SECONDS_TO_START
        self._provisional: list[Reply] = []
        self._errors: list[Error] = []

    def run(self, count: int) -> Reply:
        """The first final answer. A portion that fails leaves the race to the others."""
        for index in range(count):
            self._submit(replace(self._request, portion=(index, count)), _FIRST_LEASE)
        while self._pending and (left := self._deadline - time.monotonic()) > 0:
            for future in wait(self._pending, min(left, 3600), FIRST_COMPLETED).done:
                if (reply := self._take(future)) is not None:
                    return reply
        if self._provisional:
            return min(self._provisional, key=lambda reply: len(str(reply.result)))
        timeouts = [error for error in self._errors if isinstance(error, Timeout)]
        if timeouts or self._pending:
            raise timeouts[0] if timeouts else Timeout("the time limit was reached while waiting for the executor")
        raise self._errors[0]

    def cancel(self) -> None:
        for future in self._pending:
            future.cancel()

    def _submit(self, portion: Request, lease: float) -> None:
        self._pending[self._executor.submit(compute, portion, self._leash, lease)] = portion, lease

    def _take(self, future: Future[Reply]) -> Reply | None:
        portion, lease = self._pending.pop(future)
        outcome = outcome_of(future)
        if isinstance(outcome, InputError):
            raise outcome
        if isinstance(outcome, Error):
            self._errors.append(outcome)
        elif outcome.result is None:
            self._submit(portion, 4 * lease)
        elif outcome.result.provisional:
            self._provisional.append(outcome)
        else:
            return outcome
        if isinstance(outcome, Timeout):
            self._deadline = min(self._deadline, time.monotonic() + _SECONDS_FOR_THE_REST)
        return None
