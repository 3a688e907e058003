"""Processes that answer questions; cli/python_server.hpp is their side. Each thread in a query has one to itself."""

from __future__ import annotations

import atexit
import contextlib
import json
import os
import select
import socket
import threading
from collections.abc import Callable, Iterable
from typing import Any

from thom._program import PROGRAM, environment
from thom.errors import BY_CAUSE, Error, Fault

Message = Iterable[tuple[str, str]]

_CHECK_MILLISECONDS = 20


def _surroundings() -> tuple[object, ...]:
    """What a server has inherited, and what its answers or its cache depend on."""
    try:
        folder = os.getcwd()
    except OSError:
        folder = ""
    return folder, os.sched_getaffinity(0), *map(os.environ.get, ("THOM_DB", "XDG_CACHE_HOME", "HOME"))


class _Server:
    def __init__(self) -> None:
        self.surroundings = _surroundings()
        self.socket, other_end = socket.socketpair()
        self.socket.settimeout(None)
        with other_end:
            os.set_blocking(other_end.fileno(), True)
            files = [(os.POSIX_SPAWN_DUP2, other_end.fileno(), 0), (os.POSIX_SPAWN_DUP2, 0, 1)]
            try:
                self._pid = os.posix_spawn(PROGRAM, ["thom", "--serve-python"], environment(), file_actions=files)
            except OSError as error:
                self.socket.close()
                raise Fault(f"cannot start thom: {error}") from error

    def has_spoken(self, milliseconds: int) -> bool:
        waiting = select.poll()
        waiting.register(self.socket, select.POLLIN)
        return bool(waiting.poll(milliseconds))

    def exchange(self, message: Message, should_stop: Callable[[], bool] | None) -> dict[str, Any]:
        strings = [text.encode(errors="surrogateescape") for pair in message for text in pair]
        self.socket.sendall(b" ".join(b"%d" % len(text) for text in strings) + b"\n" + b"".join(strings))
        reply = bytearray()
        while not reply.endswith(b"\n"):
            if self.has_spoken(_CHECK_MILLISECONDS):
                if not (more := self.socket.recv(1 << 16)):
                    raise ConnectionResetError
                reply += more
            elif should_stop is not None and should_stop():
                raise Error("interrupted")
        parts: dict[str, Any] = json.loads(reply)
        return parts

    def end(self) -> None:
        """Ends its query, and waits until it has closed the cache. Any thread may call this."""
        with contextlib.suppress(OSError):
            self.socket.shutdown(socket.SHUT_RDWR)
        with contextlib.suppress(ChildProcessError):
            os.waitpid(self._pid, 0)


class _Servers:
    def __init__(self) -> None:
        self._all: set[_Server] = set()
        self.forget()

    def forget(self) -> None:
        """After a fork, the servers remain the parent's."""
        for server in self._all:
            server.socket.close()
        self._lock = threading.RLock()
        self._all = set()
        self._idle: list[_Server] = []
        self._exiting_thread: int | None = None

    def ask(self, message: Message, should_stop: Callable[[], bool] | None = None) -> dict[str, Any]:
        """The reply. The query has ended also if this raises."""
        server = self._take()
        try:
            reply = server.exchange(message, should_stop)
        except BaseException as error:
            self._retire(server)
            self._leave_if_exiting()
            if isinstance(error, ConnectionError):
                raise Fault("the process that served the query has died") from None
            raise
        with self._lock:
            is_spare = self._exiting_thread is not None or len(self._idle) >= (os.cpu_count() or 1)
            if not is_spare:
                self._idle.append(server)
        if is_spare:
            self._retire(server)
        self._leave_if_exiting()
        if "cause" in reply:
            raise BY_CAUSE[reply["cause"]](reply["message"])
        return reply

    def end_all(self) -> None:
        with self._lock:
            self._exiting_thread = threading.get_ident()
            while self._idle:
                self._retire(self._idle.pop())
            for server in list(self._all):
                server.end()

    def _take(self) -> _Server:
        with self._lock:
            self._leave_if_exiting()
            while self._idle:
                server = self._idle.pop()
                if server.surroundings == _surroundings() and not server.has_spoken(0):  # as a dead one has
                    return server
                self._retire(server)
            server = _Server()
            self._all.add(server)
            return server

    def _retire(self, server: _Server) -> None:
        self._all.discard(server)
        server.end()
        server.socket.close()

    def _leave_if_exiting(self) -> None:
        if self._exiting_thread not in (None, threading.get_ident()):
            raise SystemExit  # which ends a thread without a word


servers = _Servers()
atexit.register(servers.end_all)
os.register_at_fork(after_in_child=servers.forget)
