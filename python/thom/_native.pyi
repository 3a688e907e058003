from collections.abc import Callable
from enum import Enum

class Mode(Enum):
    answer = 0
    recall = 1
    compute = 2

class Options:
    syntax: str
    assume: str
    engine: str
    projection: str
    order: list[str]
    timeout: float
    memory: int
    jobs: int
    cache: bool

class Result:
    json: str
    latex: str
    sympy: str
    warnings: list[str]

class Row: ...

def version() -> str: ...
def database_path(named: bytes, /) -> bytes: ...
def before_fork() -> None: ...
def after_fork() -> None: ...
def store(row: Row, path: bytes, /) -> list[str]: ...
def ask(
    command: str,
    formula: str,
    other: str,
    parameters: list[str],
    options: Options,
    mode: Mode,
    path: bytes,
    should_stop: Callable[[], bool] | None,
    /,
) -> tuple[Result | None, Row | None]: ...
