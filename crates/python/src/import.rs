//! A report of equations and operators, from the data that `export` made of it.

use diagwalk_algebraic::radicals::Radicals;
use diagwalk_formats::{Answer, Names, Report, Unrolled};
use diagwalk_poly::{BiPoly, Fraction, Poly, Proved};
use diagwalk_series::{DifferentialOperator, LazyBiPoly, ShiftOperator};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::failure::exception;
use crate::generic;
use crate::numbers::import_rationals;
use crate::rows::Rows;
use crate::stored::StoredRows;
use crate::vocabulary::proved;

pub fn report(dict: &Bound<'_, PyAny>) -> PyResult<Report> {
    let heading = dict.get_item("heading")?;
    let text = |key: &str| heading.get_item(key)?.extract::<String>();
    let names = Names {
        input: heading.get_item("variables")?.extract()?,
        variable: text("variable")?,
        unknown: text("unknown")?,
        function: text("function")?,
        sequence: text("sequence")?,
        index: text("index")?,
        // A pickle need not have the key.
        parameters: heading
            .call_method1("get", ("parameters", Vec::<String>::new()))?
            .extract()?,
    };
    let mut report = Report::new(text("input")?, names);
    report.legend = heading.get_item("legend")?.extract()?;
    report.modulus = heading.get_item("modulus")?.extract()?;
    for fields in dict.get_item("answers")?.try_iter()? {
        report
            .answers
            .push(answer(&fields?, &report.names.parameters)?);
    }
    Ok(report)
}

fn answer(fields: &Bound<'_, PyAny>, parameters: &[String]) -> PyResult<Answer> {
    let kind: String = fields.get_item("kind")?.extract()?;
    if !parameters.is_empty() {
        return generic::import(fields, &kind, parameters).map(Answer::Generic);
    }
    Ok(match &kind[..] {
        "equation" => Answer::Equation {
            polynomial: polynomial(fields)?,
            radicals: radicals(&fields.get_item("radicals")?)?,
        },
        "polynomial" => Answer::Polynomial(polynomial(fields)?),
        "ode" => Answer::Ode(proved_rows(fields)?.map(DifferentialOperator::new)),
        "telescoper" => Answer::Telescoper(proved_rows(fields)?.map(DifferentialOperator::new)),
        "recurrence" => {
            let initial = import_rationals(&fields.get_item("initial")?)?;
            Answer::Recurrence(proved_rows(fields)?.map(|rows| Unrolled {
                operator: ShiftOperator::new(rows),
                initial,
            }))
        }
        "certificate" => {
            let numerator = BiPoly::new(import_rows(&fields.get_item("numerator")?)?);
            let denominator = BiPoly::new(import_rows(&fields.get_item("denominator")?)?);
            Answer::Certificate(Fraction::new(&numerator, &denominator).map_err(exception)?)
        }
        _ => return Err(PyValueError::new_err(format!("no answer is a {kind}"))),
    })
}

fn import_rows(rows: &Bound<'_, PyAny>) -> PyResult<Vec<Poly>> {
    let Rows(own) = rows.cast::<Rows>()?.get();
    Ok(rows.py().detach(|| own.clone()))
}

fn proved_rows(fields: &Bound<'_, PyAny>) -> PyResult<Proved<Vec<Poly>>> {
    proved(import_rows(&fields.get_item("coefficients")?)?, fields)
}

fn polynomial(fields: &Bound<'_, PyAny>) -> PyResult<Proved<LazyBiPoly>> {
    match fields.get_item("coefficients")?.cast::<StoredRows>() {
        Ok(stored) => proved(stored.get().0.clone(), fields),
        Err(_) => Ok(proved_rows(fields)?.map(|rows| BiPoly::new(rows).into())),
    }
}

fn radicals(parts: &Bound<'_, PyAny>) -> PyResult<Option<Radicals>> {
    if parts.is_none() {
        return Ok(None);
    }
    let Ok([rational, factor, radicand, denominator]) = <[Poly; 4]>::try_from(import_rows(parts)?)
    else {
        return Err(PyValueError::new_err("radicals have four polynomials"));
    };
    Ok(Some(Radicals {
        rational,
        factor,
        radicand,
        denominator,
    }))
}
