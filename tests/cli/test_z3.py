"""What z3's clients send, to thom under that name."""

import os
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import z3

from harness import BINARY, PATIENCE, ROOT, output

X = "(declare-const x Real)(declare-const y Real)"
HOPELESS_SCRIPT = "".join(f"(declare-const x{i} Real)" for i in range(9)) + "".join(
    f"(assert (= (+ (^ x{i} 9) (* {i + 2} (^ x{(i + 1) % 9} 7) x{(i + 4) % 9}) (* x{(i + 2) % 9} x{(i + 3) % 9})) {i}))"
    for i in range(9)
)


def as_z3(script: str, *arguments: str, status: int = 0) -> str:
    """With standard error merged into the replies, as KeYmaera X has it."""
    if not Path("z3").exists():
        Path("z3").symlink_to(BINARY)
    Path("script.smt2").write_text(script)
    done = subprocess.run(
        ["./z3", *(arguments or ["script.smt2"])],
        input=script,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=PATIENCE,
    )
    assert done.returncode == status, done.stdout
    return " ".join(done.stdout.split())


def test_the_command_line() -> None:
    script = f"{X}(assert (= (* 2 x) 1))(check-sat)"
    assert re.fullmatch(r"Z3 version \d+\.\d+\.\d+ - 64 bit - thom \S+", as_z3("", "-version"))
    assert as_z3("", "--version") == output("smt", "-version")
    assert as_z3(script, "-in", "-smt2", "-T:60", "-t:60000", "-memory:2000", "smt.random_seed=42") == "sat"
    assert "(define-fun x () Real 0.5)" in as_z3(script, "-model", "pp.decimal=true", "script.smt2")
    assert as_z3(script, "-st", "-in").startswith("sat (:num-checks 1 ")
    assert output("smt", "-in", "-smt2", input=script) == "sat"
    assert as_z3(f'{HOPELESS_SCRIPT}(check-sat)(echo "on")', "-in", "-t:50") == "unknown on"
    assert as_z3(f'{HOPELESS_SCRIPT}(check-sat)(echo "on")', "-in", "-T:1") == "timeout"
    assert re.fullmatch(r'\(error "[^"]*"\) unknown', as_z3("(assert z)(check-sat)", status=1))


@pytest.mark.parametrize(
    ("commands", "replies"),
    [
        ("(declare-sort S 0)(declare-fun g (S Int) S)(declare-datatype T ((A) (B (b T))))(check-sat)", "sat"),
        ("(define-fun n () Int (+ (div 7 2) (mod (- 7) 2)))(assert (= x (to_real n)))(check-sat)(eval x)", "sat 4.0"),
        ("(assert (forall ((n Int)) (> n x)))(check-sat)(assert (< (* x x) 0))(check-sat)", "unknown unsat"),
        ("(assert (not (forall ((n Int) (t Real)) (=> (> n 0) (>= (* t t) 0)))))(check-sat)", "unsat"),
        ("(define-fun-rec r ((t Real)) Real (+ (r t) 1))(check-sat)", "unknown"),
        (
            "(declare-fun f (Real) Real)(assert (forall ((t Real)) (exists ((n Int))"
            "(= (f (ite (> n 0) 1 2)) (ite (> t 0) 5 6)))))(check-sat)",
            "unknown",
        ),
        (
            "(declare-fun f (Real) Real)(assert (< (f 2) 5))(push)(assert (forall ((t Real)) (= (f t) (* t t t))))"
            "(check-sat)(pop)(check-sat)(assert (forall ((t Real)) (= (f t) (* t t))))(check-sat)(eval (f 3))",
            "unsat sat sat 9.0",
        ),
        ("(declare-fun f (Real) Real)(assert (forall ((t Real)) (= (f t) (+ (f 0) 1))))(check-sat)", "unsat"),
        (
            "(declare-fun f (Real) Real)"
            "(assert (! (forall ((s Real) (t Real)) (=> (< s t) (< (f s) (f t)))) :named up))"
            "(assert (! (> y 0) :named idle))(assert (> (f x) (f (+ x 1))))(check-sat)(get-unsat-core)",
            "unsat (up)",
        ),
        (
            "(declare-datatypes () ((P (mk (px Real) (py Real)))))(declare-const p P)(assert (= p (mk 1 (px p))))"
            "(check-sat)(get-value (p))(get-qe (exists ((q P)) (= (py p) (* (px q) (px q)))))",
            "sat ((p (mk 1.0 1.0))) (>= (py p) 0)",
        ),
        (
            "(assert (<= (+ (* x x) (* y y)) 1))(maximize (+ x y))(set-option :pp.decimal true)(check-sat)"
            "(get-objectives)(eval (- x))",
            "sat (objectives ((+ x y) 1.4142135623?) ) (- 0.7071067811?)",
        ),
        (
            "(assert (<= 0 x y 2))(minimize y)(maximize x)(check-sat)(get-objectives)(set-option :opt.priority box)"
            "(check-sat)(get-objectives)",
            "sat (objectives (y 0) (x 0) ) sat (objectives (y 0) (x 2) )",
        ),
        (
            "(assert (> x 1))(push)(minimize x)(check-sat)(get-objectives)(pop)(maximize x)(check-sat)(get-objectives)",
            "sat (objectives (x (+ 1 epsilon)) ) sat (objectives (x oo) )",
        ),
        ("(simplify (+ (* 1 x) 0))(simplify (or (> x 0) (> x 1)))(simplify (/ 2 4))", "x (> x 0) (/ 1.0 2.0)"),
        ("(assert (= (^ x (/ 1 2)) (- 1)))(check-sat)(check-sat-assuming ((>= x 0)))", "sat unsat"),
        ("(get-interpolant (= y (* x x)) (< y (- 1)))", "(>= y 0)"),
    ],
)
def test_replies(commands: str, replies: str) -> None:
    assert as_z3(X + commands) == replies


