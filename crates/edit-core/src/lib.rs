//! Exact, fast edit distances, edit scripts and dictionary search over any alphabet.
//!
//! ```
//! assert_eq!(edit_core::levenshtein("kitten", "sitting"), 3);
//! ```
//!
//! For more than a count, take a [`Metric`]: one of the [`Classic`] distances, or a [`CostTable`].
//!
//! ```
//! use edit_core::{CostTable, Find, Metric};
//!
//! let costs = CostTable::builder().cost("l", "1", 0.25).cost("m", "rn", 0.5).build()?;
//! assert_eq!(costs.distance("model", "rnode1"), Some(0.75));
//!
//! let words = ["node", "model", "nodes"];
//! let best = costs.dictionary(words).nearest("rnode1").unwrap();
//! assert_eq!(words[best.index], "model");
//!
//! assert_eq!(costs.find("model", "a new rnode1 army").unwrap().range, 6..12);
//! # Ok::<(), edit_core::Error>(())
//! ```
//!
//! The truth always comes first and the observed text second. Strings are compared by characters,
//! unless a [`Unit`] says otherwise, and slices by their elements.
//!
//! | To | Use |
//! |---|---|
//! | stop early above a cutoff | [`Metric::distance_within`] |
//! | see the edits | [`Metric::align`], which gives a [`Script`] |
//! | rank a list, or score every pair | [`Metric::dictionary`], [`Metric::matrix`] |
//! | search inside a text | [`Find`] |
//! | get a score from 0 to 1 | [`Classic::similarity`], [`Scaled`], [`Normalized`] |
//! | match names | [`Jaro`], [`JaroWinkler`], [`TokenSort`], [`TokenSet`] |
//! | join two lists, or find a list's near duplicates | [`Dictionary::search_many`], [`Dictionary::near_duplicates`] |

mod alphabet;
mod classic;
mod dictionary;
#[doc(hidden)]
pub mod engine;
mod error;
mod find;
mod matches;
mod metric;
mod partition;
mod script;
mod similarity;
mod text;
mod weighted;

pub use alphabet::{Alphabet, Symbol};
pub use classic::Classic::{Damerau, Hamming, Indel, Lcs, Levenshtein, Osa};
pub use classic::{By, Classic, Scaled, damerau, hamming, indel, lcs, levenshtein, osa};
pub use dictionary::Dictionary;
pub use error::Error;
pub use find::{Find, Occurrence};
pub use matches::{Keep, Match, NearDuplicate};
pub use metric::Metric;
pub use ndarray;
pub use script::{Edit, EditKind, Script};
pub use similarity::{Jaro, JaroWinkler, TokenSet, TokenSort};
pub use text::{AsText, Text, Unit};
pub use weighted::{CostTable, CostTableBuilder, Normalized};
