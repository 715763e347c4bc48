"""`sweep`, `certify`, `minimize` and `trace`."""

import math
import pickle
from decimal import Decimal
from fractions import Fraction

import boxwood
import matplotlib
import numpy as np
import pandas as pd
import pytest
import sympy
from problems import ENDLESS, TURN, arm, ripples, waves
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, fsolve

matplotlib.use("Agg")

x, y, a = sympy.symbols("x y a")


def test_a_sweep_traces_once_and_agrees_with_a_loop():
    targets, calls = np.random.default_rng(1).uniform(-0.7, 0.7, (60, 2)), []
    swept = boxwood.sweep(
        lambda *given: calls.append(given[0].dtype) or arm(*given), TURN, args=targets
    )
    assert calls.count(object) == 1 and swept.complete and set(swept.counts) == {0, 2}
    for roots, target in zip(swept, targets, strict=True):
        alone = boxwood.solve(arm, TURN, args=tuple(target))
        np.testing.assert_allclose(roots.points, alone.points, atol=1e-12)


@pytest.mark.parametrize(
    ("problem", "bounds", "args"),
    [
        (lambda x, a: x**2 - a, [(0, 9)], [4, 9]),
        (lambda x, b, a: x**2 - a * b, [(0, 9)], pd.DataFrame({"a": [2, 3], "b": [2.0, 3.0]})),
        (lambda x, p: x**2 - p @ p, [(0, 9)], [([2, 0],), ([0, 3],)]),
        (lambda x, a: x - math.sqrt(a), [(0, 9)], [4, 9]),
        (lambda x, a: x - (2 if a < 0 else 3), [(0, 9)], [-1, 1]),
        (lambda x, n: (-x) ** n - (-n) ** n, [(1, 9)], [2, 3]),
        (lambda x, a: x - (a if isinstance(a, float) else 7), [(0, 9)], [2.0, 3.0]),
        (lambda x, word: x - len(word), [(0, 9)], ["to", "two"]),
        (lambda x, a: x - (a - 2**60), [(0, 9)], [2**60 + 2, 2**60 + 3]),
        (x**2 - a, {x: (0, 9)}, {a: [4, 9]}),
        ("a = x**2 + b", {"x": (0, 9)}, {"b": [1, 2], "a": [5, 11]}),
        ("x = n; x in [0, n + 1]", None, {"n": [2, 3]}),
    ],
)
def test_forms_of_rows(problem, bounds, args):
    swept = boxwood.sweep(problem, bounds, args=args)
    np.testing.assert_allclose([roots.points for roots in swept], [[[2]], [[3]]])
    assert swept[1].digits(20) == [[3]]


def test_rows_of_fractions_stay_exact():
    swept = boxwood.sweep(lambda x, a: x - a, [None], args=[Fraction(1, 10), 0.1])
    assert [roots.digits(60)[0][0] for roots in swept] == [Decimal("0.1"), Decimal.from_float(0.1)]


def test_a_sweep_prints_tabulates_plots_and_pickles():
    swept = boxwood.sweep(lambda x, a: x**2 - a, [(-9, 9)], args={"a": [4, -1, 9]})
    swept = pickle.loads(pickle.dumps(swept))
    assert "Proven roots: 4" in repr(swept) and swept._repr_html_().count("<tr>") == 4
    table = swept.to_pandas()
    assert table[["row", "a", "x[0]"]].values.tolist() == [
        [0, 4, -2],
        [0, 4, 2],
        [2, 9, -3],
        [2, 9, 3],
    ]
    assert swept.plot().lines[0].get_xdata().tolist() == [4, 4, 9, 9]
    assert swept[1:].counts.tolist() == [0, 2]
    assert "2 proven solutions" in repr(pickle.loads(pickle.dumps(swept[-1])))


def test_a_stopped_sweep_warns_and_has_every_row():
    with pytest.warns(boxwood.PartialResultWarning):
        swept = boxwood.sweep(waves, ENDLESS, args=[0.1, 0.2, 0.3], timeout=0.05)
    assert [len(roots.undecided) > 0 for roots in swept] == [True] * 3


@pytest.mark.parametrize(
    ("args", "words"),
    [([], "no row"), ([(1, 2), (1,)], "differ"), ({"x": [1], "y": [1, 2]}, "differ")],
)
def test_faulty_rows_are_refused(args, words):
    with pytest.raises(ValueError, match=words):
        boxwood.sweep(arm, TURN, args=args)


def test_certify_merges_duplicates_and_names_failures():
    found = [fsolve(arm, guess) for guess in ([0, 1], [1, -1], [0.1, 1.2])]
    proven = pickle.loads(pickle.dumps(boxwood.certify(arm, [*found, [2, 2], [np.nan, 0]])))
    assert proven.matches == [0, 1, 0, None, None] and proven.failed.tolist() == [3, 4]
    assert not proven.complete and "failed: 3, 4" in repr(proven)
    assert proven.to_pandas()["guesses"].tolist() == [2, 1]
    assert proven.digits(30) == boxwood.solve(arm, TURN).digits(30)


