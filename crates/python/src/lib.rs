//! `_diagwalk.native`, the native half of the Python package. It exists for the other half, which
//! is in `python/diagwalk`, and its interface can change in any release.
//!
//! Python spells a call as a command line. A function of `tasks` starts a `job` for it on other
//! threads, which never touch the interpreter. Python then takes the job's `pieces` in a loop, so
//! it handles signals and shows progress by itself. `export` and `import` carry answers across as
//! data that can be pickled, with the help of `numbers`, `rows` and `stored`.
#![cfg(feature = "module")]
#![forbid(unsafe_code)]

mod export;
mod failure;
mod generic;
mod import;
mod job;
mod numbers;
mod pieces;
mod pool;
mod process;
mod rows;
mod stored;
mod tasks;
mod vocabulary;

use diagwalk_poly::allocator::Allocator;
use pyo3::prelude::*;

/// This serves only the Rust code of the module, and not the interpreter.
#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

#[pymodule]
fn native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("Failure", module.py().get_type::<failure::Failure>())?;
    module.add_class::<job::Job>()?;
    module.add_class::<rows::Rows>()?;
    module.add_class::<stored::StoredRows>()?;
    module.add_class::<tasks::Memory>()?;
    module.add_function(wrap_pyfunction!(numbers::decimal, module)?)?;
    module.add_function(wrap_pyfunction!(process::check_processor, module)?)?;
    module.add_function(wrap_pyfunction!(process::command, module)?)?;
    module.add_function(wrap_pyfunction!(tasks::answers, module)?)?;
    module.add_function(wrap_pyfunction!(tasks::output, module)?)?;
    module.add_function(wrap_pyfunction!(tasks::plot, module)?)?;
    module.add_function(wrap_pyfunction!(tasks::terms, module)?)?;
    module.add_function(wrap_pyfunction!(tasks::write, module)?)
}
