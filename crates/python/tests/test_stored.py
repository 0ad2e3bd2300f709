"""Pickles that a release wrote open whole in every later one. Their files are never rewritten."""

import pickle
from fractions import Fraction
from pathlib import Path

import pytest

FORMATS = ["text", "json", "latex", "sage", "maple", "mathematica", "pari"]


@pytest.fixture(scope="module")
def stored():
    return pickle.loads((Path(__file__).parent / "stored" / "0.1.0.pickle").read_bytes())


def test_a_stored_series_keeps_its_input_and_options(stored):
    assert stored["series"].terms(5) == [1, 1, 2, 5, 14]


def test_stored_answers_keep_their_values(stored):
    assert stored["equation"].coefficients == [[1], [-1], [0, 1]]
    assert stored["ode"].order == 2
    assert stored["recurrence"].coefficients == [[1, 1], [2, -4]]
    assert stored["recurrence"].initial == [1]
    assert stored["modular"].modulus == 7
    assert stored["asymptotics"].terms[0].exponent == Fraction(-3, 2)
    assert not stored["verdict"] and stored["verdict"].fails_at == 1
    assert stored["polynomial"].coefficients == [[2], [], [], [1]]
    assert stored["telescoper"].coefficients == [[2], [-1, 4]]
    assert "2*y" in str(stored["telescoper"].certificate)


@pytest.mark.parametrize("format", FORMATS)
def test_stored_answers_have_every_format(stored, format):
    for name, answer in stored.items():
        if name != "series":
            assert answer.format(format).strip(), name
    assert stored["recurrence"].format(format) == stored["series"].recurrence().format(format)


def test_stored_answers_keep_their_parameters():
    path = Path(__file__).parent / "stored" / "0.1.0-parameters.pickle"
    stored = pickle.loads(path.read_bytes())
    assert stored["term"](a=1, b=2) == 14 and stored["term"] == stored["series"].nth(3)
    assert stored["recurrence"].format("pari") == stored["series"].recurrence().format("pari")
    assert stored["telescoper"].certificate.parameters == ("a",)
