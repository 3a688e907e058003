"""The commands on polynomials, cells and certificates."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from thom._formula import Input, Name, as_formula, composed
from thom._program import run, run_for_json
from thom._request import Options, request_for
from thom._sympy import parsed

if TYPE_CHECKING:
    from sympy import Basic, Symbol
    from typing_extensions import Unpack


@dataclass(frozen=True, repr=False)
class Report:
    """It prints as on the command line. `data` has the members of `--to json`, which also index the report."""

    text: str
    data: dict[str, Any]
    _symbols: frozenset[Symbol] = frozenset()
    _arguments: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        return self.text

    def __getitem__(self, member: str) -> Any:
        return self.data[member]

    def to_sympy(self) -> Basic:
        """A resultant or a discriminant, in the symbols of the query."""
        if "polynomial" not in self.data:
            raise TypeError("this report is not one polynomial; see `data`")
        return parsed(
            run(["--to", "sympy", *(word for word in self._arguments if word != "--cofactors")]), self._symbols
        )


@dataclass(frozen=True, repr=False)
class Certificate:
    """Identities that prove the `statement`. `json` is the content of its file."""

    statement: str
    json: str

    def __repr__(self) -> str:
        return self.statement

    def save(self, path: str | os.PathLike[str]) -> None:
        Path(path).write_text(self.json, encoding="utf-8")

    def identity(self, latex: bool = False) -> str:
        """The identities, for a person to check."""
        return (
            run(["verify", *(["--to", "latex"] if latex else ["--identity"]), "-"], self.json)
            .split("\n", 1)[1]
            .rstrip()
        )


def _report(command: str, polynomials: Iterable[Input], options: Options, **own: object) -> Report:
    operands = [as_formula(p) for given in polynomials for p in (given if isinstance(given, list | tuple) else [given])]
    has_cases = command in ("sturm", "signs", "gcd")
    request = request_for(command, options, composed("", *operands) if has_cases else "")
    arguments = [command, *request.command_line_options()]
    for name, value in own.items():
        arguments += (
            [] if value is None or value is False else [f"--{name}"] if value is True else [f"--{name}={value}"]
        )
    arguments += ["--", *(operand.text for operand in operands)]
    data = run_for_json(arguments)
    return Report(data["answer"], data, composed("", *operands).symbols, arguments)


def resultant(
    p: Input, q: Input, variable: Name | None = None, *, cofactors: bool = False, **options: Unpack[Options]
) -> Report:
    """The resultant of two polynomials. The main variable is by default x, or the only one."""
    return _report("resultant", [p, q], options, var=variable, cofactors=cofactors)


def discriminant(p: Input, variable: Name | None = None, **options: Unpack[Options]) -> Report:
    """The discriminant of a polynomial."""
    return _report("discriminant", [p], options, var=variable)


def subresultants(
    p: Input, q: Input, variable: Name | None = None, *, cofactors: bool = False, **options: Unpack[Options]
) -> Report:
    """The subresultants of two polynomials."""
    return _report("subresultants", [p, q], options, var=variable, cofactors=cofactors)


def sturm(
    p: Input,
    q: Input | None = None,
    variable: Name | None = None,
    *,
    interval: tuple[object, object] | None = None,
    **options: Unpack[Options],
) -> Report:
    """The Sturm-Habicht sequence, the number of real roots, and with q the Tarski query."""
    ends = interval and ",".join(str(end).replace("oo", "inf") for end in interval)
    return _report("sturm", [p] if q is None else [p, q], options, var=variable, interval=ends)


def roots(*polynomials: Input, exact: bool = False, **options: Unpack[Options]) -> Report:
    """The real solutions of equations that have finitely many."""
    return _report("roots", polynomials, options, exact=exact)


def intersect(f: Input, g: Input, **options: Unpack[Options]) -> Report:
    """The real points common to two plane curves."""
    return _report("intersect", [f, g], options)


def signs(*polynomials: Input, variable: Name | None = None, **options: Unpack[Options]) -> Report:
    """The table of the signs of polynomials on the line."""
    return _report("signs", polynomials, options, var=variable)


def gcd(p: Input, q: Input, variable: Name | None = None, **options: Unpack[Options]) -> Report:
    """The greatest common divisor, for each case of the parameters."""
    return _report("gcd", [p, q], options, var=variable)


def cad(formula: Input, **options: Unpack[Options]) -> Report:
    """The cells of a decomposition, with sample points, signs and truth."""
    request = request_for("cad", options, formula)
    data = run_for_json(["cad", *request.command_line_options(), "-"], request.formula)
    return Report(data["answer"], data)


def certify(
    formula: Input, *, claim: bool = False, degree: int | None = None, **options: Unpack[Options]
) -> Certificate:
    """Identities that refute a system, or prove a claim. Raises `Error` if none are found."""
    request = request_for("certify", options, formula)
    own = ["--claim"] * claim + ([] if degree is None else ["--degree", str(degree)])
    data = run_for_json(["certify", *own, *request.command_line_options(), "-"], request.formula)
    return Certificate(data["answer"], json.dumps(data["certificate"], indent=1))


def verify(certificate: Certificate | Mapping[str, Any] | str | os.PathLike[str], **options: Unpack[Options]) -> Report:
    """What a certificate proves; it may also be given as JSON or by a path. Raises `InputError` if it fails."""
    if isinstance(certificate, Certificate):
        certificate = certificate.json
    elif isinstance(certificate, Mapping):
        certificate = json.dumps(dict(certificate))
    is_text = isinstance(certificate, str) and certificate.lstrip().startswith("{")
    arguments = ["verify", *request_for("verify", options, "").command_line_options(), "--"]
    data = (
        run_for_json([*arguments, "-"], str(certificate))
        if is_text
        else run_for_json([*arguments, os.fspath(certificate)])
    )
    return Report(data["answer"], data)
