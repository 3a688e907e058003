"""Just enough of SMT-LIB to count the atoms of an answer, and to put a problem to QEPCAD B."""

import functools
import itertools
import math
import re
from collections import defaultdict
from fractions import Fraction

Tree = str | list["Tree"]
Polynomial = dict[tuple[str, ...], Fraction]  # by the sorted variables of each term, with repetition

COMPARISONS = {"=": "=", "distinct": "/=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}  # and QEPCAD's names


def parse(text: str) -> list[Tree]:
    stack: list[list[Tree]] = [[]]
    for token in re.findall(r';.*|"[^"]*"|\|[^|]*\||[()]|[^\s()]+', text):
        if token == "(":
            stack.append([])
        elif token == ")":
            finished = stack.pop()
            stack[-1].append(finished)
        elif not token.startswith(";"):
            stack[-1].append(token)
    return stack[0]


def count_atoms(tree: Tree, names: dict[str, int] | None = None) -> int:
    """The comparisons in a formula, as if each `let` were written out."""
    names = names or {}
    match tree:
        case str():
            return names.get(tree, 0)
        case ["let", list(bindings), body]:
            return count_atoms(body, names | {str(pair[0]): count_atoms(pair[1], names) for pair in bindings})
        case [str(head), *operands] if head in COMPARISONS:
            return sum(count_atoms(operand, names) for operand in operands) or len(operands) - 1
    return sum(count_atoms(part, names) for part in tree)


def _sum(summands: list[Polynomial]) -> Polynomial:
    total: Polynomial = defaultdict(Fraction)
    for summand in summands:
        for term, coefficient in summand.items():
            total[term] += coefficient
    return {term: coefficient for term, coefficient in total.items() if coefficient}


def _product(p: Polynomial, q: Polynomial) -> Polynomial:
    return _sum([{tuple(sorted(s + t)): p[s] * q[t]} for s in p for t in q])


def _negative(p: Polynomial) -> Polynomial:
    return {term: -coefficient for term, coefficient in p.items()}


def _polynomial(tree: Tree, names: dict[str, str]) -> Polynomial:
    if isinstance(tree, str):
        return {(names[tree],): Fraction(1)} if tree in names else _sum([{(): Fraction(tree)}])
    first, *rest = (_polynomial(operand, names) for operand in tree[1:])
    match tree[0]:
        case "+":
            return _sum([first, *rest])
        case "-":
            return _sum([first, _negative(_sum(rest))]) if rest else _negative(first)
        case "*":
            return functools.reduce(_product, rest, first)
        case "/" if all(set(divisor) == {()} for divisor in rest):
            inverses: list[Polynomial] = [{(): 1 / divisor[()]} for divisor in rest]
            return functools.reduce(_product, inverses, first)
    raise ValueError(f"cannot translate {tree[0]}")


def _atom(left: Polynomial, relation: str, right: Polynomial) -> str:
    difference = _sum([left, _negative(right)])
    scale = math.lcm(*(coefficient.denominator for coefficient in difference.values()))
    terms = (f"{'-' if c < 0 else '+'} {abs(c * scale)} {' '.join(term)}" for term, c in difference.items())
    return f"[{' '.join(terms).removeprefix('+') or 0} {relation} 0]"


class QepcadProblem:
    """The assertions of a script in prenex form. Raises ValueError for what is no polynomial formula."""

    def __init__(self, script: list[Tree]) -> None:
        declared = [str(command[1]) for command in script if command[0] in ("declare-const", "declare-fun")]
        names = {name: f"v{index}" for index, name in enumerate(declared)}
        self._free = list(names.values())
        self._prefix: list[tuple[str, str]] = []
        self._matrix = self._formula(["and", *(c[1] for c in script if c[0] == "assert")], names, True)

    def text(self, reverse_blocks: bool) -> str:
        step = -1 if reverse_blocks else 1
        blocks = (list(block) for _, block in itertools.groupby(self._prefix, lambda bound: bound[0]))
        prefix = [bound for block in blocks for bound in block[::step]]
        variables = ",".join(self._free[::step] + [name for _, name in prefix])
        quantifiers = "".join(f"({kind} {name})" for kind, name in prefix)
        return f"[]\n({variables})\n{len(self._free)}\n{quantifiers}{self._matrix}.\nfinish\n"

    def _formula(self, tree: Tree, names: dict[str, str], is_positive: bool) -> str:
        match tree:
            case "true" | "false":
                return "[0 = 0]" if tree == "true" else "[0 /= 0]"
            case ["not", operand]:
                return f"[~{self._formula(operand, names, not is_positive)}]"
            case ["=>", premise, conclusion]:
                return self._formula(["or", ["not", premise], conclusion], names, is_positive)
            case ["and" | "or" as connective, *operands]:
                joint = " /\\ " if connective == "and" else " \\/ "
                return f"[{joint.join(self._formula(operand, names, is_positive) for operand in operands)}]"
            case ["exists" | "forall" as quantifier, list(variables), body]:
                inner = dict(names)
                for variable in variables:
                    name = inner[str(variable[0])] = f"v{len(self._free) + len(self._prefix)}"
                    self._prefix.append(("E" if (quantifier == "exists") == is_positive else "A", name))
                return self._formula(body, inner, is_positive)
            case [str(head), *operands] if head in COMPARISONS:
                sides = [_polynomial(operand, names) for operand in operands]
                pairs = itertools.combinations(sides, 2) if head == "distinct" else itertools.pairwise(sides)
                return "[" + " /\\ ".join(_atom(left, COMPARISONS[head], right) for left, right in pairs) + "]"
        raise ValueError(f"cannot translate {tree[0] if isinstance(tree, list) else tree}")
