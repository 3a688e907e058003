"""Waiting for the library's threads.

The waiting is done here and not in C++. So signal handlers run meanwhile, and when the interpreter ends a daemon
thread, no C++ frame is on its stack.
"""

from __future__ import annotations

import atexit
import os
import select
import threading
from collections.abc import Callable

from thom import _native

_CHECK_MILLISECONDS = 20


class _Tasks:
    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        self._lock = threading.RLock()
        self._running: set[_native.Task] = set()
        self._exiting_thread: int | None = None

    def run(self, start: Callable[[], _native.Task], should_stop: Callable[[], bool] | None = None) -> _native.Task:
        """Starts a task and gives it once it has ended, which it has also if this raises."""
        with self._lock:
            self._leave_if_exiting()
            task = start()
            self._running.add(task)
        try:
            while not _ends_soon(task):
                if should_stop is not None and should_stop():
                    task.cancel()
        except BaseException:
            _end(task)
            raise
        finally:
            self._running.discard(task)
        self._leave_if_exiting()
        return task

    def end_all(self) -> None:
        """The library's threads must not outlive the program's static objects."""
        with self._lock:
            self._exiting_thread = threading.get_ident()
        running = list(self._running)
        for task in running:
            task.cancel()
        for task in running:
            _end(task)
        _native.close_cache()

    def _leave_if_exiting(self) -> None:
        if self._exiting_thread not in (None, threading.get_ident()):
            raise SystemExit  # which ends a thread without a word


def _ends_soon(task: _native.Task) -> bool:
    waiting = select.poll()
    waiting.register(task, select.POLLIN)
    return bool(waiting.poll(_CHECK_MILLISECONDS))


def _end(task: _native.Task) -> None:
    task.cancel()
    while not _ends_soon(task):
        pass


tasks = _Tasks()
atexit.register(tasks.end_all)
os.register_at_fork(before=_native.before_fork, after_in_parent=_native.after_fork, after_in_child=_native.after_fork)
os.register_at_fork(after_in_child=tasks.forget)
