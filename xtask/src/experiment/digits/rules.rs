//! The ways to classify a digit, and choosing among them on the validation part.

use anyhow::Result;
use dvhmm::Dvhmm;
use edit_core::{Keep, Levenshtein, Metric};
use noisy_data::Digit;
use transducer_em::kind::Kind;
use transducer_em::{Classifier, Conditional, Joint, Pairing, Transducer, Vote};

/// In the order of [`accuracies`].
pub const RULES: [&str; 6] =
    ["Unit costs", "Angle costs", "Joint", "Printed rule", "Our rule", "Our rule, tuned"];
pub const FIXED: [usize; 2] = [0, 1];
pub const JOINT: usize = 2;
pub const PRINTED: usize = 3;
pub const OURS: usize = 4;
pub const TUNED: usize = 5;

/// Neighbours and rounds of pairing.
pub const SCHEMES: [(usize, usize); 6] = [(1, 1), (3, 1), (8, 1), (1, 3), (3, 3), (8, 3)];

const VOTERS: [usize; 6] = [1, 3, 5, 8, 12, 20];

/// What the tuned rule does.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    pub scheme: (usize, usize),
    pub vote: Vote,
    /// Its accuracy on the validation part.
    pub accuracy: f64,
}

fn learn<K: Kind>(learning: &[Digit], pairing: Pairing) -> Result<Transducer<K>> {
    let examples = learning.iter().copied();
    Ok(Transducer::trainer().train_on_classes(examples, Levenshtein, pairing)?.0)
}

fn learn_with(learning: &[Digit], (neighbours, rounds): (usize, usize)) -> Result<Conditional> {
    learn(learning, Pairing::new().neighbours(neighbours).rounds(rounds))
}

fn percent_right<'a>(answers: impl IntoIterator<Item = Option<&'a u8>>, digits: &[Digit]) -> f64 {
    let right = answers.into_iter().zip(digits).filter(|(answer, digit)| *answer == Some(&digit.1));
    100.0 * right.count() as f64 / digits.len() as f64
}

/// The test accuracy of each of [`RULES`].
pub fn accuracies(learning: &[Digit], test: &[Digit], tuning: Tuning) -> Result<[f64; 6]> {
    let accuracy = |metric: &dyn Metric, vote| {
        let classifier = Classifier::new(metric, learning.iter().copied()).vote(vote);
        percent_right(classifier.classify_many(test.iter().map(|digit| digit.0)), test)
    };
    let nearest = |metric: &dyn Metric| accuracy(metric, Vote::Majority(1));
    let (joint, printed): (Joint, Conditional) =
        (learn(learning, Pairing::paper())?, learn(learning, Pairing::paper())?);
    Ok([
        nearest(&Levenshtein),
        nearest(&noisy_data::angle_costs()),
        nearest(&joint.swapped()),
        nearest(&printed.swapped()),
        nearest(&learn_with(learning, (1, 1))?),
        accuracy(&learn_with(learning, tuning.scheme)?, tuning.vote),
    ])
}

/// The test accuracy of our rule with the default DVHMM in place of the transducer.
pub fn dvhmm_accuracy(learning: &[Digit], test: &[Digit]) -> Result<f64> {
    let pairs = Pairing::new().pairs(learning, Levenshtein);
    let model = Dvhmm::train(pairs.iter().map(|&(a, b)| (learning[a].0, learning[b].0)))?;
    let classifier = Classifier::new(model, learning.iter().copied());
    Ok(percent_right(classifier.classify_many(test.iter().map(|digit| digit.0)), test))
}

/// The best vote for a model trained by `scheme`. A tie goes to the fewest voters.
pub fn tune(learning: &[Digit], validation: &[Digit], scheme: (usize, usize)) -> Result<Tuning> {
    let (codes, labels): (Vec<&str>, Vec<u8>) = learning.iter().copied().unzip();
    let keep = Keep::all().best(VOTERS[VOTERS.len() - 1]);
    let queries = validation.iter().map(|digit| digit.0);
    let found = learn_with(learning, scheme)?.dictionary(codes).search_many(queries, keep);
    let votes =
        VOTERS.into_iter().flat_map(|voters| [Vote::Majority(voters), Vote::Weighted(voters)]);
    Ok(best(votes.map(|vote| {
        let answers = found.iter().map(|neighbours| vote.decide(neighbours, &labels));
        Tuning { scheme, vote, accuracy: percent_right(answers, validation) }
    })))
}

/// The first of the most accurate.
pub fn best(tunings: impl IntoIterator<Item = Tuning>) -> Tuning {
    let better =
        |best: Tuning, next: Tuning| if next.accuracy > best.accuracy { next } else { best };
    tunings.into_iter().reduce(better).expect("there is something to choose from")
}
