//! Detection of a common mistake: running text given as the queries of a dictionary search.
//!
//! A dictionary search compares each whole query with each whole entry. For a line of prose and a
//! list of words that is slow and meaningless, and the user wanted a text search instead.

use noisy_io::diagnostic::{Diagnostic, Kind};

/// A query shorter than this many characters is never overlong, however short the entries are.
const MIN_OVERLONG_LENGTH: usize = 20;

/// Decides whether the queries of a dictionary search look like running text.
///
/// A query is *overlong* if it has at least 20 characters and is more than twice as long as the
/// longest entry. The queries look like running text once more than half of those seen so far are
/// overlong. Blank queries are not counted. The rule does not look for spaces, so it also applies to
/// scripts that have none.
#[derive(Clone, Copy, Debug)]
pub struct RunningTextDetector {
    /// The number of characters in the longest entry.
    longest_entry: usize,
    queries: usize,
    overlong_queries: usize,
    /// False after the warning has been given, and for an empty word list.
    may_warn: bool,
}

impl RunningTextDetector {
    /// Creates a detector for a search among `entries`.
    pub fn new(entries: &[impl AsRef<str>]) -> Self {
        let mut longest_entry = 0;
        for entry in entries.iter().map(AsRef::as_ref) {
            // A text has at least as many bytes as characters, so most entries need no counting.
            if entry.len() > longest_entry {
                longest_entry = longest_entry.max(entry.chars().count());
            }
        }
        Self { longest_entry, queries: 0, overlong_queries: 0, may_warn: !entries.is_empty() }
    }

    /// Counts more queries, and returns a warning the first time that all the queries so far look
    /// like running text. The caller adds a remedy that names its own calls.
    ///
    /// Call this before searching for `queries`, so that the user need not wait for the warning.
    pub fn observe(&mut self, queries: &[impl AsRef<str>]) -> Option<Diagnostic> {
        if !self.may_warn {
            return None;
        }
        let overlong_length = MIN_OVERLONG_LENGTH.max(2 * self.longest_entry + 1);
        for query in queries.iter().map(AsRef::as_ref).filter(|query| !query.trim().is_empty()) {
            self.queries += 1;
            if query.len() >= overlong_length && query.chars().count() >= overlong_length {
                self.overlong_queries += 1;
            }
        }
        if 2 * self.overlong_queries <= self.queries {
            return None;
        }
        self.may_warn = false;
        let problem = format!(
            "the queries look like running text: most are more than twice as long as the longest \
             dictionary entry, whose length is {}",
            self.longest_entry
        );
        Some(Diagnostic::new(Kind::Options, problem).when("if they are"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SENTENCE: &str = "the harbour begins its day before dawn";

    fn warns(entries: &[&str], queries: &[&str]) -> bool {
        RunningTextDetector::new(entries).observe(queries).is_some()
    }

    #[test]
    fn more_than_half_of_the_nonblank_queries_must_be_overlong() {
        assert!(warns(&["harbour"], &[SENTENCE, "", " ", "", SENTENCE, "dawn"]));
        assert!(!warns(&["harbour"], &[SENTENCE, "dawn"]));
        assert!(!warns(&["harbour"], &[]));
        assert!(!warns(&[], &[SENTENCE]));
    }

    #[test]
    fn both_length_thresholds_count_characters() {
        for letter in ["a", "港"] {
            for (entry, query, expected) in
                [(2, 19, false), (2, 20, true), (15, 30, false), (15, 31, true)]
            {
                assert_eq!(
                    warns(&["a", &letter.repeat(entry)], &[&letter.repeat(query)]),
                    expected
                );
            }
        }
    }

    #[test]
    fn counts_accumulate_over_batches_and_the_warning_is_given_once() {
        let mut detector = RunningTextDetector::new(&["harbour"]);
        let warned = ["dawn", SENTENCE, SENTENCE, SENTENCE]
            .map(|query| detector.observe(&[query]).is_some());
        assert_eq!(warned, [false, false, true, false]);
    }
}
