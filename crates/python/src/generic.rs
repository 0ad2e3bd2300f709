//! Answers with symbolic parameters, to and from plain data of Python.
//!
//! A coefficient is a tuple of its text, the terms of its numerator and those of its denominator. A
//! term is a pair of its exponents and its number.

use diagwalk_formats::Generic;
use diagwalk_parameters::{Coefficient, Parameters, Recurrence, Relation};
use diagwalk_poly::multivariate::{MultiPoly, Term};
use diagwalk_poly::{Integer, Proved};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyTuple};

use crate::failure::exception;
use crate::numbers::{export_integer, export_rationals, import_integer};
use crate::vocabulary::{add_standing, proved};

/// Adds the fields of an answer to the dict, and gives its kind.
pub fn export(dict: &Bound<'_, PyDict>, answer: &Generic) -> PyResult<&'static str> {
    let py = dict.py();
    let add_relation = |found: &Proved<Relation>, kind| {
        add_standing(dict, found)?;
        dict.set_item("coefficients", export_relation(py, found.value())?)?;
        Ok(kind)
    };
    match answer {
        Generic::Terms(terms) => {
            dict.set_item("terms", export_list(py, terms)?)?;
            Ok("terms")
        }
        Generic::Triangle(rows) => {
            let rows = rows.iter().map(|row| export_rationals(py, row));
            dict.set_item("rows", rows.collect::<PyResult<Vec<_>>>()?)?;
            Ok("triangle")
        }
        Generic::Nth { value, .. } => {
            dict.set_item("value", export_coefficient(py, value)?)?;
            Ok("nth")
        }
        Generic::Equation(found) => add_relation(found, "equation"),
        Generic::Polynomial(found) => add_relation(found, "polynomial"),
        Generic::Ode(found) => add_relation(found, "ode"),
        Generic::Telescoper(found) => add_relation(found, "telescoper"),
        Generic::Recurrence(found) => {
            dict.set_item("initial", export_list(py, found.value().initial())?)?;
            add_relation(
                &found.with_value(found.value().operator().clone()),
                "recurrence",
            )
        }
        Generic::Certificate([numerator, denominator]) => {
            dict.set_item("numerator", export_relation(py, numerator)?)?;
            dict.set_item("denominator", export_relation(py, denominator)?)?;
            Ok("certificate")
        }
    }
}

/// The equation or the operator that has these fields, in the parameters with these names.
pub fn import(fields: &Bound<'_, PyAny>, kind: &str, names: &[String]) -> PyResult<Generic> {
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let parameters = &Parameters::new(&names).map_err(exception)?;
    let relation = |key: &str| -> PyResult<Relation> {
        let rows = fields.get_item(key)?.try_iter()?;
        let rows = rows.map(|row| import_list(&row?, parameters));
        Ok(Relation::from_rows(rows.collect::<PyResult<_>>()?))
    };
    let found = || proved(relation("coefficients")?, fields);
    Ok(match kind {
        "equation" => Generic::Equation(found()?),
        "polynomial" => Generic::Polynomial(found()?),
        "ode" => Generic::Ode(found()?),
        "telescoper" => Generic::Telescoper(found()?),
        "recurrence" => {
            let initial = import_list(&fields.get_item("initial")?, parameters)?;
            Generic::Recurrence(found()?.map(|operator| Recurrence::new(operator, initial)))
        }
        "certificate" => Generic::Certificate([relation("numerator")?, relation("denominator")?]),
        _ => return Err(PyValueError::new_err(format!("no answer is a {kind}"))),
    })
}

fn export_relation<'py>(py: Python<'py>, relation: &Relation) -> PyResult<Bound<'py, PyList>> {
    let rows = PyList::empty(py);
    for row in relation.coefficients() {
        rows.append(export_list(py, row)?)?;
    }
    Ok(rows)
}

fn export_list<'py>(py: Python<'py>, coefficients: &[Coefficient]) -> PyResult<Bound<'py, PyList>> {
    let list = PyList::empty(py);
    for coefficient in coefficients {
        list.append(export_coefficient(py, coefficient)?)?;
        py.check_signals()?;
    }
    Ok(list)
}

fn export_coefficient<'py>(py: Python<'py>, own: &Coefficient) -> PyResult<Bound<'py, PyTuple>> {
    let terms = |terms: Vec<(Vec<usize>, Integer)>| -> PyResult<_> {
        let list = PyList::empty(py);
        for (exponents, number) in terms {
            list.append((PyTuple::new(py, exponents)?, export_integer(py, &number)?))?;
        }
        Ok(list)
    };
    (
        own.to_string(),
        terms(own.numerator())?,
        terms(own.denominator())?,
    )
        .into_pyobject(py)
}

fn import_list(list: &Bound<'_, PyAny>, parameters: &Parameters) -> PyResult<Vec<Coefficient>> {
    let count = parameters.names().len();
    let mut coefficients = Vec::new();
    for item in list.try_iter()? {
        let item = item?;
        let numerator = import_polynomial(&item.get_item(1)?, count)?;
        let denominator = import_polynomial(&item.get_item(2)?, count)?;
        coefficients.push(Coefficient::unreduced(parameters, numerator, denominator));
    }
    Ok(coefficients)
}

fn import_polynomial(pairs: &Bound<'_, PyAny>, count: usize) -> PyResult<MultiPoly> {
    let mut terms = Vec::new();
    for pair in pairs.try_iter()? {
        let pair = pair?;
        let exponents: Vec<u32> = pair.get_item(0)?.extract()?;
        if exponents.len() != count {
            return Err(PyValueError::new_err(
                "a term has an exponent for each parameter",
            ));
        }
        terms.push(Term {
            exponents: exponents.into_iter().map(|own| own as usize).collect(),
            coefficient: import_integer(&pair.get_item(1)?)?,
        });
    }
    Ok(MultiPoly::from_terms(count, terms))
}