def test_certify_takes_one_guess_and_heeds_bounds():
    assert len(boxwood.certify(arm, fsolve(arm, [0, 1]))) == 1
    assert boxwood.certify("x^2 = 4", [-2, 2], {"x": (0, 9)}).matches == [None, 0]
    with pytest.raises(ValueError, match="shape"):
        boxwood.certify(arm, [[1, 2, 3]], TURN)
    with pytest.raises(ValueError, match="as many equations"):
        boxwood.certify(lambda x: x[0], [[0, 0]])


@pytest.mark.parametrize(
    ("objective", "constraints"),
    [
        (lambda p: p[0] + 2 * p[1], [NonlinearConstraint(lambda p: p @ p, 0, 1)]),
        (
            lambda p: p[0] + 2 * p[1],
            NonlinearConstraint(lambda p: [p @ p, p[0]], [1, -np.inf], [1, 0]),
        ),
        (lambda p: p[0] + 2 * p[1], {"type": "ineq", "fun": lambda p, r: r - p @ p, "args": (1,)}),
        (
            lambda p: p[0] + 2 * p[1],
            [lambda p: p @ p <= 1, LinearConstraint([[1, 1]], ub=0), Bounds(-1, 1)],
        ),
        (x + 2 * y, [x**2 + y**2 <= 1]),
        ("x + 2*y", ["x^2 + y^2 <= 1"]),
    ],
)
def test_minimize_takes_each_form_of_constraint(objective, constraints):
    best = boxwood.minimize(objective, {"x": (-2, 2), "y": (-2, 2)}, constraints=constraints)
    assert best.outcome == "optimal" and best.success
    assert best.objective[0] <= -math.sqrt(5) <= best.fun < best.objective[0] + 1e-5
    np.testing.assert_allclose(best.x, np.array([-1, -2]) / math.sqrt(5), atol=2e-3)


def test_an_optimum_prints_tabulates_plots_and_pickles():
    best = pickle.loads(pickle.dumps(boxwood.minimize(ripples, [(-2, 2)] * 2)))
    assert ripples(best.x) == pytest.approx(best.fun)
    assert best.to_pandas()["objective.hi"].tolist() == [best.fun]
    assert "x[1]" in repr(best) and best._repr_html_().count("<tr>") == 2
    assert best.plot().lines[0].get_xydata().tolist() == [best.x.tolist()]


def test_infeasible_and_maximal_models(tmp_path):
    best = boxwood.minimize(np.sum, [(0, 1)], constraints=lambda x: x >= 2)
    assert (best.outcome, best.x, best.fun, len(best.to_pandas())) == (
        "infeasible",
        None,
        np.inf,
        0,
    )
    (tmp_path / "hill.bch").write_text("maximize x*(2 - x); x in [0, 3]")
    hill = boxwood.read(tmp_path / "hill.bch")
    assert 1 - 1e-5 < boxwood.minimize(hill).fun <= 1
    with pytest.raises(ValueError, match="minimize"):
        boxwood.solve(hill)


def test_faulty_objectives_and_constraints_are_refused():
    with pytest.raises(ValueError, match="one number"):
        boxwood.minimize(arm, TURN)
    with pytest.raises(TypeError, match="must return tests"):
        boxwood.minimize(np.sum, TURN, constraints=[arm])
    with pytest.raises(ValueError, match="do not fit"):
        boxwood.minimize(np.sum, TURN, constraints=NonlinearConstraint(arm, [0, 0, 0], 1))


def test_trace_gives_branches_and_folds():
    curve = boxwood.trace(lambda p: p[1] ** 2 - p[0] ** 3 + p[0], [(-2, 2), (-3, 3)], parameter=0)
    curve = pickle.loads(pickle.dumps(curve))
    assert curve.complete and sorted(branch.closed for branch in curve.branches) == [False, True]
    np.testing.assert_allclose(np.sort(curve.folds[:, 0]), [-1, 0, 1], atol=1e-9)
    assert len(curve.to_pandas()) == sum(len(branch.points) for branch in curve.branches)
    assert len(curve.plot().lines) == 3 and curve._repr_html_().count("<tr>") == 6
    assert "fold" in repr(curve)
    assert [count for _, count in curve.counts] == [0, 2, 0, 2]


def test_trace_refuses_what_is_no_curve():
    with pytest.raises(ValueError, match="equation"):
        boxwood.trace(arm, TURN)
    with pytest.raises(ValueError, match="has no variable a, only x, y"):
        boxwood.trace(x - y, {x: (0, 1), y: (0, 1)}, parameter=a)
