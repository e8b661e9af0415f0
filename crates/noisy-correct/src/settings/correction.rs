//! The settings that correction needs.
//!
//! A model file stores them by name, so a new default changes no stored corrector. A field must keep its name
//! and its meaning. A new field needs a `serde(default)` that gives older files their old behaviour, and a
//! range in `ranges`.
//!
//! Costs are in nats. Blocks, segments and regions are [spans of text](crate#spans-of-text). The other terms are:
//!
//! | Term | Meaning |
//! |---|---|
//! | reading | A candidate correction of a region |
//! | draft | The best path of the first of the two decoding passes |
//! | slack | The cost of the best path through an arc or a reading, minus that of the best path overall |
//! | estimated cost | An edit's cost in the channel, plus the change in the language model's cost with one symbol of context on each side |
//! | decoder's log-odds | The log-odds of a reading against the observed text, by the channel and the language model |

settings! {
    /// The settings that are stored with a corrector.
    CorrectionSettings {
        /// The corrector adapts to blocks of about this many bytes.
        block_bytes: usize = 256 << 10,
        /// The search space, and the division of its results into regions.
        decoder: DecoderSettings = DecoderSettings::default(),
        /// The beam of the first pass. It needs only the best path, whose slack is 0 but for rounding.
        draft_beam: Beam = Beam {
            min_width: 0.0,
            max_width: 9.0,
            expected_symbol_cost: 1.5,
            estimate_margin: 2.0,
            max_hypotheses: 6,
            max_readings: 1,
            max_slack: 0.01,
        },
        /// The beam of the second pass. It is wider, because the reranker may prefer a reading that the
        /// decoder does not.
        final_beam: Beam = Beam::default(),
        /// The language model of the draft.
        cache: CacheSettings = CacheSettings::default(),
        /// The choice among a region's readings.
        reranker: RerankerSettings = RerankerSettings::default(),
        /// The estimate of a text's error rate.
        quality: QualitySettings = QualitySettings::default(),
    }
}

settings! {
    /// The pruning of one beam search.
    Beam {
        /// The width of the beam where no upcoming symbol costs more than `expected_symbol_cost`.
        min_width: f32 = 4.0,
        /// The greatest width.
        max_width: f32 = 12.0,
        /// Where the language model's cost of an upcoming symbol exceeds this, the beam is widened by the excess
        /// times that symbol's [look-ahead weight](DecoderSettings::lookahead_weights).
        expected_symbol_cost: f32 = 2.0,
        /// An edit is tried if the path's cost plus the edit's estimated cost exceeds the pruning threshold by at
        /// most this.
        estimate_margin: f32 = 1.0,
        /// The most hypotheses that are extended from one position.
        max_hypotheses: usize = 24,
        /// The most readings of a region that are returned.
        max_readings: usize = 8,
        /// The most by which a returned reading may cost more than the best path.
        max_slack: f32 = 7.0,
    }
}

settings! {
    /// What all the beam searches of a text have in common.
    DecoderSettings {
        /// The least length of a segment, except for the last.
        min_segment_len: usize = 200,
        /// The greatest length of a segment.
        max_segment_len: usize = 400,
        /// The number of symbols on each side of a segment or a region that the language model also sees.
        context_len: usize = 10,
        /// The cost of a hyphenation at a line end. That of one within a line is learned.
        line_end_hyphenation_cost: f32 = 1.0,
        /// The fraction by which an edit's cost is reduced if 0, 1 or 2 unchanged symbols lie between it and the
        /// edit before.
        burst_discounts: [f32; 3] = [0.5, 0.2, 0.1],
        /// The share of that discount that is taken off an edit's estimated cost. All of it would let many
        /// more edits through, and find no more corrections.
        estimate_discount_share: f32 = 0.5,
        /// The weight of each of the next six symbols in [widening the beam](Beam::expected_symbol_cost).
        lookahead_weights: [f32; 6] = [1.0, 1.0, 0.9, 0.8, 0.7, 0.6],
        /// The highest estimated cost of an edit that is tried.
        max_estimate: f32 = 13.0,
        /// The most edits that are tried at one position.
        max_shortlist_len: usize = 32,
        /// A space separates two regions unless an arc with at most this slack edits it.
        separator_slack: f32 = 4.0,
        /// A region of this length ends at the next space that the best path leaves unchanged.
        long_region_len: usize = 24,
        /// A region of this length ends at the next symbol that the best path leaves unchanged.
        max_region_len: usize = 64,
        /// The most partial paths that A* takes from its queue in one region.
        max_expansions: usize = 600,
        /// A word of at least this many digits is a number, and is never turned into another.
        min_number_len: usize = 3,
    }
}

