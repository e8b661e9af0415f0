//! Serialisation of models and counts.

use dvhmm::transducer_em::Conditional;
use dvhmm::{Corpus, Counts, Dvhmm, Metric};
use proptest::prelude::*;

use crate::support::*;

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn models_and_counts_round_trip(model in model(), pairs in pairs()) {
        prop_assert_eq!(&Dvhmm::from_bytes(&model.to_bytes().unwrap()).unwrap(), &model);
        prop_assert_eq!(&Dvhmm::from_json(&model.to_json().unwrap()).unwrap(), &model);
        let counts = model.expected_counts(&Corpus::from_pairs(pairs).unwrap()).unwrap().0;
        let back: Counts = serde_json::from_str(&serde_json::to_string(&counts).unwrap()).unwrap();
        prop_assert_eq!(back, counts);
    }
}

#[test]
fn every_truncation_and_changed_byte_is_an_error() {
    let bytes = planted().to_bytes().unwrap();
    for at in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[at] ^= 1 << (at % 8);
        assert!(Dvhmm::<str>::from_bytes(&changed).is_err());
        assert!(Dvhmm::<str>::from_bytes(&bytes[..at]).is_err());
    }
}

#[test]
fn loading_another_kind_of_model_names_the_file_and_the_kind() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("other.model");
    Conditional::train([("a", "b")]).unwrap().save(&path).unwrap();
    let error = Dvhmm::<str>::load(&path).unwrap_err().to_string();
    assert!(error.contains("other.model") && error.contains("conditional"), "{error}");
}

#[test]
fn json_with_invalid_parameters_is_refused() {
    let json = planted().to_json().unwrap();
    for (good, bad) in [("0.8,", "0.9,"), ("0.125", "-0.125"), ("\"truth\":2", "\"truth\":9")] {
        assert!(json.contains(good));
        assert!(Dvhmm::<str>::from_json(&json.replacen(good, bad, 1)).is_err(), "{bad}");
    }
}

/// The stored files were written in format version 1, and must never be regenerated.
#[test]
fn version_1_files_give_their_scores() {
    let binary = Dvhmm::from_bytes(include_bytes!("../stored/v1-default.model")).unwrap();
    assert_eq!(Dvhmm::from_json(include_str!("../stored/v1-default.json")).unwrap(), binary);
    let joint: Dvhmm = Dvhmm::from_bytes(include_bytes!("../stored/v1-dvhmm6.model")).unwrap();
    let found = [
        binary.distance("corn", "com"),
        binary.distance("café", "acfe"),
        joint.joint().unwrap().distance("corn", "com"),
        joint.takasu().distance("corn", "com"),
    ];
    for (found, expected) in found.into_iter().zip([
        2.248023264569769,
        5.427328899018715,
        7.9057403206519075,
        4.764943283224105,
    ]) {
        assert_close(found.unwrap(), expected, 1e-12);
    }
}
