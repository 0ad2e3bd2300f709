"""Exact terms, equations, recurrences and asymptotics of diagonals and lattice walks.

`diagonal`, `constant_term`, `binomial_sum`, `walks`, `algebraic` and `sequence` each name a
`Series`, whose methods are the questions. `residues`, `composed_sum`, `composed_product` and
`telescope` run one algorithm each. A formula is a string, or an expression of SymPy or Sage.

>>> import diagwalk
>>> delannoy = diagwalk.diagonal("1/(1 - x - y - x*y)")
>>> delannoy.terms(5)
[1, 3, 13, 63, 321]
>>> delannoy.recurrence()
Recurrence of order 2 and degree 1 (certified):
  n*a(n) - 3*(2*n - 1)*a(n-1) + (n - 1)*a(n-2) = 0
  for n >= 2, with a(0) = 1, a(1) = 3
"""

from _diagwalk import native as _native

from ._asymptotics import Asymptotics, AsymptoticTerm, Plot
from ._coefficient import Coefficient
from ._equations import (
    Certificate,
    DifferentialEquation,
    Equation,
    Polynomial,
    Recurrence,
    Telescoper,
)
from ._errors import (
    Error,
    InputError,
    LimitError,
    PartDone,
    StorageError,
    StorageWarning,
    UndecidedError,
)
from ._operations import composed_product, composed_sum, residues, telescope
from ._options import Options, SeriesOptions
from ._results import Result, Verdict
from ._series import Series
from ._sources import algebraic, binomial_sum, constant_term, diagonal, sequence, walks

# No module above calls FLINT as it is imported.
_native.check_processor()

__version__: str = _native.VERSION

__all__ = [
    "AsymptoticTerm",
    "Asymptotics",
    "Certificate",
    "Coefficient",
    "DifferentialEquation",
    "Equation",
    "Error",
    "InputError",
    "LimitError",
    "Options",
    "PartDone",
    "Plot",
    "Polynomial",
    "Recurrence",
    "Result",
    "Series",
    "SeriesOptions",
    "StorageError",
    "StorageWarning",
    "Telescoper",
    "UndecidedError",
    "Verdict",
    "algebraic",
    "binomial_sum",
    "composed_product",
    "composed_sum",
    "constant_term",
    "diagonal",
    "residues",
    "sequence",
    "telescope",
    "walks",
]

# Pickles and tracebacks then name a class by its public path.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
