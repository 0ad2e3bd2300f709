//! What can go wrong, and the exit status for it.

use diagwalk_poly::Error;

const BAD_INPUT: u8 = 2;
const OVER_A_LIMIT: u8 = 3;
const ANYTHING_ELSE: u8 = 4;

/// Why a command gives no answer.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// The input is bad or over a limit, or the computation stopped.
    #[error(transparent)]
    Library(#[from] Error),
    /// This processor cannot run the program.
    #[error(transparent)]
    Processor(Error),
    /// The operating system refused.
    #[error("{attempt}: {cause}")]
    System {
        /// What was tried.
        attempt: String,
        /// The refusal.
        cause: std::io::Error,
    },
}

impl Failure {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Error::Invalid(message.into()).into()
    }

    pub(crate) fn system(attempt: impl Into<String>, cause: std::io::Error) -> Self {
        let attempt = attempt.into();
        Self::System { attempt, cause }
    }

    /// Whether the fault is in what was asked.
    pub fn is_bad_input(&self) -> bool {
        self.status() == BAD_INPUT
    }

    /// The exit status: 2 for bad input, 3 over a limit, and 4 for anything else.
    pub(crate) fn status(&self) -> u8 {
        match self {
            Self::Library(Error::Limit(_)) => OVER_A_LIMIT,
            Self::Library(
                Error::Undecided(_)
                | Error::Cancelled
                | Error::Internal(_)
                | Error::Storage(_)
                | Error::PartDone(_),
            ) => ANYTHING_ELSE,
            Self::Library(_) => BAD_INPUT,
            Self::Processor(_) | Self::System { .. } => ANYTHING_ELSE,
        }
    }
}

impl From<rayon::ThreadPoolBuildError> for Failure {
    fn from(error: rayon::ThreadPoolBuildError) -> Self {
        Self::system("cannot start the threads", std::io::Error::other(error))
    }
}

/// For work that a library calls back, where only its own errors can arise.
impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Library(error) => error,
            other => Self::Internal(other.to_string()),
        }
    }
}
