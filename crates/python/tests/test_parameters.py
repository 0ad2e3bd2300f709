"""Symbolic parameters."""

import pickle
from fractions import Fraction
from itertools import islice

import pytest
import sympy

import diagwalk

a, b, x, y, t, n = sympy.symbols("a b x y t n")


@pytest.fixture(scope="module")
def motzkin():
    return diagwalk.walks({-1: a, 0: b, 1: 1}, kind="excursions", parameters=[a, b])


def test_terms_are_functions_of_the_parameters(motzkin):
    terms = motzkin.terms(6)
    assert [term(a=1, b=1) for term in terms] == [1, 1, 2, 4, 9, 21]
    assert terms[0] == 1 and terms[1] != 1 and terms[5] == motzkin.nth(5)
    assert terms[2].to_sympy() == a + b**2
    assert terms[2](a=Fraction(1, 2), b=0) == Fraction(1, 2)
    assert list(islice(motzkin, 18))[17] == motzkin.nth(17)
    assert motzkin.nth(4, mod=5)(a=2, b=3) == motzkin.nth(4)(a=2, b=3) % 5
    with pytest.raises(diagwalk.InputError, match="each of a, b"):
        terms[2](a=1)


def test_a_term_can_have_a_pole():
    term = diagwalk.diagonal(1 / (a - x - y), parameters=a).nth(1)
    assert (term.numerator, term.denominator) == ({(0,): 2}, {(3,): 1})
    with pytest.raises(diagwalk.InputError, match="vanishes"):
        term(a=0)


def test_equations_and_operators(motzkin):
    f, c = sympy.Symbol("f"), sympy.Function("c")
    equation = motzkin.equation()
    assert (equation.bidegree, equation.proof) == ((2, 2), "probabilistic")
    assert equation.parameters == ("a", "b")
    assert sympy.expand(equation.to_sympy() - (a * t**2 * f**2 + (b * t - 1) * f + 1)) == 0
    recurrence = motzkin.recurrence()
    expected = (n + 2) * c(n) - b * (2 * n + 1) * c(n - 1) + (b**2 - 4 * a) * (n - 1) * c(n - 2)
    assert sympy.expand(recurrence.to_sympy() - expected) == 0
    assert recurrence.initial == motzkin.terms(2)
    for answer in [equation, recurrence, motzkin.ode()]:
        verdict = motzkin.check(answer)
        assert verdict and verdict.proof == "probabilistic"
    again = diagwalk.sequence(recurrence, parameters="a,b")
    assert again.terms(6) == motzkin.terms(6)
    assert not motzkin.check(sympy.Eq(c(n), b * c(n - 1)))


@pytest.mark.parametrize(
    "format", ["text", "json", "latex", "sage", "maple", "mathematica", "pari"]
)
def test_answers_survive_a_pickle_in_every_format(motzkin, format):
    telescoper = diagwalk.telescope(1 / (y**2 - a * y - x), certificate=True, parameters=[a])
    for answer in [motzkin.equation(), motzkin.recurrence(mod=7), telescoper]:
        again = pickle.loads(pickle.dumps(answer))
        assert again == answer and "generic values" in again.format(format)
    assert pickle.loads(pickle.dumps(motzkin)).nth(3) == pickle.loads(pickle.dumps(motzkin.nth(3)))


def test_a_certificate_proves_its_telescoper():
    function = 1 / (y**2 - a * y - x)
    telescoper = diagwalk.telescope(function, certificate=True, parameters=[a])
    applied = telescoper.to_sympy().subs(sympy.Function("f")(x), function).doit()
    assert sympy.cancel(applied - telescoper.certificate.to_sympy().diff(y)) == 0


def test_a_triangle_and_its_bfile():
    weight = sympy.Symbol("weight")
    series = diagwalk.algebraic(sympy.Eq(y, 1 + x * y * (y + weight - 1)), parameters=[weight])
    assert series.triangle(4) == [[1], [0, 1], [0, 1, 1], [0, 1, 3, 1]]
    assert series.bfile(2, triangle=True) == "0 1\n1 0\n2 1\n"


def test_initial_terms_can_have_parameters():
    lucas = diagwalk.sequence("f(n) = a*f(n-1) + f(n-2)", initial=[2, a], parameters="a")
    assert str(lucas.nth(3)) == "a^3 + 3*a"


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: diagwalk.walks({-1: a, 1: 1}, kind="bridges"), "parameters="),
        (lambda: diagwalk.walks("-1:a, 1", kind="bridges"), "parameters="),
        (lambda: diagwalk.walks({-1: 0.5, 1: a}, kind="bridges", parameters=a), "float"),
        (lambda: diagwalk.diagonal("1/(1-a*x-y)", parameters=3), "list of names"),
        (lambda: diagwalk.diagonal("1/(1-a*x-y)", parameters="a").asymptotics(), "asymptotics"),
        (lambda: diagwalk.diagonal("1/(1-a*x-y)", parameters="a").ode(certify=True), "certify"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(diagwalk.InputError, match=cause):
        call()
