import os
from collections.abc import Iterator
from pathlib import Path

import pytest

pytest.register_assert_rewrite("harness")


@pytest.fixture(autouse=True)
def database(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Path:
    """Every test runs in a folder of its own, with a cache and a history of its own."""
    path = tmp_path / "cache.db"
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("THOM_DB", str(path))
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    return path


@pytest.fixture(autouse=True)
def one_core() -> Iterator[None]:
    """thom then takes one job unless it is told otherwise, and writes an answer in the same way on every run."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    yield
    os.sched_setaffinity(0, cores)
