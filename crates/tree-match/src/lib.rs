//! Find thousands of words at once in noisy text.
//!
//! ```
//! use tree_match::{Finder, Levenshtein};
//!
//! let finder = Finder::new(["harbour", "pilot boat"], &Levenshtein)?;
//! let found = finder.find("The pi1ot boat left the har-\nbonr at dawn.");
//! let texts: Vec<_> = found.iter().map(|hit| (hit.word, &hit.text[..], hit.cost)).collect();
//! assert_eq!(texts, [("pilot boat", "pi1ot boat", 1.0), ("harbour", "har-\nbonr", 1.0)]);
//! # Ok::<(), tree_match::Error>(())
//! ```
//!
//! By Levenshtein distance, `burn` is closer to `barn` than `bam` is. A model that has learned the
//! OCR error `rn → m` prefers `bam`.
//!
//! ```
//! use tree_match::{Dvhmm, Finder};
//!
//! let model = Dvhmm::train([("corn", "com", 20.0), ("turn", "turn", 50.0), ("bad", "bad", 50.0)])?;
//! let finder = Finder::builder().whole_words(true).build(["barn"], &model)?;
//! let found = finder.find("they burn the old bam");
//! assert_eq!(found.iter().map(|hit| &hit.text).collect::<Vec<_>>(), ["bam"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The algorithm is from Takasu (2006): dynamic programming over a trie of the words and the suffix
//! tree of the text. Short words with a few unit-cost edits use a bit-parallel automaton instead.
//! Both are exact: they give the same matches as scoring every word against every substring.
//!
//! | To | Use |
//! |---|---|
//! | set the cost bound, whole words, case and overlaps | [`FinderBuilder`] |
//! | search a text that does not fit in memory | [`Finder::stream`] |
//! | search one text for several word lists | [`Finder::index`] |
//! | see the edits of a match | [`Finder::align`] |
//! | count the words of a document, for a search engine | [`Finder::bag`] |

mod bag;
mod bit_parallel;
mod block;
mod builder;
mod cost_model;
mod error;
mod finder;
mod footprint;
mod index;
mod occurrence;
mod overlap;
mod preprocess;
mod reference;
mod scoring;
mod stream;
mod tree;
mod viterbi;
mod words;

pub use bag::{Bag, Term};
pub use builder::FinderBuilder;
pub use dvhmm::{self, Dvhmm};
pub use edit_core::{self, CostTable, Edit, EditKind, Levenshtein, Metric, Osa, Script};
pub use error::Error;
pub use finder::Finder;
pub use index::TextIndex;
pub use occurrence::Occurrence;
pub use overlap::Overlap;
pub use scoring::Scoring;
pub use stream::Stream;
