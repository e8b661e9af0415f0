//! Pairing labelled strings, and classifying.

use std::ops::ControlFlow;

use transducer_em::edit_core::CostTable;
use transducer_em::{Classifier, Conditional, Error, Pairing, SkipReason, Vote};

const EXAMPLES: [(&str, u8); 6] =
    [("aaaa", 0), ("aaab", 1), ("aabb", 0), ("abbb", 0), ("cccc", 1), ("zz", 2)];

#[test]
fn neighbours_come_from_the_class_and_never_from_the_string_itself() {
    let pairs = |pairing: Pairing| pairing.pairs(&EXAMPLES, CostTable::default());
    assert_eq!(pairs(Pairing::new()), [(2, 0), (3, 2), (2, 3), (4, 1), (1, 4)]);
    assert_eq!(pairs(Pairing::paper()), [(0, 2), (2, 3), (3, 2), (1, 4), (4, 1)]);
    assert_eq!(pairs(Pairing::new().neighbours(2))[..4], [(2, 0), (3, 0), (3, 2), (0, 2)]);
    let copies = Pairing::new().pairs(&[("a", 0); 3], CostTable::default());
    assert_eq!(copies, [(1, 0), (0, 1), (0, 2)]);
}

#[test]
fn an_example_alone_in_its_class_is_reported_as_skipped() {
    let train = |examples: &[(&str, u8)]| {
        Conditional::trainer().train_on_classes(
            examples.to_vec(),
            CostTable::default(),
            Pairing::new(),
        )
    };
    let skipped = train(&EXAMPLES).unwrap().1.skipped;
    assert_eq!(
        (skipped.len(), skipped[0].index, skipped[0].reason),
        (1, 5, SkipReason::NoNeighbour)
    );
    assert!(matches!(train(&EXAMPLES[..2]), Err(Error::NothingUsable { pairs: 2, .. })));
    assert!(matches!(train(&[]), Err(Error::EmptyCorpus)));
}

#[test]
fn a_later_round_trains_on_the_neighbours_that_the_model_finds() {
    let trainer = || Conditional::trainer().max_passes(1).on_pass(|_| ControlFlow::Continue(()));
    let train = |rounds| {
        trainer().train_on_classes(EXAMPLES, CostTable::default(), Pairing::new().rounds(rounds))
    };
    let first = train(1).unwrap().0;
    let second_round =
        trainer().start_from(&first).train_on_classes(EXAMPLES, &first, Pairing::new());
    assert_eq!(train(2).unwrap(), second_round.unwrap());
    assert!(matches!(train(0), Err(Error::InvalidOption { name: "rounds", .. })));
}

#[test]
fn voting_rules_choose_the_expected_labels() {
    let examples = [("aaaa", 'x'), ("aabb", 'y'), ("abbb", 'y'), ("bbbb", 'z')];
    let label =
        |vote| Classifier::new(CostTable::default(), examples).vote(vote).classify("aaaa").copied();
    assert_eq!(label(Vote::Majority(1)), Some('x'));
    assert_eq!(label(Vote::Majority(2)), Some('x'));
    assert_eq!(label(Vote::Majority(4)), Some('y'));
    assert_eq!(label(Vote::Weighted(4)), Some('x'));
    assert_eq!(label(Vote::Majority(0)), None);
    let classifier = Classifier::new(CostTable::default(), examples);
    assert_eq!(classifier.classify_many(["bbbbb", "aab"]), [Some(&'z'), Some(&'y')]);
}
