//! The equations of a series, where they may be larger than the memory.

use diagwalk_modular::engine::LazyBiPoly;
use diagwalk_poly::{Control, Proved, Result};

use crate::equation;
use crate::series::Series;

impl Series {
    /// The polynomial of [`equation`](Self::equation), with the same proof, in a form that need not
    /// fit in memory. If it is over the memory limit, it stays in the directory of
    /// [`Control::with_work`], and is lifted a block at a time as it is read.
    ///
    /// # Errors
    /// [`Error::Limit`](diagwalk_poly::Error::Limit) if the disk is too small, or the memory even
    /// for one block. The same if the polynomial is over the memory limit and has to be factored.
    ///
    /// ```
    /// use diagwalk_series::{Control, Series};
    ///
    /// # let directory = std::env::temp_dir();
    /// let control = Control::new().with_work(directory);
    /// let catalan = Series::root_of(&"x y^2 - y + 1".parse()?, &[], &Control::new())?;
    /// let equation = catalan.lazy_equation(&control)?;
    /// assert!(equation.is_minimal());
    /// let mut degrees = Vec::new();
    /// equation.value().for_each_coefficient(&control, |coefficient| {
    ///     degrees.push(coefficient.degree());
    ///     Ok(())
    /// })?;
    /// assert_eq!(degrees, [0, 0, 1]);
    /// # Ok::<(), diagwalk_series::Error>(())
    /// ```
    pub fn lazy_equation(&self, control: &Control) -> Result<Proved<LazyBiPoly>> {
        let minimal = equation::lazy_minimal(&self.solver, control)?;
        self.period.inflate_lazy(minimal, control)
    }

    /// The same for [`raw_equation`](Self::raw_equation).
    #[doc(hidden)]
    pub fn lazy_raw_equation(&self, control: &Control) -> Result<Proved<LazyBiPoly>> {
        equation::afford_lazy(&self.solver, control)?;
        let source = self.solver.algebraic()?;
        if self.whole
            && let Some(raw) = source.raw_equation(control)?
        {
            return raw.lazy(control);
        }
        let multiple = source.equation(control)?.lazy(control)?;
        self.period.inflate_lazy(multiple, control)
    }
}
