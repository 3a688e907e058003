import math
import multiprocessing
import os
import pickle
import signal
import threading
from collections.abc import Callable
from fractions import Fraction
from importlib import metadata, resources

import pytest
import sympy
from sympy import Abs, Eq, Max, Ne, Rational, Symbol, sqrt
from sympy.abc import a, b, c, x, y

import thom
from harness import HOPELESS, SLOW_TO_READ, ask, output, running_queries, wait_for

QUADRATIC = "exists x. x^2 + b*x + c = 0"


def test_the_distribution_is_typed_and_has_the_version_of_the_program() -> None:
    assert f"thom {metadata.version('thom-qe')}" == f"thom {thom.__version__}" == output("--version")
    assert resources.files("thom").joinpath("py.typed").is_file()


def test_results_print_pickle_and_show_as_latex() -> None:
    result = thom.qe(QUADRATIC)
    assert str(result) == repr(result) == output("--no-cache", "-e", QUADRATIC)
    assert result._repr_latex_() == f"${output('--to', 'latex', '-e', QUADRATIC)}$"
    assert result.free_variables == ("b", "c")
    for each in (result, thom.solve(Eq(x**2, 2))):
        assert pickle.loads(pickle.dumps(each)) == each
    with pytest.raises(TypeError, match="depends"):
        bool(result)


def test_the_cache_is_shared_with_the_command_line() -> None:
    assert not thom.qe(QUADRATIC).cached
    assert ask(QUADRATIC)["cached"] and thom.qe(thom.exists(y, Eq(y**2 + a * y, -b))).cached
    assert not thom.qe(QUADRATIC, cache=False).cached
    assert not thom.qe(QUADRATIC, db="other.db").cached
    with pytest.warns(UserWarning, match="without the cache"):
        assert thom.qe("1 < 2", db="missing/cache.db")


def test_points_and_bounds_are_exact() -> None:
    point = thom.solve("x^2 = 2 and x > 0 and 3*y = -1 and 10^30*z^2 = 2 and z > 0").point
    assert (point["x"].to_sympy(), point["y"].to_fraction()) == (sqrt(2), Fraction(-1, 3))
    assert float(point["z"]) == pytest.approx(2**0.5 * 1e-15, rel=1e-12, abs=0)
    assert not thom.solve("x^2 < 0") and thom.prove(x**2 + 1 >= 2 * x)
    assert thom.equiv(x**2 < 4, (x > -2) & (x <= 2)).point["x"].to_fraction() == 2
    assert thom.maximize(x + y, x**2 + y**2 <= 1).bound.to_sympy() == sqrt(2)
    assert thom.minimize(1 / x, x > 0).verdict == "approached"
    assert thom.equiv(thom.minimize(a * x**2 + x, parameters=[a]).conditions["unbounded"], a <= 0)


@pytest.mark.parametrize(
    "formula",
    [
        Ne(x**3 - x / 3, Rational(-1, 2) * y) & (x < 1),
        (Abs(x - y) <= Max(x, 0.5)) | Eq(x, -2),
        sqrt(x**2 + 1) ** 3 > (y**2 + 1) ** Rational(-1, 2),
        sympy.Xor(x > 0, y > 0, x > y),
        sympy.Equivalent(x > 0, y > 0, x > y),
        sympy.ITE(x > 0, y > 1, y < 0),
        ~((x > 0) >> ((y > 0) & (y < x))),
    ],
    ids=str,
)
def test_sympy_agrees_with_the_answer(formula: sympy.Basic) -> None:
    answer = thom.qe(formula).to_sympy()
    grid = [Rational(number, 2) for number in range(-4, 5)]
    for values in ({x: u, y: v} for u in grid for v in grid):
        assert bool(answer.xreplace(values)) == bool(formula.xreplace(values)), values


def test_quantifiers_and_connectives() -> None:
    real_root = thom.exists(x, Eq(x**2 + b * x + c, 0))
    assert thom.prove((c < 0) >> real_root) and thom.prove(real_root | (c > 0))
    assert thom.equiv(~real_root & "b = 0", Eq(b, 0) & (c > 0))
    assert thom.qe(thom.forall("b", thom.exists([c], thom.qe(real_root))))


