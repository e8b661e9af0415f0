//! The nearest-neighbour classifiers that are compared, and the tuning of one on validation digits.
//!
//! A prototype is a training digit. The decision rule that the paper prints ranks the prototypes by
//! `p(prototype | test)`. The corrected rule exchanges the arguments, and ranks by `p(test | prototype)`.

use anyhow::Result;
use dvhmm::Dvhmm;
use edit_core::{Keep, Levenshtein, Metric};
use noisy_data::Digit;
use transducer_em::kind::Kind;
use transducer_em::{Classifier, Conditional, Joint, Pairing, Transducer, Vote};

/// The names of the classifiers, in the order of [`Outcome::accuracies`]. The constants below index this.
pub const CLASSIFIERS: [&str; 7] = [
    "Unit costs",
    "Angle costs",
    "Joint",
    "Printed rule",
    "Corrected rule",
    "Reversed pairs",
    "Tuned",
];
pub const FIXED_COSTS: [usize; 2] = [0, 1];
pub const JOINT: usize = 2;
pub const PRINTED_RULE: usize = 3;
pub const CORRECTED_RULE: usize = 4;
pub const REVERSED_PAIRS: usize = 5;
pub const TUNED: usize = 6;

/// How training pairs are made from labelled digits.
#[derive(Clone, Copy, Debug)]
pub struct PairingScheme {
    /// Each digit is paired with this many nearest neighbours in its own class.
    pub neighbours: usize,
    /// Each round after the first finds the neighbours again with the model trained so far.
    pub rounds: usize,
}

impl PairingScheme {
    const fn new(neighbours: usize, rounds: usize) -> Self {
        Self { neighbours, rounds }
    }
}

/// The pairing schemes that tuning tries.
pub const SCHEMES: [PairingScheme; 6] = [
    PairingScheme::new(1, 1),
    PairingScheme::new(3, 1),
    PairingScheme::new(8, 1),
    PairingScheme::new(1, 3),
    PairingScheme::new(3, 3),
    PairingScheme::new(8, 3),
];

/// The values of `k` that tuning tries for the vote of the `k` nearest prototypes.
const K_VALUES: [usize; 6] = [1, 3, 5, 8, 12, 20];

/// The settings of the tuned classifier.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    pub scheme: PairingScheme,
    pub vote: Vote,
    /// The accuracy of these settings on the validation digits, in percent.
    pub accuracy: f64,
}

fn train<K: Kind>(training: &[Digit], pairing: Pairing) -> Result<Transducer<K>> {
    let examples = training.iter().copied();
    Ok(Transducer::trainer().train_on_classes(examples, Levenshtein, pairing)?.0)
}

fn train_with(training: &[Digit], scheme: PairingScheme) -> Result<Conditional> {
    train(training, Pairing::new().neighbours(scheme.neighbours).rounds(scheme.rounds))
}

fn percent_correct<'a>(answers: impl IntoIterator<Item = Option<&'a u8>>, digits: &[Digit]) -> f64 {
    let correct =
        answers.into_iter().zip(digits).filter(|(answer, digit)| *answer == Some(&digit.1));
    100.0 * correct.count() as f64 / digits.len() as f64
}

/// The results of one training set on the test digits, in percent.
pub struct Outcome {
    /// The accuracy of each of [`CLASSIFIERS`].
    pub accuracies: [f64; 7],
    /// The digits to which the joint model and the printed rule give the same class.
    pub joint_equals_printed: f64,
}

pub fn test(training: &[Digit], test: &[Digit], tuning: Tuning) -> Result<Outcome> {
    let classify = |metric: &dyn Metric, vote| {
        let classifier = Classifier::new(metric, training.iter().copied()).vote(vote);
        let classes = classifier.classify_many(test.iter().map(|digit| digit.0));
        Vec::from_iter(classes.into_iter().map(Option::<&u8>::copied))
    };
    let nearest = |metric: &dyn Metric| classify(metric, Vote::Majority(1));
    let joint: Joint = train(training, Pairing::paper())?;
    let conditional: Conditional = train(training, Pairing::paper())?;
    let answers = [
        nearest(&Levenshtein),
        nearest(&noisy_data::angle_costs()),
        nearest(&joint.swapped()),
        nearest(&conditional.swapped()),
        nearest(&conditional),
        nearest(&train_with(training, PairingScheme::new(1, 1))?),
        classify(&train_with(training, tuning.scheme)?, tuning.vote),
    ];
    let equal = answers[JOINT].iter().zip(&answers[PRINTED_RULE]).filter(|(a, b)| a == b).count();
    Ok(Outcome {
        accuracies: answers.map(|all| percent_correct(all.iter().map(Option::as_ref), test)),
        joint_equals_printed: 100.0 * equal as f64 / test.len() as f64,
    })
}

/// Returns the test accuracy with reversed pairs, and the default DVHMM in place of the transducer.
pub fn dvhmm_accuracy(training: &[Digit], test: &[Digit]) -> Result<f64> {
    let pairs = Pairing::new().pairs(training, Levenshtein);
    let model = Dvhmm::train(pairs.iter().map(|&(a, b)| (training[a].0, training[b].0)))?;
    let classifier = Classifier::new(model, training.iter().copied());
    Ok(percent_correct(classifier.classify_many(test.iter().map(|digit| digit.0)), test))
}

/// Trains with `scheme`, and returns the voting rule that is most accurate on `validation`. A tie
/// goes to the smallest `k`.
pub fn tune(training: &[Digit], validation: &[Digit], scheme: PairingScheme) -> Result<Tuning> {
    let (codes, labels): (Vec<&str>, Vec<u8>) = training.iter().copied().unzip();
    let keep = Keep::all().best(K_VALUES[K_VALUES.len() - 1]);
    let queries = validation.iter().map(|digit| digit.0);
    let found = train_with(training, scheme)?.dictionary(codes).search_many(queries, keep);
    let votes = K_VALUES.into_iter().flat_map(|k| [Vote::Majority(k), Vote::Weighted(k)]);
    Ok(most_accurate(votes.map(|vote| {
        let answers = found.iter().map(|neighbours| vote.decide(neighbours, &labels));
        Tuning { scheme, vote, accuracy: percent_correct(answers, validation) }
    })))
}

/// Returns the most accurate of `tunings`, or the first of several that tie.
pub fn most_accurate(tunings: impl IntoIterator<Item = Tuning>) -> Tuning {
    let better =
        |best: Tuning, next: Tuning| if next.accuracy > best.accuracy { next } else { best };
    tunings.into_iter().reduce(better).expect("at least one tuning was tried")
}
