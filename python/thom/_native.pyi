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
    generic: bool

class Result:
    json: str
    latex: str
    sympy: str

class Row: ...

class Reply:
    result: Result | None
    row: Row | None
    warnings: list[str]

class Task:
    def fileno(self) -> int: ...
    def cancel(self) -> None: ...
    def reply(self) -> Reply: ...

def version() -> str: ...
def database_path(named: bytes, /) -> bytes: ...
def before_fork() -> None: ...
def after_fork() -> None: ...
def close_cache() -> None: ...
def store(row: Row, options: Options, path: bytes, /) -> Task: ...
def ask(
    command: str,
    formula: str,
    other: str,
    variables: list[str],
    options: Options,
    portion: tuple[int, int],
    mode: Mode,
    path: bytes,
    /,
) -> Task: ...
