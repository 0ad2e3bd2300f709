//! From a format to its writer.

use diagwalk_lanes::{Decimal, Path};
use diagwalk_poly::Control;
use diagwalk_series::AsymptoticTerm;

use crate::error::Result;
use crate::format::Format;
use crate::notation::Notation;
use crate::pipeline::Writer;
use crate::report::Report;
use crate::{asymptotic, bfile, json, script, text};

/// Writes the report. Its exact terms, and a polynomial on the disk, are computed on the way,
/// under `control`.
///
/// # Errors
/// If a term cannot be computed, if the format cannot hold the answers, or if writing fails. Some
/// text may have been written by then.
pub fn write(
    report: &Report,
    format: Format,
    control: &Control,
    destination: &mut dyn std::io::Write,
) -> Result<()> {
    let decimal = Decimal::on(Path::best());
    let writer = &mut Writer::new(destination, control, &decimal);
    let notation = &Notation::new(format, report);
    match format {
        Format::Text => text::write(report, notation, writer),
        Format::Json => json::write(report, notation, writer),
        Format::Bfile => bfile::write(report, writer),
        Format::Latex | Format::Sage | Format::Maple | Format::Mathematica | Format::Pari => {
            script::write(report, notation, writer)
        }
    }
}

/// Each term of an asymptotic formula by itself, as [`write()`] has it in this report.
pub fn summands(terms: &[AsymptoticTerm], report: &Report, format: Format) -> Vec<String> {
    asymptotic::summands(terms, &Notation::new(format, report))
}
