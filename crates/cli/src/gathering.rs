//! The answers of one request as they come.
//!
//! A part that has done its share of one question goes on to the next, which can have large lifts
//! of its own.

use diagwalk_formats::{Answer, Terms};
use diagwalk_poly::{Control, Error, Result};

/// The answers so far.
#[derive(Default)]
pub struct Gathering {
    answers: Vec<Answer>,
    /// The stages at which a part has stopped.
    stages: Vec<String>,
}

impl Gathering {
    /// Takes the outcome of one question, and passes on a failure.
    pub fn add(&mut self, outcome: Result<Answer>) -> Result<()> {
        match outcome {
            Ok(answer) => self.answers.push(answer),
            Err(error) => self.note(error)?,
        }
        Ok(())
    }

    /// All the answers, unless a part has stopped short of one.
    pub fn finish(mut self, control: &Control) -> Result<Vec<Answer>> {
        if self.stages.is_empty() {
            return Ok(self.answers);
        }
        if let Err(error) = compute_terms(&self.answers, control) {
            self.note(error)?;
        }
        Err(Error::PartDone(self.stages.join(", ")))
    }

    fn note(&mut self, error: Error) -> Result<()> {
        let Error::PartDone(stage) = error else {
            return Err(error);
        };
        if !self.stages.contains(&stage) {
            self.stages.push(stage);
        }
        Ok(())
    }
}

/// Makes the lifts of the exact terms, which are otherwise computed only as they are written.
pub fn compute_terms(answers: &[Answer], control: &Control) -> Result<()> {
    for answer in answers {
        if let Answer::Terms(Terms::Streamed { series, count }) = answer {
            series.for_each_term(*count, control, |_| Ok(()))?;
        }
    }
    Ok(())
}