settings! {
    /// The cache language model, which is learned from the draft of the block that is being corrected.
    CacheSettings {
        /// The number of folds of its cross-validation.
        folds: usize = 8,
        /// The length of its longest n-grams. With 0 there is no cache model.
        order: usize = 6,
        /// The most n-grams that it keeps.
        max_ngrams: usize = 1_000_000,
    }
}

settings! {
    /// The reranker's inputs and its decision.
    RerankerSettings {
        /// The weight of the decoder's log-odds in a score. It is below 1 because the decoder is
        /// overconfident.
        decoder_weight: f32 = 0.5,
        /// A standardised feature is clamped to this many standard deviations.
        max_deviations: f32 = 4.0,
        /// The number of symbols on each side of a region that are searched for the neighbouring word.
        neighbourhood_len: usize = 24,
        /// The greatest pseudo-count, in symbols, with which a local error rate is smoothed towards that of the
        /// training pairs.
        prior_symbols: usize = 200,
        /// The typical number of edits that a draft makes for each error in its text.
        edits_per_error: f32 = 0.5,
        /// The typical number of non-word errors that a draft corrects for each error in its text.
        non_word_errors_per_error: f32 = 0.2,
        /// An unknown capitalised word may be a name if it occurs at least this often elsewhere in the block.
        min_name_count: u32 = 3,
        /// It is left unchanged if the log-likelihood ratio of that count, against the count that misreading
        /// would give, exceeds this.
        min_name_log_likelihood_ratio: f32 = 8.0,
        /// Whether the reading with the least expected edit distance is chosen. Otherwise the likeliest is.
        minimizes_risk: bool = true,
        /// No change is proposed unless its confidence is above this.
        min_proposed_confidence: f32 = 0.1,
        /// An alternative is listed if its confidence is at least this.
        min_alternative_confidence: f32 = 0.001,
    }
}

settings! {
    /// The features from which a text's error rate is estimated. Their costs are those of the language model.
    QualitySettings {
        /// A symbol that costs more than this is improbable.
        symbol_cost_threshold: f32 = 8.0,
        /// A word is unusual if its symbols cost more than this on average.
        unusual_word_threshold: f32 = 2.0,
        /// A word is junk if its symbols cost more than this on average.
        junk_threshold: f32 = 3.5,
        /// A symbol's cost is capped at this, so that one foreign symbol is not taken for many errors.
        max_symbol_cost: f32 = 14.0,
        /// At these log-odds of the decoder, a correction is as often wrong as right.
        even_log_odds: f32 = 3.0,
        /// The decoder's log-odds are divided by this, because it is overconfident.
        temperature: f32 = 2.0,
        /// In a script without spaces, this many symbols are taken for a word.
        unspaced_word_len: usize = 4,
        /// The share of known word bigrams in noisy text of the same language, relative to correct text.
        native_bigram_share: f32 = 0.75,
        /// The same share in text of another language.
        foreign_bigram_share: f32 = 0.15,
        /// The prior log-odds that a segment is in another language.
        foreign_log_odds: f32 = -5.0,
        /// The error rate that text in another language is given, so that it ranks among the worst.
        foreign_error_rate: f32 = 0.5,
    }
}
