"""Sage and ore_algebra, where they are installed. `sage -python -m pytest` runs these."""

from fractions import Fraction

import pytest

import diagwalk

try:
    import sage.all as sage
except ImportError:
    sage = pytest.importorskip("sage.all__sagemath_symbolics")

x, y, t, n = sage.SR.var("x y t n")
a, f = sage.function("a"), sage.function("f")
QQ, ZZ = sage.QQ, sage.ZZ
CATALAN = [1, 1, 2, 5, 14]


def test_symbolic_expressions(delannoy):
    assert diagwalk.diagonal(1 / (1 - x - y - x * y)).terms(ZZ(4)) == [1, 3, 13, 63]
    assert diagwalk.diagonal(-(x**3) / 2 / (1 - x / 3 - y) ** 2).nth(3) == -2
    assert diagwalk.algebraic((1 - sage.sqrt(1 - 4 * x)) / (2 * x)).terms(5) == CATALAN
    assert diagwalk.algebraic(y == 1 + t * y**2).terms(5) == CATALAN
    relation = (n + 2) * a(n + 1) == (4 * n + 2) * a(n)
    assert diagwalk.sequence([relation, a(0) == 1]).terms(5) == CATALAN
    sine = diagwalk.sequence(f(x).diff(x, 2) + f(x), initial=[0, QQ(1) / 2])
    assert sine.nth(3) == Fraction(-1, 12)
    assert delannoy.check(f(t) == 1 / sage.sqrt(1 - 6 * t + t**2))


def test_a_sum_that_is_held():
    k = sage.SR.var("k")
    for last in [n, sage.oo]:
        total = (sage.binomial(n, k) ** 3).sum(k, 0, last, hold=True)
        assert diagwalk.binomial_sum(total).terms(5) == [1, 2, 10, 56, 346]


def test_elements_of_rings():
    u, v = QQ["u, v"].gens()
    assert diagwalk.diagonal(1 / (1 - u / 2 - v), slope=(2, 1)).nth(1) == Fraction(3, 4)
    outer = QQ["t"]["y"]
    assert diagwalk.algebraic(outer([1, -1, outer.base_ring().gen()])).terms(5) == CATALAN
    w = sage.LaurentPolynomialRing(ZZ, "w").gen()
    assert diagwalk.walks(w + 1 + 1 / w, "excursions").terms(5) == [1, 1, 2, 4, 9]
    p, q = sage.LaurentPolynomialRing(QQ, "p, q").gens()
    assert diagwalk.constant_term(p + q + 1 / (p * q)).nth(3) == 6
    steps = [sage.vector([1, 0]), sage.vector([0, 1]), sage.vector([-1, -1])]
    assert diagwalk.walks(steps, "bridges", dimension=2, end=sage.vector([1, 1])).nth(2) == 2
    assert diagwalk.walks({ZZ(-1): QQ(1) / 2, ZZ(1): 1}, "bridges").nth(4) == Fraction(3, 2)


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: diagwalk.diagonal(1 / (1 - x - sage.RR(0.1) * y)), "not an exact rational"),
        (lambda: diagwalk.diagonal(1 / (1 - x - sage.e * y)), "cannot read"),
        (lambda: diagwalk.diagonal(1 / (1 - x - sage.pi * y)), "cannot read"),
        (lambda: diagwalk.diagonal(1 / (1 - x - sage.I * y)), "not an exact rational"),
        (lambda: diagwalk.diagonal(1 / (1 - sum(sage.GF(5)["x, y"].gens()))), "Finite Field"),
        (lambda: diagwalk.algebraic(1 / (1 - QQ[["x"]].gen())), "Power Series"),
        (lambda: diagwalk.walks([sage.GF(5)(-1), 1], "bridges"), "must be an integer"),
        (lambda: diagwalk.residues(1 / (1 - sum(QQ["y, x"].gens()))), "not alphabetical"),
    ],
)
def test_what_would_be_misread_is_refused(call, cause):
    with pytest.raises(diagwalk.InputError, match=cause):
        call()


def test_answers_hold_in_sage(delannoy):
    series = QQ[["t"]](delannoy.terms(20), 20)
    assert delannoy.equation().to_sage()(series.parent().gen(), series) == 0
    assert delannoy.equation(mod=5).to_sage().parent() is sage.GF(5)["t, f"]
    assert diagwalk.sequence(delannoy.ode().to_sage(), initial=[1]).nth(4) == 321
    assert diagwalk.sequence(delannoy.recurrence().to_sage(), initial=[1, 3]).nth(4) == 321
    formula = delannoy.asymptotics(3).to_sage()
    assert abs(formula(n=200).n() / delannoy.nth(200) - 1) < 1e-6
    assert "a_{n-2}" in sage.latex(delannoy.recurrence())

    u, v = QQ["u, v"].gens()
    function = 1 / (v - v**2 - u)
    telescoper = diagwalk.telescope(function, certificate=True)
    assert telescoper.coefficients == [[2], [-1, 4]]
    applied = 2 * function + (4 * u - 1) * function.derivative(u)
    assert applied == telescoper.certificate.to_sage().derivative(v)


def test_ore_algebra(delannoy):
    pytest.importorskip("ore_algebra")
    late = diagwalk.sequence("(n-5)*a(n) = (n-4)*a(n-1), a(5) = 1", initial=[4])
    for series in [delannoy, late]:
        recurrence = series.recurrence()
        operator = recurrence.to_ore_algebra()
        assert operator.to_list(recurrence.initial, 12) == series.terms(12)
    operator = delannoy.ode().to_ore_algebra()
    assert operator(QQ[["t"]](delannoy.terms(20), 20)) == 0
    assert diagwalk.sequence(operator, initial=[1]).terms(9) == delannoy.terms(9)
    assert delannoy.check(delannoy.recurrence().to_ore_algebra())
    assert not late.check(delannoy.recurrence().to_ore_algebra())


@pytest.mark.parametrize("names", ["u", "u, v"])
def test_parameters(names):
    base = QQ[names]
    weight = sum(base.gens())
    p, q = base["p, q"].gens()
    series = diagwalk.diagonal(1 / (1 - p - q - weight * p * q), parameters=base.gens())
    assert series.nth(1).to_sage() == 2 + weight
    assert series.equation().to_sage().base_ring().gens() == series.nth(1).to_sage().parent().gens()
    pytest.importorskip("ore_algebra")
    recurrence = series.recurrence()
    initial = [term.to_sage() for term in recurrence.initial]
    assert recurrence.to_ore_algebra().to_list(initial, 5)[4] == series.nth(4).to_sage()
    assert series.check(series.ode().to_ore_algebra())
