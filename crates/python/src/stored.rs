//! A polynomial that is over the memory limit, and has stayed in the directory of its images.

use diagwalk_series::LazyBiPoly;
use pyo3::prelude::*;

/// It stands in for [`Rows`](crate::rows::Rows), and can only be measured and written.
#[pyclass(frozen, module = "_diagwalk.native")]
pub struct StoredRows(pub LazyBiPoly);

#[pymethods]
impl StoredRows {
    /// The index of the last polynomial.
    fn order(&self) -> usize {
        self.0.bidegree().1
    }

    /// The highest degree of one.
    fn degree(&self) -> usize {
        self.0.bidegree().0
    }
}
