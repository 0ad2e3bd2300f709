//! The program as scripts meet it: files, pipes, exit statuses, and output that other systems read.

mod answers;
mod blocks;
mod definitions;
mod failures;
mod files;
mod growth;
mod parameters;
mod program;
mod sequences;
mod several;
mod signals;
mod sums;
mod systems;
mod work;
