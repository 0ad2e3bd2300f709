//! Rendering on all threads, and writing in order, with a bounded amount of text in memory.

use std::collections::VecDeque;
use std::io::Write;
use std::ops::Range;
use std::sync::mpsc;

use diagwalk_lanes::Decimal;
use diagwalk_poly::{Control, Integer, Rational};
use diagwalk_series::Series;

use crate::error::Result;
use crate::layout::{Layout, check_integer};
use crate::report::Terms;

/// Terms are handed to a thread once they have this many bits, with each counted as a word more.
const BATCH_BITS: u64 = 1 << 20;
const BATCH_RESIDUES: usize = BATCH_BITS as usize / 64;
/// Pieces under way for each thread.
const PIECES_PER_THREAD: usize = 3;

/// Pieces being rendered. Each comes back with its input, which is freed where it was allocated.
struct Queue<'a, 'scope, T> {
    scope: &'a rayon::ScopeFifo<'scope>,
    pending: VecDeque<mpsc::Receiver<(Vec<u8>, T)>>,
    destination: &'a mut dyn Write,
}

impl<'a, 'scope, T: Send + 'scope> Queue<'a, 'scope, T> {
    fn new(scope: &'a rayon::ScopeFifo<'scope>, destination: &'a mut dyn Write) -> Self {
        Self {
            scope,
            pending: VecDeque::new(),
            destination,
        }
    }

    fn push(&mut self, input: T, render: impl FnOnce(&T) -> Vec<u8> + Send + 'scope) -> Result<()> {
        let (sender, receiver) = mpsc::channel();
        self.scope.spawn_fifo(move |_| {
            // The receiver is gone only after a failure to write.
            let _ = sender.send((render(&input), input));
        });
        self.pending.push_back(receiver);
        self.drain(PIECES_PER_THREAD * rayon::current_num_threads())
    }

    /// Writes what is ready, and helps to render until at most `allowed` pieces are left.
    fn drain(&mut self, allowed: usize) -> Result<()> {
        while let Some(front) = self.pending.front() {
            let piece = match front.try_recv() {
                Ok(piece) => Ok(piece),
                Err(_) if self.pending.len() <= allowed => break,
                Err(_) if rayon::yield_now() == Some(rayon::Yield::Executed) => continue,
                Err(_) => front.recv(),
            };
            let Ok((text, _input)) = piece else {
                return Err(diagwalk_poly::Error::Internal("a thread stopped".into()).into());
            };
            self.destination.write_all(&text)?;
            self.pending.pop_front();
        }
        Ok(())
    }
}

/// Where a format puts its text.
pub(crate) struct Writer<'a> {
    destination: &'a mut dyn Write,
    pub(crate) control: &'a Control,
    pub(crate) decimal: &'a Decimal,
}

impl<'a> Writer<'a> {
    pub(crate) fn new(
        destination: &'a mut dyn Write,
        control: &'a Control,
        decimal: &'a Decimal,
    ) -> Self {
        Self {
            destination,
            control,
            decimal,
        }
    }

    pub(crate) fn put(&mut self, text: &str) -> Result<()> {
        Ok(self.destination.write_all(text.as_bytes())?)
    }

    /// Writes the pieces with these numbers, out of `total`.
    pub(crate) fn pieces(
        &mut self,
        numbers: Range<usize>,
        total: usize,
        render: impl Fn(usize) -> Vec<u8> + Sync,
    ) -> Result<()> {
        rayon::in_place_scope_fifo(|scope| {
            let mut queue = Queue::new(scope, self.destination);
            for index in numbers {
                self.control.advance("writing", index, total)?;
                queue.push(index, |&index| render(index))?;
            }
            queue.drain(0)
        })
    }

    /// Writes the text of each item, with `between` between two.
    pub(crate) fn list<T: Sync>(
        &mut self,
        items: &[T],
        between: &str,
        text: impl Fn(&T) -> String + Sync,
    ) -> Result<()> {
        self.pieces(0..items.len(), items.len(), |position| {
            let before = if position == 0 { "" } else { between };
            (before.to_owned() + &text(&items[position])).into_bytes()
        })
    }

    pub(crate) fn terms(&mut self, terms: &Terms, layout: Layout) -> Result<()> {
        match terms {
            Terms::Residues(residues) => self.residues(residues, layout),
            Terms::Streamed { series, count } => self.stream(series, *count, layout),
        }
    }

    fn residues(&mut self, residues: &[u64], layout: Layout) -> Result<()> {
        let decimal = self.decimal;
        let batches: Vec<&[u64]> = residues.chunks(BATCH_RESIDUES).collect();
        self.pieces(0..batches.len(), batches.len(), |piece| {
            let exact = |&residue: &u64| Rational::from(Integer::from(residue));
            let terms: Vec<Rational> = batches[piece].iter().map(exact).collect();
            layout.render(piece * BATCH_RESIDUES, &terms, decimal)
        })
    }

    fn stream(&mut self, series: &Series, count: usize, layout: Layout) -> Result<()> {
        let decimal = self.decimal;
        rayon::in_place_scope_fifo(|scope| {
            let mut queue = Queue::new(scope, self.destination);
            let mut batch = Vec::new();
            let mut bits = 0;
            let mut seen = 0;
            let mut written = Ok(());
            let computed = series.for_each_term(count, self.control, |term| {
                if let Layout::Numbered(_) = layout {
                    check_integer(seen, &term)?;
                }
                bits += 64 + term.numerator().bits() + term.denominator().bits();
                seen += 1;
                batch.push(term);
                if bits >= BATCH_BITS || seen == count {
                    let first = seen - batch.len();
                    let render = move |batch: &Vec<_>| layout.render(first, batch, decimal);
                    written = queue.push(std::mem::take(&mut batch), render);
                    bits = 0;
                }
                // The sink can only stop the stream. The cause is kept in `written`.
                match written {
                    Ok(()) => Ok(()),
                    Err(_) => Err(diagwalk_poly::Error::Cancelled),
                }
            });
            written?;
            computed?;
            queue.drain(0)
        })
    }
}
