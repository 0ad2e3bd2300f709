//! The commands under `--parameters`.
//!
//! A `template` is a command with its inputs read. At any values of the parameters it gives a
//! command that has none, which the rest of the program answers. `diagwalk-parameters` interpolates
//! those answers, about a `series` or from an `operation`.

mod operation;
mod reduction;
mod series;
mod template;

pub use operation::answer as operation;
pub use series::answer as series;