def test_symbols_keep_their_names_and_assumptions() -> None:
    for name in ("and", "E", "x'", 'a "b"', "\\alpha", "__import__('os')"):
        odd = Symbol(name, real=True)
        assert thom.qe(thom.exists(x, Eq(x**2, odd))).to_sympy() == (odd >= 0)
    p = Symbol("p", positive=True)
    assert thom.prove(p**3 + p > p**2) and thom.qe(thom.forall(p, p**3 + p > p**2))
    assert not thom.qe(thom.exists(p, Eq(p**2 + p, p**3 - 1) & (p < 1)))


@pytest.mark.parametrize(
    "formula",
    [
        "x >",
        sympy.sin(x) > x,
        sympy.exp(x) > 0,
        Symbol("pi") > sympy.pi,
        x**y > 1,
        Symbol("n", integer=True) > 0,
        x > Symbol("x", real=True),
    ],
)
def test_bad_input(formula: object) -> None:
    with pytest.raises(thom.InputError):
        thom.qe(formula)


@pytest.mark.parametrize(
    "question",
    [
        lambda: thom.solve(x**2 == 4),
        lambda: thom.prove(x**2 != 4),
        lambda: thom.solve((x**2 == 4) & (x > 0)),
        lambda: thom.qe(thom.exists(x, x**2 == a)),
        lambda: thom.qe(thom.exists(x, x > a) & (a == 1)),
        lambda: thom.minimize(x, x**2 + y**2 == 1),
        lambda: thom.qe_many([x == a]),
        lambda: thom.prove(x > 0, assume=x != 0),
    ],
)
def test_pythons_own_equality_gets_a_warning(question: Callable[[], object]) -> None:
    with pytest.warns(UserWarning, match="sympy.Eq") as caught:
        question()
    assert caught[0].filename == __file__


@pytest.mark.filterwarnings("error")
def test_sound_questions_get_no_warning() -> None:
    assert thom.minimize(x**2).bound.to_fraction() == 0 and thom.qe(thom.qe("1 < 2"))


def test_contradictory_assumptions_get_a_warning() -> None:
    for question in (thom.qe, thom.qe, lambda text, assume: thom.qe_many([text], assume=assume)):
        with pytest.warns(UserWarning, match="contradict"):
            question("x > 1", assume="x^2 < 1 and x > 2")


def test_counts() -> None:
    counts = thom.count(Eq(a * x, b), x).counts
    assert list(counts) == [0, 1, math.inf] and thom.equiv(counts[1], Ne(a, 0))
    assert str(thom.count("x^2 = 1 and y^2 = 4")) == "4"


def test_generic_answers() -> None:
    formula = "exists x. a*x^2 + b*x + c = 0"
    result = thom.qe(formula, generic=True, engine="cad")
    assert thom.equiv(result.to_sympy(), formula, assume=f"not ({result.exceptions})")
    assert thom.qe(formula).exceptions is None
    with pytest.raises(TypeError, match="generic"):
        thom.prove(result)


def test_bad_options() -> None:
    for options in ({"timeuot": 1}, {"timeout": "soon"}):
        with pytest.raises(TypeError, match="time"):
            thom.qe("true", **options)
    with pytest.raises(thom.InputError, match="engine"):
        thom.qe("true", engine="steam")


def test_limits_leave_the_interpreter_sound() -> None:
    with pytest.raises(thom.Timeout):
        thom.qe(HOPELESS, timeout=0.1)
    with pytest.raises(thom.OutOfMemory):
        thom.qe(HOPELESS, memory=8)
    with pytest.raises(thom.Timeout, match="reading"):
        thom.qe(SLOW_TO_READ, timeout=0.005)
    assert thom.qe("exists x. x^2 = 2")


@pytest.mark.parametrize(
    ("question", "hits_worker", "raised"),
    [
        (thom.qe, False, KeyboardInterrupt),
        (lambda text: thom.qe_many([text]), False, KeyboardInterrupt),
        (thom.qe, True, thom.Fault),
    ],
)
def test_ctrl_c_and_a_killed_worker(question: Callable[[str], object], hits_worker: bool, raised: type) -> None:
    def interfere() -> None:
        (worker,) = wait_for(running_queries)
        if hits_worker:
            os.kill(worker, signal.SIGKILL)
        else:
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Thread(target=interfere).start()
        with pytest.raises(raised):
            question(HOPELESS)
    finally:
        signal.signal(signal.SIGINT, before)
    assert not running_queries()
    assert thom.qe("exists x. x^2 = 2")


def test_forked_children_share_the_cache() -> None:
    thom.qe(QUADRATIC)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert [result.cached for result in pool.map(thom.qe, [QUADRATIC, "a > 1"])] == [True, False]
    assert thom.qe("a > 1").cached
