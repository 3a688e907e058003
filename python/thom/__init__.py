"""Quantifier elimination over the real numbers.

Each function takes text in any of thom's syntaxes, a SymPy formula, the result of an earlier qe() or reduce(), or a
list of these, and the keyword arguments of `Options`. It raises an `Error` if there is no answer.
"""

from __future__ import annotations

from collections.abc import Iterable
from concurrent.futures import Executor
from typing import TYPE_CHECKING

from thom import _program
from thom._algebra import (
    Certificate,
    Report,
    cad,
    certify,
    discriminant,
    gcd,
    intersect,
    resultant,
    roots,
    signs,
    sturm,
    subresultants,
    verify,
)
from thom._formula import Formula, Input, Name, exists, forall, hurwitz, posdef, possemidef, schur
from thom._many import qe_many
from thom._plot import Plot, plot
from thom._remote import Client, as_executor
from thom._request import Options, request_for
from thom._result import Number, Result
from thom._spread import spread
from thom.errors import Error, Fault, InputError, OutOfMemory, Timeout

if TYPE_CHECKING:
    from typing_extensions import Unpack

__version__: str
__all__ = [
    "Certificate",
    "Error",
    "Fault",
    "Formula",
    "InputError",
    "Number",
    "Options",
    "OutOfMemory",
    "Plot",
    "Report",
    "Result",
    "Timeout",
    "cad",
    "certify",
    "count",
    "discriminant",
    "equiv",
    "exists",
    "forall",
    "gcd",
    "hurwitz",
    "intersect",
    "maximize",
    "minimize",
    "plot",
    "posdef",
    "possemidef",
    "prove",
    "qe",
    "qe_many",
    "reduce",
    "resultant",
    "roots",
    "schur",
    "signs",
    "solve",
    "sturm",
    "subresultants",
    "verify",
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
    return request.answer() if executor is None else spread(request, as_executor(executor), portions)


def reduce(formula: Input, variables: Name | Iterable[Name] = (), **options: Unpack[Options]) -> Result:
    """The solution set, solved for these variables in their order; by default for all that are free."""
    return request_for("reduce", options, formula, "", variables).answer()


def count(formula: Input, variables: Name | Iterable[Name] = (), **options: Unpack[Options]) -> Result:
    """In `counts`, for which values of the other free variables there are 0, 1, 2, ... solutions in these.

    By default the solutions in all free variables are counted.
    """
    return request_for("count", options, formula, "", variables).answer()


def solve(formula: Input, **options: Unpack[Options]) -> Result:
    """A `point` that satisfies the formula. The result is false if there is none."""
    return request_for("solve", options, formula).answer()


def prove(formula: Input, **options: Unpack[Options]) -> Result:
    """True if the formula holds for all values of its free variables; otherwise `point` is a counterexample."""
    return request_for("prove", options, formula).answer()


def equiv(first: Input, second: Input, **options: Unpack[Options]) -> Result:
    """True if the formulas are equivalent; otherwise they differ at `point`."""
    return request_for("equiv", options, first, second).answer()


def minimize(
    term: Input, constraints: Input = "true", *, parameters: str | Iterable[Name] = (), **options: Unpack[Options]
) -> Result:
    """The exact infimum as `bound`, and a `point` that attains it. With parameters, formulas in them."""
    return request_for("minimize", options, constraints, term, parameters).answer()


def maximize(
    term: Input, constraints: Input = "true", *, parameters: str | Iterable[Name] = (), **options: Unpack[Options]
) -> Result:
    """The exact supremum as `bound`, and a `point` that attains it. With parameters, formulas in them."""
    return request_for("maximize", options, constraints, term, parameters).answer()


if not TYPE_CHECKING:

    def __getattr__(name: str) -> str:
        if name != "__version__":
            raise AttributeError(f"module 'thom' has no attribute {name!r}")
        return _program.run(["--version"]).split()[1]