DECLARATIONS = f"""{X}(declare-sort S 0)(declare-datatypes ((P 0)) (((mk (px Real) (py Real)))))(declare-const p P)
    (declare-fun f (Real) Real)(declare-fun g (Real Real) Real)(declare-fun r (Real) Bool)(declare-fun h (P) P)"""


class Scripts:
    def __init__(self, seed: int) -> None:
        self.dice = random.Random(seed)

    def term(self, names: list[str], depth: int = 2) -> str:
        if depth == 0 or self.dice.random() < 0.25:
            return self.dice.choice([*names, *names, "0.0", "1.0", "(px p)"])
        patterns = ["(f {})", "(f {})", "(g {} {})", "(+ {} {})", "(- {} {})", "(* 2.0 {})", "(py (h (mk {} {})))"]
        pattern = self.dice.choice([*patterns, "(ite (r {}) 1.0 {})", "(/ {} {})"])
        return pattern.format(self.term(names, depth - 1), self.term(names, depth - 1))

    def formula(self, names: list[str], depth: int = 2) -> str:
        if depth == 0 or self.dice.random() < 0.4:
            pattern = self.dice.choice(["(= {} {})", "(= {} {})", "(< {} {})", "(distinct {} {})", "(r {})"])
            return pattern.format(self.term(names), self.term(names, 1))
        if self.dice.random() < 0.3:
            quantifier, name = self.dice.choice(["forall", "exists"]), f"t{depth}"
            if self.dice.random() < 0.2:
                return f"({quantifier} ((n Int)) (or (> (to_real n) x) {self.formula(names, depth - 1)}))"
            return f"({quantifier} (({name} Real)) {self.formula([name, name, *names], depth - 1)})"
        pattern = self.dice.choice(["(not {})", "(and {} {})", "(and {} {})", "(or {} {})", "(=> {} {})", "(= {} {})"])
        return pattern.format(self.formula(names, depth - 1), self.formula(names, depth - 1))

    def assertions(self) -> str:
        parts = [self.formula(["x", "y"]) for _ in range(self.dice.randint(2, 5))]
        for call, names in (("(f s)", ["s"]), ("(g t s)", ["s", "t"])):
            if self.dice.random() < 0.35:
                bound = " ".join(f"({name} Real)" for name in names)
                parts.insert(self.dice.randint(0, 2), f"(forall ({bound}) (= {call} {self.term(names, 1)}))")
        parts += self.dice.choice(
            [[], ["(= x y)"], [f"(not {self.dice.choice(parts).replace(' x', ' y')})", "(= x y)"]]
        )
        return "".join(f"(assert {part})" for part in parts)


def verdict_of_z3(script: str) -> str:
    solver = z3.Solver(ctx=z3.Context())
    solver.set(rlimit=200_000, timeout=2000)
    solver.from_string(script)
    return str(solver.check())


def test_random_scripts_agree_with_z3() -> None:
    agreed = {"sat": 0, "unsat": 0}
    count = int(os.environ.get("THOM_FORMULAS", 150))
    for seed in range(count):
        assertions = Scripts(seed).assertions()
        script = DECLARATIONS + assertions
        verdict, _, model = output(
            "smt", "--no-cache", "--timeout", 2, "-model", "-e", f"{script}(check-sat)"
        ).partition("\n")
        if verdict == "unknown":
            continue
        expected = verdict_of_z3(script)
        assert expected in (verdict, "unknown"), script
        agreed[verdict] += expected == verdict
        if verdict == "sat" and "root-obj" not in model:
            definitions = {line.split()[1]: line for line in model.splitlines()[1:-1]}
            # A function that an axiom defines may use any other.
            order = sorted(definitions, key=lambda name: (name in "fg", name == "f" and "(g " in definitions["f"]))
            sorts = DECLARATIONS[DECLARATIONS.index("(declare-sort") : DECLARATIONS.index("(declare-const p")]
            assert verdict_of_z3(sorts + "".join(map(definitions.get, order)) + assertions) != "unsat", (script, model)
    assert min(agreed.values()) > count / 6, agreed


@pytest.mark.skipif(not shutil.which("why3"), reason="Why3 is not installed")
def test_why3_with_the_prover_entry(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("PATH", str(BINARY.parent), prepend=os.pathsep)
    folder = ROOT / "share" / "why3"
    entry = (folder / "thom.conf").read_text().replace("./", f"{folder}/")
    Path("why3.conf").write_text(f"[main]\nmagic = 14\n{entry}")
    command = ["why3", "-C", "why3.conf", "prove", "-P", "thom", "-t", "60"]
    printed = subprocess.run([*command, ROOT / "examples" / "goals.mlw"], capture_output=True, text=True).stdout
    results = dict(re.findall(r"Goal (\w+).*\nProver result is: (\w+)", printed))
    assert results.pop("not_a_theorem") == "Unknown"
    assert len(results) == 5 and set(results.values()) == {"Valid"}
