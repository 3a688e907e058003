"""Pictures of solution sets."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from thom._formula import Input, Name, as_formula, as_names, composed
from thom._program import run
from thom._request import Options, request_for

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, repr=False)
class Plot:
    """A picture, which a notebook shows inline."""

    svg: str
    _arguments: list[str]
    _input: str

    def __repr__(self) -> str:
        return "<thom.Plot>"

    def _repr_svg_(self) -> str:
        return self.svg

    def save(self, path: str | os.PathLike[str]) -> None:
        """As SVG, PNG or PDF, by the ending of the name."""
        run([*self._arguments, "-o", os.path.abspath(path)], self._input)


def plot(
    *sets: Input | Mapping[str, Input],
    count: Name | Iterable[Name] = (),
    at: Mapping[Name, object] | None = None,
    x_range: tuple[object, object] | None = None,
    y_range: tuple[object, object] | None = None,
    log: Literal["x", "y", "xy"] | None = None,
    cells: bool = False,
    **options: Unpack[Options],
) -> Plot:
    """The sets in one or two free variables. The keys of a dictionary of sets go into the legend.

    With `count`, the parameters are coloured by the number of solutions in those variables. `at` gives further
    variables a value, or a list of values for a slice each.
    """
    pattern, formulas = [], []
    for given in sets:
        for label, formula in given.items() if isinstance(given, Mapping) else [("", given)]:
            formulas.append(as_formula(formula))
            is_text = isinstance(formula, str)
            name = " ".join(str(label or ("" if is_text else formula)).split()).replace("{", "{{").replace("}", "}}")
            pattern.append(f"\n# {name}\n{{}}" if name else "{}")
    request = request_for("plot", options, composed(";".join(pattern), *formulas))
    arguments = ["plot", "-", *request.command_line_options(), *["--cells"] * cells]
    if unknowns := as_names(count):
        arguments += ["--for", ",".join(map(str, unknowns))]
    for variable, values in (at or {}).items():
        listed = values if isinstance(values, Iterable) and not isinstance(values, str) else [values]
        arguments += ["--at", f"{variable}={','.join(map(str, listed))}"]
    for option, ends in (("--x-range", x_range), ("--y-range", y_range)):
        arguments += [] if ends is None else [option, ":".join(map(str, ends))]
    arguments += [] if log is None else ["--log", log]
    return Plot(run(arguments, request.formula), arguments, request.formula)
