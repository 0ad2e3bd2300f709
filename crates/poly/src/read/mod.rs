//! From the trees of `diagwalk-syntax` to numbers, functions and equations. This module is shared
//! among the diagwalk crates, and can change in any release.

mod equation;
mod function;
mod input;
mod monomial;
mod roles;
pub(crate) mod several;
pub(crate) mod variables;

pub use equation::{Equation, Shape};
pub use function::{Lone, constant, numbers};
pub use input::{Input, Scope, rational};
pub use roles::Roles;
pub use variables::canonical;
