//! Learns the channel from noisy text by EM, with the truth hidden.
//!
//! **Method.** Viterbi training (hard EM), as in decipherment (Knight and others, 2006). The E-step
//! [decodes](super::decoding) the text with the current channel, rejects the corrections that would only
//! change the collection's [spelling](super::spelling), and takes the DVHMM's expected counts of the
//! estimated truth against the observed text. The counts of any real pairs are added. The M-step is the
//! DVHMM's own. The likelihood that decides when to stop is that of the observed text given the estimate.
//!
//! **Complexity.** A pass takes about as long as correcting the text.

use std::ops::{ControlFlow, Range};

use dvhmm::transducer_em::engine::{Em, Expectation};
use dvhmm::{Corpus, Counts, DEFAULT_SMOOTHING, Dvhmm, Objective, Stop, Topology};

use super::decoding::Decoder;
use super::known::Known;
use super::spelling::{Collection, Difference};
use crate::channel::EditTable;
use crate::error::Error;
use crate::settings::PairSettings;
use crate::text::Symbols;
use crate::train::counting::corpus_of;
use crate::train::report::{NoisyText, Outcome, Spelling};
use crate::train::segment_pairs::{SegmentPair, cut};

/// The state of EM.
struct Estimate {
    channel: Dvhmm,
    /// The estimated truth of each segment.
    truths: Vec<String>,
    spellings: Vec<Spelling>,
    passes: usize,
}

/// What EM has made of the noisy text.
pub(in crate::train) struct Learned {
    pub channel: Dvhmm,
    /// The estimated truth, aligned with the noisy text.
    pub estimated: Vec<SegmentPair>,
    /// The caller sets `characters` and `characters_used`, which only the sample knows.
    pub report: NoisyText,
}

/// Returns the symbols of `range` with `differences` undone, and with their line breaks.
fn render(symbols: &Symbols, range: &Range<usize>, differences: &[&Difference]) -> String {
    let copy = |range: Range<usize>| {
        range.map(|at| if symbols.ends_line(at) { '\n' } else { symbols.chars[at] })
    };
    let mut text = String::new();
    let mut copied = range.start;
    for difference in differences {
        text.extend(copy(copied..difference.range.start));
        text.extend(&difference.truth);
        copied = difference.range.end;
    }
    text.extend(copy(copied..range.end));
    text
}

fn align(
    truths: &[String],
    observed: &[String],
    weight: f64,
    settings: &PairSettings,
) -> Vec<SegmentPair> {
    truths
        .iter()
        .zip(observed)
        .flat_map(|(truth, observed)| cut(truth, observed, weight, settings))
        .collect()
}

/// Returns the symbols of `segment` that a language model sees. The spaces that [`Symbols`] adds at the
/// ends are left out.
fn without_layout(segment: &str) -> Vec<char> {
    let symbols = Symbols::new(segment);
    let end = symbols.len() - usize::from(!segment.ends_with(char::is_whitespace));
    symbols.without_layout(1..end).collect()
}

struct EStep<'a> {
    known: &'a Known<'a>,
    symbols: &'a Symbols,
    /// The observed text of each segment.
    observed: Vec<String>,
    decoder: Decoder<'a>,
    collection: Collection<'a>,
    pairs: Corpus,
    /// The weight of the estimated truth, against 1 for the pairs.
    weight: f64,
    /// Whether the initial channel has been trained.
    starts_trained: bool,
}

