//! Sets of counts as text.

use constrained_gt::{Constraints, CountSet};
use proptest::prelude::*;

use crate::support::*;

#[test]
fn numbers_ranges_and_lists_are_parsed() {
    let members = |text: &str| text.parse::<CountSet>().unwrap().iter().take(5).collect::<Vec<_>>();
    assert_eq!(members("3"), [3]);
    assert_eq!(members("4,1"), [1, 4]);
    assert_eq!(members("2-"), [2, 3, 4, 5, 6]);
    assert_eq!(members(" 1 – 3, 2-4 "), [1, 2, 3, 4]);
    assert!(CountSet::from(..0).is_empty());
}

#[test]
fn bad_text_is_refused_with_its_cause() {
    for (text, cause) in [
        ("", "missing"),
        ("-3", "missing"),
        ("1,", "missing"),
        ("3-1", "3 is above 1"),
        ("1.5", "\"1.5\" is not"),
        ("1-2-3", "\"2-3\" is not"),
    ] {
        let message = text.parse::<CountSet>().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn constraints_round_trip_through_json(constraints in constraints(30)) {
        let json = serde_json::to_string(&constraints).unwrap();
        prop_assert_eq!(serde_json::from_str::<Constraints>(&json).unwrap(), constraints);
    }
}
