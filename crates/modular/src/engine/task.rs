//! What an algorithm tells the engine about a lift, besides its images.

use diagwalk_poly::Result;
use diagwalk_poly::field::Field;

use super::description::Description;

/// Writes the data of a problem.
type Describe<'a> = &'a (dyn Fn(&mut Description) + Sync);
/// Writes the data modulo one prime.
type DescribeModulo<'a> = &'a (dyn Fn(&Field, &mut Description) -> Result<()> + Sync);

/// The name of a lift, and the problem that it solves.
///
/// Under [`Control::with_work`](diagwalk_poly::Control::with_work), two lifts share their images if
/// they have the same kind, the same description and the same first image. So the description must
/// have everything that the answer depends on. It should have nothing else, such as a bound or the
/// choice of a method, since a change in it orphans what is stored.
///
/// Every lift takes a task, so none can be left out of the store by oversight.
///
/// ```
/// use diagwalk_modular::engine::{Description, Task, lift_bounded};
/// use diagwalk_poly::Control;
/// use diagwalk_poly::field::Field;
///
/// let directory = tempfile::tempdir().unwrap();
/// let control = Control::new().with_work(directory.path());
/// let describe = |data: &mut Description| {
///     data.word(3).word(100);
/// };
/// let task = Task::new("power", "a power", &describe);
/// let image = |field: &Field| Ok(Some(vec![vec![field.pow(3, 100)]]));
/// let first = lift_bounded(&control, task, &[160.0], image)?;
/// // This reads the images that the first call has stored.
/// assert_eq!(lift_bounded(&control, task, &[160.0], image)?, first);
/// # Ok::<(), diagwalk_poly::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub(super) kind: &'static str,
    pub(super) stage: &'a str,
    pub(super) describe: Describe<'a>,
    pub(super) describe_modulo: Option<DescribeModulo<'a>>,
    pub(super) is_preliminary: bool,
}

impl<'a> Task<'a> {
    /// `kind` names the algorithm in the names of files, and never changes. `stage` names the lift
    /// in progress reports and errors. `describe` is called only if images are to be stored.
    pub fn new(kind: &'static str, stage: &'a str, describe: Describe<'a>) -> Self {
        Self {
            kind,
            stage,
            describe,
            describe_modulo: None,
            is_preliminary: false,
        }
    }

    /// For a problem whose data are known only modulo each prime. `describe` gives the rest of what
    /// the image at one prime depends on, and a stored image is used only if that is the same.
    #[must_use]
    pub fn with_data_modulo(mut self, describe: DescribeModulo<'a>) -> Self {
        self.describe_modulo = Some(describe);
        self
    }

    /// For a lift that usually prepares a far larger one. A part goes to more trouble to get past.
    #[must_use]
    pub fn preliminary(mut self) -> Self {
        self.is_preliminary = true;
        self
    }
}
