//! Model files of format version 1, and the scores that they must give.

use std::fs;

use dvhmm::Dvhmm;
use edit_core::Metric;
use transducer_em::{Conditional, Counts, Joint};

const STORED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/v0_1/stored");

#[track_caller]
fn assert_close(actual: f64, expected: f64) {
    assert!((actual - expected).abs() <= 1e-9 * expected.abs(), "{actual} is not {expected}");
}

/// Opens the model called `$name` in each of the three ways, and checks that they agree.
macro_rules! open {
    ($kind:ty, $name:expr) => {{
        let path = format!("{STORED}/{}.model", $name);
        let json = fs::read_to_string(format!("{STORED}/{}.json", $name)).unwrap();
        let model = <$kind>::load(&path).unwrap();
        assert_eq!(<$kind>::from_bytes(&fs::read(&path).unwrap()).unwrap(), model);
        assert_eq!(<$kind>::from_json(&json).unwrap(), model);
        model
    }};
}

/// A row of `scores.tsv` has a model's name, a truth, an observed text and the cost.
#[test]
fn models_of_text_give_their_scores() {
    for row in include_str!("stored/scores.tsv").lines() {
        let [name, truth, observed, cost] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row} does not have four columns");
        };
        println!("{row}");
        let actual = match name.split('-').next() {
            Some("conditional") => open!(Conditional, name).distance(truth, observed),
            Some("joint") => open!(Joint, name).distance(truth, observed),
            _ => open!(Dvhmm, name).distance(truth, observed),
        };
        assert_close(actual.unwrap(), cost.parse().unwrap());
    }
}

#[test]
fn a_joint_dvhmm_gives_its_other_scores() {
    let model = open!(Dvhmm, "dvhmm6");
    assert_close(model.joint().unwrap().distance("corn", "com").unwrap(), 7.9057403206519075);
    assert_close(model.takasu().distance("corn", "com").unwrap(), 4.764943283224105);
}

#[test]
fn models_of_tokens_give_their_scores() {
    let (truth, observed) = ([1, 70_000], [3, 70_000]);
    let conditional = open!(Conditional<[u32]>, "conditional-token");
    assert_close(conditional.distance(truth, observed).unwrap(), 2.3630842027271743);
    let joint = open!(Joint<[u32]>, "joint-token");
    assert_close(joint.distance(truth, observed).unwrap(), 6.7327823051372135);
    let dvhmm = open!(Dvhmm<[u32]>, "dvhmm-token");
    assert_close(dvhmm.distance(truth, observed).unwrap(), 3.3394323752738106);
}

#[test]
fn stored_counts_are_read() {
    let counts: Counts = serde_json::from_str(include_str!("stored/counts.json")).unwrap();
    assert_close(counts.get("l", "1"), 2.9988704411522056);
}
