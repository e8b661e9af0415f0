//! The fast search for short words with few unit-cost edits, which needs no index of the text.
//!
//! A forward pass (`automaton`) finds the positions at which matches end. A short backward pass from each
//! of those (`starts`) finds the starts and the exact costs. `scanner` chooses the words that qualify, and
//! runs both passes.

mod automaton;
mod scanner;
mod starts;

pub(crate) use automaton::MatchEnds;
pub(crate) use scanner::Scanner;
