//! Edit distance with generalized transpositions, under constraints on the number of edits of each
//! kind (Oommen and Loke).
//!
//! Its purpose is to recognise a text (the *truth*) from a noisy *subsequence* of it (the
//! *observed* text). An unconstrained distance does that badly: it favours short dictionary
//! entries, and can fit almost any entry with enough insertions and deletions. The remedy is to
//! allow only about as many insertions and transpositions as the noisy channel really makes.
//!
//! A *generalized transposition* exchanges two adjacent symbols and may also substitute either.
//!
//! ```
//! use constrained_gt::{ConfusionMatrix, Constrained, Constraints};
//!
//! let metric = Constrained::builder(&ConfusionMatrix::qwerty().costs(1.3)?)
//!     .transposition_cost(1.0, 4.0)
//!     .constraints(Constraints::new().insertions(0..=1).transpositions(1..=3))
//!     .build()?;
//!
//! let lines = ["theharbourmasterkeepsthetidetables", "thebeekeeperopensthehiveatnoon"];
//! let best = metric.dictionary(lines).nearest("hrabourkepestjetables")?.unwrap();
//! assert_eq!(best.index, 0);
//! # Ok::<(), constrained_gt::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | score and align a pair, or learn why it is infeasible | [`Constrained`] |
//! | write or parse constraints | [`Constraints`], [`CountSet`] |
//! | choose constraints from example pairs | [`Constrained::estimate`] |
//! | get costs from a confusion matrix | [`ConfusionMatrix`] |
//! | generate noisy subsequences | [`Noise`] |
//!
//! The methods have the same names as those of [`edit_core::Metric`], but return a `Result`. The
//! dynamic-programming table grows with the product of the constrained counts, and a request whose
//! table would exceed the memory limit is an error.

mod builder;
mod confusion_matrix;
mod constraints;
mod count_set;
mod dictionary;
mod edit_counts;
mod error;
mod estimate;
mod lattice;
mod layout;
mod lower_bound;
mod metric;
mod noise;
mod pair;
mod reference;
mod runs;
mod search;
mod settings;
mod symbols;
mod traceback;
mod transposition;

pub use builder::{ConstrainedBuilder, DEFAULT_MEMORY_LIMIT};
pub use confusion_matrix::ConfusionMatrix;
pub use constraints::{Constraints, Counted, Infeasible};
pub use count_set::CountSet;
pub use dictionary::ConstrainedDictionary;
pub use edit_core::{self, Alphabet, CostTable, Edit, EditKind, Keep, Match, Script, Unit};
pub use edit_counts::EditCounts;
pub use error::Error;
pub use estimate::Expected;
pub use metric::Constrained;
pub use noise::{Noise, Noisy};
