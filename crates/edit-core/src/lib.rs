//! Exact, fast edit distances, edit scripts and dictionary search over any alphabet.
//!
//! ```
//! use edit_core::{CostTable, Metric};
//!
//! let costs = CostTable::builder().cost("l", "1", 0.25).cost("o", "0", 0.25).build()?;
//! assert_eq!(costs.distance("hello", "he110"), Some(0.75));
//!
//! let words = ["help", "hello", "hero"];
//! let best = costs.dictionary(words).nearest("he110").unwrap();
//! assert_eq!(words[best.index], "hello");
//! # Ok::<(), edit_core::Error>(())
//! ```

mod alphabet;
mod classic;
mod dictionary;
#[doc(hidden)]
pub mod engine;
mod error;
mod find;
mod metric;
mod script;
mod text;
mod weighted;

pub use alphabet::{Alphabet, Symbol};
pub use classic::Classic::{Damerau, Hamming, Indel, Lcs, Levenshtein, Osa};
pub use classic::{By, Classic, Scaled, damerau, hamming, indel, lcs, levenshtein, osa};
pub use dictionary::{Dictionary, Keep, Match};
pub use error::Error;
pub use find::{Find, Found};
pub use metric::Metric;
pub use ndarray;
pub use script::{Edit, EditKind, Script};
pub use text::{AsText, Text, Unit};
pub use weighted::{CostTable, CostTableBuilder, Normalized};
