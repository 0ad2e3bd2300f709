//! The OEIS's b-files: consecutive integer terms, one to a line after its index.

use diagwalk_poly::Rational;

use crate::error::Result;
use crate::generic::Generic;
use crate::layout::{Layout, check_integer};
use crate::pipeline::Writer;
use crate::report::{Answer, Report};

pub(crate) fn write(report: &Report, writer: &mut Writer) -> Result<()> {
    match &report.answers[..] {
        [Answer::Terms(terms)] => writer.terms(terms, Layout::Numbered(report.offset)),
        [Answer::Nth { index, value }] => {
            check_integer(*index, value)?;
            writer.put(&format!("{index} {value}\n"))
        }
        [Answer::Generic(Generic::Triangle(rows))] => triangle(rows, report.offset, writer),
        _ => {
            let message = "a b-file holds one run of terms, and nothing else";
            Err(diagwalk_poly::Error::Invalid(message.into()).into())
        }
    }
}

/// The rows one after another, as the OEIS reads a triangle.
fn triangle(rows: &[Vec<Rational>], offset: i64, writer: &mut Writer) -> Result<()> {
    let mut starts = Vec::new();
    let mut position = 0;
    for row in rows {
        starts.push(position);
        for number in row {
            check_integer(position, number)?;
            position += 1;
        }
    }
    let decimal = writer.decimal;
    writer.pieces(0..rows.len(), rows.len(), |n| {
        Layout::Numbered(offset).render(starts[n], &rows[n], decimal)
    })
}
