//! Which workloads `--against` times by default, and which have an instruction count.

/// One or two workloads for each kernel. Each runs in one process, on one thread, with no outside data.
pub const DEFAULT_SET: [&str; 31] = [
    "levenshtein/matrix-words",
    "levenshtein/matrix-strings",
    "levenshtein/pairs-words",
    "levenshtein/pairs-strings",
    "levenshtein/nearest-word",
    "osa/matrix-strings",
    "damerau/matrix-strings",
    "similarity/jaro-winkler",
    "similarity/token-sort",
    "lookup/random-all-2",
    "join/random-within-1",
    "join/random-within-2",
    "long/distance-100kB",
    "long/script-100kB",
    "table/integer",
    "table/float",
    "table/several-symbols",
    "transducer/forward",
    "transducer/em-pass",
    "digits/search",
    "digits/em-pass",
    "subsequences/recognize",
    "dvhmm/em-pass",
    "dvhmm/4000-lines",
    "dvhmm/best-word-embedded",
    "find/paper-500-words",
    "find/edits-1MB",
    "find/model-1MB",
    "evaluation/page",
    "evaluation/embedded-rates",
    "correct/embedded",
];

/// Returns false for a workload whose work is done by another process, or on several threads. A count of
/// instructions says nothing about its time.
pub fn has_instruction_count(name: &str) -> bool {
    !["command/", "correct/passages", "two-threads"].iter().any(|part| name.contains(part))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_default_set_exists_and_covers_every_suite_of_the_libraries() {
        let cases = noisy_benches::cases(None);
        for name in DEFAULT_SET {
            assert!(
                cases.iter().any(|case| case.name == name) && has_instruction_count(name),
                "{name}"
            );
        }
        for case in cases.iter().filter(|case| has_instruction_count(case.name)) {
            let suite = &case.name[..=case.name.find('/').unwrap()];
            assert!(DEFAULT_SET.iter().any(|name| name.starts_with(suite)), "{suite}");
        }
    }
}
