"""Warnings that point at the user's own line."""

import inspect
import warnings
from collections.abc import Iterable


def pass_on(messages: Iterable[str]) -> None:
    for message in messages:
        level, frame = 1, inspect.currentframe()
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            level, frame = level + 1, frame.f_back
        warnings.warn(message, stacklevel=level)
