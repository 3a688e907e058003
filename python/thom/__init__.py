"""Quantifier elimination over the real numbers.

Each function takes text in any of thom's syntaxes, a SymPy formula, or the result of an earlier qe(), and the
keyword arguments of `Options`. It returns a `Result` or raises an `Error`.
"""

from __future__ import annotations

from collections.abc import Iterable
from concurrent.futures import Executor
from typing import TYPE_CHECKING

from thom import _native
from thom._formula import Formula, Input, Name, exists, forall
from thom._many import qe_many
from thom._remote import Client, as_executor
from thom._request import Options, Request, request_for
from thom._result import Number, Result
from thom._spread import spread
from thom._warnings import pass_on
from thom.errors import Error, Fault, InputError, OutOfMemory, Timeout

if TYPE_CHECKING:
    from typing_extensions import Unpack

__version__ = _native.version()
__all__ = [
    "Error",
    "Fault",
    "Formula",
    "InputError",
    "Number",
    "Options",
    "OutOfMemory",
    "Result",
    "Timeout",
    "count",
    "equiv",
    "exists",
    "forall",
    "maximize",
    "minimize",
    "prove",
    "qe",
    "qe_many",
    "solve",
]


def qe(
    formula: Input,
    *,
    executor: Executor | Client | None = None,
    portions: int | None = None,
    **options: Unpack[Options],
) -> Result:
    """An equivalent formula without quantifiers.

    With an executor, the methods that race for the answer are spread over it in so many portions, by default one for
    each of its workers. The first answer ends the others.
    """
    request = request_for("qe", options, formula)
    return _answer(request) if executor is None else spread(request, as_executor(executor), portions)


def count(formula: Input, variables: Name | Iterable[Name] = (), **options: Unpack[Options]) -> Result:
    """In `counts`, for which values of the other free variables there are 0, 1, 2, ... solutions in these.

    By default the solutions in all free variables are counted.
    """
    return _answer(request_for("count", options, formula, "", variables))


def solve(formula: Input, **options: Unpack[Options]) -> Result:
    """A `point` that satisfies the formula. The result is false if there is none."""
    return _answer(request_for("solve", options, formula))


def prove(formula: Input, **options: Unpack[Options]) -> Result:
    """True if the formula holds for all values of its free variables; otherwise `point` is a counterexample."""
    return _answer(request_for("prove", options, formula))


def equiv(first: Input, second: Input, **options: Unpack[Options]) -> Result:
    """True if the formulas are equivalent; otherwise they differ at `point`."""
    return _answer(request_for("equiv", options, first, second))


def minimize(
    term: Input, constraints: Input = "true", *, parameters: str | Iterable[Name] = (), **options: Unpack[Options]
) -> Result:
    """The exact infimum as `bound`, and a `point` that attains it. With parameters, formulas in them."""
    return _answer(request_for("minimize", options, constraints, term, parameters))


def maximize(
    term: Input, constraints: Input = "true", *, parameters: str | Iterable[Name] = (), **options: Unpack[Options]
) -> Result:
    """The exact supremum as `bound`, and a `point` that attains it. With parameters, formulas in them."""
    return _answer(request_for("maximize", options, constraints, term, parameters))


def _answer(request: Request) -> Result:
    reply = request.ask(_native.Mode.answer)
    pass_on(reply.warnings)
    assert reply.result is not None
    return reply.result
