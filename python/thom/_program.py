"""The program inside the package, which does all the work."""

from __future__ import annotations

import errno
import json
import os
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from thom._warnings import pass_on
from thom.errors import Error, Fault, InputError, OutOfMemory, Timeout

PROGRAM = Path(__file__).resolve().parent / "bin" / "thom"

_WARNING = "thom: warning: "
_LIMIT_STATUS = 3


def environment() -> dict[str, str]:
    """A wheel's libraries lie beside the program. Without /proc, as in a chroot, the loader must be told where."""
    return os.environ | {"LD_ORIGIN_PATH": str(PROGRAM.parent)}


def run(arguments: Iterable[str], text: str = "") -> str:
    """What a command prints, given this on its standard input. Its warnings are passed on, and its error is raised."""
    try:
        done = subprocess.run(
            [PROGRAM, "--quiet", *arguments], input=text.encode(), capture_output=True, env=environment(), check=False
        )
    except OSError as error:
        raise (InputError if error.errno == errno.E2BIG else Fault)(f"cannot start thom: {error}") from error
    lines = done.stderr.decode(errors="replace").splitlines()
    message = "\n".join(line.removeprefix("thom: ") for line in lines if not line.startswith(_WARNING))
    pass_on(line.removeprefix(_WARNING) for line in lines if line.startswith(_WARNING))
    if done.returncode == 0:
        pass_on(message.splitlines())
        return done.stdout.decode()
    if done.returncode == _LIMIT_STATUS:
        raise (Timeout if "time limit" in message else OutOfMemory if "memory" in message else Error)(message)
    raise (InputError if done.returncode in (1, 2) else Fault)(message or f"thom ended with status {done.returncode}")


def run_for_json(arguments: Iterable[str], text: str = "") -> dict[str, Any]:
    parts: dict[str, Any] = json.loads(run(["--to", "json", *arguments], text))
    return parts