impl EStep<'_> {
    /// Returns the counts, and a new estimate that still has the old channel.
    fn run(&self, estimate: &Estimate) -> Result<Expectation<(Counts, Estimate)>, dvhmm::Error> {
        let Estimate { channel, passes, .. } = estimate;
        let training = &self.known.settings.training;
        let is_trained = self.starts_trained || *passes > 0;
        let learned = if is_trained {
            EditTable::of(channel, &self.symbols.chars, &training.channel).edits
        } else {
            Vec::new()
        };
        let drafts = Vec::from_iter(estimate.truths.iter().map(|truth| without_layout(truth)));
        let differences = self.decoder.decode(learned, &drafts, *passes == 0);
        let (is_error, spellings) = self.collection.judge(&differences.concat());
        let mut is_error = is_error.into_iter();
        let truths =
            self.decoder.segments.iter().zip(&differences).map(|(segment, differences)| {
                let errors = differences.iter().filter(|_| is_error.next() == Some(true));
                render(self.symbols, segment, &Vec::from_iter(errors))
            });
        let truths = Vec::from_iter(truths);

        let expanded =
            Vec::from_iter(truths.iter().map(|truth| self.known.expand_ligatures(truth)));
        let estimated = align(&expanded, &self.observed, self.weight, &training.pairs);
        let (mut counts, _) = channel.expected_counts(&corpus_of(&estimated)?)?;
        let log_likelihood = counts.log_likelihood();
        if !self.pairs.is_empty() {
            counts.add(&channel.expected_counts(&self.pairs)?.0)?;
        }
        let next = Estimate { channel: channel.clone(), truths, spellings, passes: passes + 1 };
        Ok(Expectation {
            counts: (counts, next),
            log_likelihood,
            held_out: None,
            skipped: Vec::new(),
        })
    }
}

/// Learns from the noisy text `symbols`, which is not blank. `pairs_channel` is the channel of the pairs, if
/// they are enough for one. `on_pass` is called with the number of each pass that is complete.
pub(in crate::train) fn learn(
    symbols: &Symbols,
    known: &Known,
    pairs_channel: Option<&Dvhmm>,
    mut on_pass: impl FnMut(usize) -> ControlFlow<()> + Send,
) -> Result<Learned, Error> {
    let (settings, pair_settings) = (&known.settings.unsupervised, &known.settings.training.pairs);
    let decoder = Decoder::new(known, symbols);
    let observed =
        Vec::from_iter(decoder.segments.iter().map(|segment| render(symbols, segment, &[])));
    let unchanged = corpus_of(&align(&observed, &observed, 1.0, pair_settings))?;
    let channel = match pairs_channel {
        Some(channel) => channel.clone(),
        None => Dvhmm::untrained(&Topology::default(), Objective::default(), unchanged.alphabet())?,
    };
    let (known_word_share, is_known_language) =
        known.recognise(&Vec::from_iter(symbols.without_layout(0..symbols.len())));
    let mut report = NoisyText {
        outcome: Outcome::UnknownLanguage,
        characters: 0,
        characters_used: 0,
        known_word_share,
        passes: 0,
        errors_found: 0,
        spellings: Vec::new(),
    };
    if !is_known_language {
        let channel =
            channel.reestimated(&channel.expected_counts(&unchanged)?.0, DEFAULT_SMOOTHING)?;
        return Ok(Learned { channel, estimated: Vec::new(), report });
    }

    let initial = Estimate { channel, truths: observed.clone(), spellings: Vec::new(), passes: 0 };
    let e_step = EStep {
        known,
        symbols,
        observed,
        decoder,
        collection: Collection::new(&symbols.chars, known.pairs, &settings.spelling),
        pairs: corpus_of(known.pairs)?,
        weight: known.weight_of_estimate(),
        starts_trained: pairs_channel.is_some(),
    };
    let m_step = |_: &Estimate, (counts, next): (Counts, Estimate), _| {
        Ok(Estimate { channel: next.channel.reestimated(&counts, DEFAULT_SMOOTHING)?, ..next })
    };
    let on_pass = Box::new(|pass: &dvhmm::Pass| on_pass(pass.number));
    let mut em = Em { max_passes: settings.max_passes, tolerance: settings.tolerance, on_pass };
    let (estimate, em_report) =
        em.run(initial, e_step.observed.len(), |estimate| e_step.run(estimate), m_step)?;
    if em_report.stop == Stop::Interrupted {
        return Err(Error::Interrupted);
    }

    let estimated = align(&estimate.truths, &e_step.observed, e_step.weight, pair_settings);
    report.errors_found = estimated.iter().map(|pair| pair.errors).sum();
    let min_errors =
        settings.min_errors.max((settings.min_error_rate * symbols.len() as f64) as usize);
    report.outcome =
        if report.errors_found < min_errors { Outcome::TooFewErrors } else { Outcome::Learned };
    (report.passes, report.spellings) = (estimate.passes, estimate.spellings);
    Ok(Learned { channel: estimate.channel, estimated, report })
}
