//! Correctors of format version 1, and the results that they must give.

use std::fs;

use edit_core::Metric;
use noisy_correct::Corrector;

use crate::correction::{OBSERVED, TRUTH};
use crate::{STORED, assert_close};

/// Opens a corrector in both ways, and checks that it can be written and read again.
fn open(name: &str) -> Corrector {
    let path = format!("{STORED}/{name}.model");
    let corrector = Corrector::load(&path).unwrap();
    assert_eq!(Corrector::from_bytes(&fs::read(&path).unwrap()).unwrap(), corrector);
    let copy = Corrector::from_bytes(&corrector.to_bytes().unwrap()).unwrap();
    assert_eq!(copy.changes(OBSERVED), corrector.changes(OBSERVED));
    corrector
}

/// The command was `noisy train pairs.tsv --kind corrector`.
#[test]
fn a_corrector_from_pairs() {
    let corrector = open("pairs");
    assert_eq!(corrector.correct(OBSERVED), TRUTH);
    assert_close(corrector.channel().distance("the", "tbe").unwrap(), 2.58187301664855);
}

/// The command was `noisy train --noisy noisy.txt --text clean.txt`.
#[test]
fn a_corrector_with_no_truth() {
    let corrector = open("no-truth");
    let observed = TRUTH.replace("the little", "tbe little");
    assert_eq!(corrector.correct(&observed), TRUTH);
    assert!(corrector.quality(&observed).cer() > corrector.quality(TRUTH).cer());
    assert_close(corrector.channel().distance("the", "tbe").unwrap(), 2.6855476650959837);
}

/// Its noisy text was four lines with no errors.
#[test]
fn a_corrector_that_learned_nothing() {
    let corrector = open("nothing-learned");
    assert_eq!(corrector.correct(OBSERVED), OBSERVED);
    assert_eq!(corrector.quality(OBSERVED).characters, 78);
}
