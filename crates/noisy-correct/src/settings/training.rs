//! The settings of all training. They are not stored.

settings! {
    /// The settings of training, with pairs or without.
    TrainingSettings {
        /// The preparation of the pairs.
        pairs: PairSettings = PairSettings::default(),
        /// The table of edits that is taken from the channel.
        channel: ChannelSettings = ChannelSettings::default(),
        /// The language models.
        language: LanguageSettings = LanguageSettings::default(),
        /// The cross-validation that gives the reranker its examples.
        validation: ValidationSettings = ValidationSettings::default(),
        /// The fitting of the reranker's networks.
        network: NetworkSettings = NetworkSettings::default(),
        /// The choice of the default threshold.
        threshold: ThresholdSettings = ThresholdSettings::default(),
        /// The fitting of the estimate of quality.
        regression: RegressionSettings = RegressionSettings::default(),
    }
}

settings! {
    /// How the pairs are checked, and cut into pairs of segments.
    PairSettings {
        /// The fewest characters of truth that training accepts.
        min_characters: usize = 500,
        /// The fewest errors that training accepts.
        min_errors: usize = 10,
        /// A segment ends at the first anchor after a space, once it has this length.
        min_segment_len: usize = 40,
        /// A segment of this length ends at any anchor.
        long_segment_len: usize = 200,
        /// A position is an anchor if this many symbols match on each side of it.
        anchor_len: usize = 2,
        /// Segments are misaligned if they have more than this many errors with no anchor among them.
        max_burst_len: usize = 12,
        /// The most pairs of segments that are learned from, which is about 5 million characters.
        max_segments: usize = 100_000,
        /// Beyond that, an even sample is taken, of this many consecutive segments at a time.
        sampled_together: usize = 100,
        /// The sides seem swapped if the truths have at least this many more unknown words.
        min_swapped_excess: usize = 10,
        /// That excess must also be at least this for each character error.
        min_swapped_excess_per_error: f64 = 0.05,
        /// With fewer n-grams of clean text than this, nearly every word is unknown, and the sides are not
        /// judged.
        min_ngrams_to_judge_sides: usize = 10_000,
    }
}

settings! {
    /// Which of the channel's edits the decoder gets.
    ChannelSettings {
        /// Edits that cost more than this are left out, since the beam would always prune them.
        max_edit_cost: f32 = 15.0,
        /// An edit that training never saw is included if smoothing expects it this often in the pairs.
        min_expected_count: f64 = 0.03,
        /// The largest alphabet for which such edits are included.
        max_dense_alphabet: usize = 300,
    }
}

settings! {
    /// The sizes of the language models, and the fitting of their interpolation weights.
    LanguageSettings {
        /// The order of the background model, which is learned from the clean text.
        background_order: usize = 10,
        /// The most n-grams that it keeps.
        background_ngrams: usize = 3_700_000,
        /// The most words of the clean text that are counted, and the most word bigrams.
        background_words: usize = 600_000,
        /// The order of the in-domain model, which is learned from the truth of the pairs.
        in_domain_order: usize = 7,
        /// The most n-grams that it keeps.
        in_domain_ngrams: usize = 1_000_000,
        /// The most words of that truth that are counted, and the most word bigrams and misread words.
        in_domain_words: usize = 200_000,
        /// A symbol of the clean text counts as unknown if it occurs at most once in this many.
        stray_symbol_spacing: usize = 1_000_000,
        /// The initial weight of a model grows by this factor for each symbol of context that it knows.
        initial_weight_growth: f32 = 1.5,
        /// The number of iterations that fit the weights.
        weight_iterations: usize = 25,
        /// The pseudo-count of symbols that holds each weight near its current value.
        weight_pseudo_count: f64 = 5.0,
        /// The weights are fitted on this many of the cache model's folds.
        weight_folds: usize = 2,
    }
}

settings! {
    /// How the held-out pairs are decoded.
    ValidationSettings {
        /// The number of folds, which is also the number of the reranker's networks.
        folds: usize = 5,
        /// The most segments of one fold that are decoded.
        max_held_out_segments: usize = 3000,
        /// The reranker also learns from a copy of each fold in which one misread word in this many stays
        /// misread. With `None` there is no such copy.
        thinning_factor: Option<usize> = Some(5),
        /// Whether it also learns from the truth of each fold.
        learns_from_truth: bool = true,
        /// A reading is compared with the truth together with this many symbols on each side, so that it does
        /// not matter where exactly the alignment puts the region's ends.
        margin: usize = 8,
    }
}

settings! {
    /// The optimisation of the reranker's networks.
    NetworkSettings {
        /// The groups of features that the networks do not see.
        unused_features: Vec<String> = Vec::new(),
        /// The least standard deviation of a feature, so that one that hardly varies is not magnified.
        min_deviation: f64 = 0.3,
        /// The seed of the first network. Each further one takes the next number.
        seed: u64 = 0,
        /// The initial weights are uniform between this and its negative.
        max_initial_weight: f32 = 0.1,
        /// The precision of the Gaussian prior on each weight.
        prior_precision: f32 = 10.0,
        /// The number of regions in a minibatch.
        batch_size: usize = 64,
        /// The number of passes over the regions.
        epochs: usize = 40,
        /// The number of steps that are added to those passes.
        min_steps: usize = 100,
        /// The most steps in all.
        max_steps: usize = 4000,
        /// The initial learning rate, which falls linearly to 0.
        learning_rate: f32 = 0.01,
    }
}

settings! {
    /// The choice of the default threshold from the held-out pairs.
    ThresholdSettings {
        /// The lowest threshold that is tried, in percent.
        min_percent: usize = 40,
        /// The greatest share of the words of the held-out truth that the threshold may change.
        max_changes_to_truth: f64 = 0.002,
        /// A threshold is good enough if it removes this share of the errors that the best one removes.
        near_best: f64 = 0.995,
        /// Of those that are good enough, the lowest from this one on is chosen, or else the highest.
        preferred: f64 = 0.5,
    }
}

settings! {
    /// The regression of a text's errors on the features of its quality.
    RegressionSettings {
        /// The weights if there are no pairs, in the order of the features.
        default_weights: [f32; 6] = [1.35, 1.5, 0.6, 0.2, 0.01, 0.38],
        /// The least multiple of its default that a weight keeps.
        min_weight_factor: f32 = 0.3,
        /// The greatest multiple.
        max_weight_factor: f32 = 100.0,
        /// The defaults count for as much as this many examples.
        prior_examples: f32 = 10.0,
        /// The number of sweeps of coordinate descent.
        iterations: usize = 200,
        /// The number of segments in an example, which makes it about as long as a paragraph.
        segments_in_example: usize = 8,
        /// The features' thresholds assume that a symbol of correct text costs at most this on average.
        usual_symbol_cost: f32 = 1.9,
        /// The share of known word bigrams that is assumed if there is no correct text.
        default_known_bigrams: f32 = 0.4,
    }
}
