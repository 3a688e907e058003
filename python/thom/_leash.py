"""Ending a query that runs on an executor, which by itself can only cancel what has not begun."""

from __future__ import annotations

import contextlib
import os
import sys
import uuid
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Leash:
    """Goes along with a query, and tells it whether its caller still waits.

    The caller holds a file open that processes on its machine can see in /proc. So they also notice if it is killed.
    """

    machine: str
    link: str
    name: str

    def watcher(self) -> Callable[[], bool] | None:
        """On the executor: a function that says whether to stop, or None if there is no way to know."""
        signs = [sign for sign in (self._on_this_machine(), _on_dask()) if sign is not None]
        return (lambda: any(sign() for sign in signs)) if signs else None

    def _on_this_machine(self) -> Callable[[], bool] | None:
        try:
            if self.machine != _this_machine():
                return None
            self._is_dropped()
        except OSError:
            return None
        return self._is_dropped

    def _is_dropped(self) -> bool:
        try:
            return self.name not in os.readlink(self.link)
        except (FileNotFoundError, ProcessLookupError):
            return True


@contextlib.contextmanager
def held_leash() -> Iterator[Leash]:
    name = f"thom-{uuid.uuid4()}"
    descriptor = os.memfd_create(name)
    try:
        leash = Leash(_this_machine(), f"/proc/{os.readlink('/proc/self')}/fd/{descriptor}", name)
    except OSError:
        leash = Leash("one without /proc", "", name)
    try:
        yield leash
    finally:
        os.close(descriptor)


def _this_machine() -> str:
    """The same for processes that see each other's files in /proc."""
    boot = Path("/proc/sys/kernel/random/boot_id").read_text().strip()
    return f"{boot} {os.readlink('/proc/self/ns/pid')} {os.getuid()}"


def _on_dask() -> Callable[[], bool] | None:
    """A Dask worker cannot end a task that was cancelled, or whose client has gone, but it marks it."""
    distributed = sys.modules.get("distributed")
    if distributed is None:
        return None
    try:
        worker = distributed.get_worker()
        task = worker.state.tasks[worker.get_current_task()]
    except (AttributeError, KeyError, ValueError):
        return None
    return lambda: task.state in ("cancelled", "released", "forgotten")
