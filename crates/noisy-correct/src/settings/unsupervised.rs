//! The settings of training on noisy text whose truth is not known. They are not stored.

use super::{Beam, DecoderSettings};

settings! {
    /// The settings of EM with the truth hidden.
    UnsupervisedSettings {
        /// A line of at least this many characters, not counting spaces, is a copy if it occurs twice.
        min_copied_line_len: usize = 30,
        /// A text is in the known language only if at least this share of its words are known.
        min_known_words: f64 = 0.3,
        /// Also, of its bigrams of known words, at least this share must be known. Languages share many short
        /// words, but few bigrams.
        min_known_bigrams: f64 = 0.08,
        /// The most passes of EM.
        max_passes: usize = 10,
        /// EM has converged when a pass changes the log-likelihood by at most this share.
        tolerance: f64 = 0.005,
        /// EM finds a few errors in any text. With fewer than this, it has learned nothing.
        min_errors: usize = 20,
        /// Nor has it with fewer errors than this for each character.
        min_error_rate: f64 = 0.0005,
        /// The estimated truth has the weight one half if the pairs have this many characters.
        halving_characters: f64 = 10_000.0,
        /// The decoder of the E-step. Its burst discounts are half those of correction, since a candidate edit
        /// would otherwise be too cheap in a burst.
        decoder: DecoderSettings = DecoderSettings {
            burst_discounts: [0.25, 0.1, 0.05],
            max_estimate: 15.0,
            max_shortlist_len: 48,
            ..DecoderSettings::default()
        },
        /// Its beam is wider than those of correction, because an error costs more before it is learned.
        beam: Beam = Beam {
            min_width: 2.0,
            max_width: 15.0,
            expected_symbol_cost: 1.5,
            estimate_margin: 2.0,
            max_hypotheses: 12,
            max_readings: 6,
            max_slack: 6.0,
        },
        /// The fitted weight of the cache model is multiplied by this, since its text still has errors.
        cache_discount: f32 = 0.1,
        /// The edits that EM tries before it has learned them.
        candidates: CandidateSettings = CandidateSettings::default(),
        /// The rescoring of the decoder's readings.
        penalties: PenaltySettings = PenaltySettings::default(),
        /// The test that tells errors from the collection's own spelling.
        spelling: SpellingSettings = SpellingSettings::default(),
        /// What replaces the pairs in the rest of training.
        synthetic: SyntheticSettings = SyntheticSettings::default(),
    }
}

settings! {
    /// The candidate edits. A pair of costs is for the first pass, and for the later ones, in which the common
    /// errors have costs of their own.
    CandidateSettings {
        /// The costs of an edit of one symbol.
        short_edit_costs: [f32; 2] = [8.5, 11.5],
        /// Its truth side is among this many most frequent symbols.
        max_truth_symbols: usize = 90,
        /// Its observed side is among this many.
        max_observed_symbols: usize = 300,
        /// The costs of an edit with a side of two symbols.
        longer_edit_costs: [f32; 2] = [7.5, 10.0],
        /// Such an edit is tried if it explains at least this many unknown words.
        min_votes: f64 = 2.0,
        /// The least length of those words.
        min_word_len: usize = 3,
        /// Their greatest length.
        max_word_len: usize = 30,
        /// The cost, in the first pass, of a full stop that is read as a comma, or the reverse. The context
        /// says so little about these marks that EM would otherwise never find their errors.
        confused_stop_cost: f32 = 1.5,
        /// The cost, in the first pass, of a full stop or a comma that is lost.
        lost_stop_cost: f32 = 4.0,
    }
}

settings! {
    /// The costs that are added to a reading in the E-step.
    PenaltySettings {
        /// For each unknown word in lower case.
        unknown_word: f32 = 4.0,
        /// For each unknown word with a capital.
        unknown_name: f32 = 2.0,
        /// For a reading that has no fewer unknown words than the observed text.
        real_word: f32 = 0.5,
        /// For an edit that changes only the case.
        case: f32 = 2.0,
        /// For a space in place of a mark, as in `to day` for `to-day`.
        space_for_mark: f32 = 1.0,
    }
}

settings! {
    /// The look-up of a correction's two forms in the rest of the collection.
    SpellingSettings {
        /// The numbers of symbols of context that are tried on each side, in order.
        context_lens: Vec<usize> = vec![5, 4, 3, 2],
        /// A context is used if the two forms together occur this often elsewhere.
        min_occurrences: usize = 2,
        /// A kind of difference is spelling if the corrected form has less than this share on average.
        min_mean_attestation: f64 = 0.5,
        /// It is reported if it was found this often.
        min_reported_count: usize = 5,
    }
}

settings! {
    /// The synthetic pairs, and what else is taken from the estimated truth.
    SyntheticSettings {
        /// A word is part of the collection's vocabulary if it occurs at least this often.
        min_word_count: u32 = 3,
        /// At this rate of errors found, EM's false negatives and false positives about cancel out.
        balanced_error_rate: f32 = 0.003,
        /// The least and the greatest correction of the prior log-odds of an error.
        prior_shift_range: [f32; 2] = [-2.0, 1.0],
        /// The least threshold if there are no pairs and EM found errors below that rate. Much of what it finds
        /// in such a text is no error, and the synthetic pairs cannot show that.
        min_threshold_if_nearly_clean: f64 = 0.7,
    }
}
