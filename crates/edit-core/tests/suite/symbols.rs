//! Units, tokens and offsets.

use edit_core::{Alphabet, CostTable, Metric, Unit};

fn by(unit: Unit) -> CostTable {
    CostTable::builder().unit(unit).build().unwrap()
}

fn pieces<'a>(table: &CostTable, truth: &'a str, observed: &'a str) -> Vec<(&'a str, &'a str)> {
    let script = table.align(truth, observed).unwrap();
    script
        .edits()
        .iter()
        .map(|e| (&truth[e.truth.clone()], &observed[e.observed.clone()]))
        .collect()
}

#[test]
fn each_unit_counts_its_own_symbols() {
    let (truth, observed) = ("a 👩‍👩‍👧 came", "a x came");
    assert_eq!(CostTable::default().distance(truth.as_bytes(), observed.as_bytes()), Some(18.0));
    assert_eq!(by(Unit::Char).distance(truth, observed), Some(5.0));
    assert_eq!(by(Unit::Grapheme).distance(truth, observed), Some(1.0));
    assert_eq!(by(Unit::Word).distance("the  old\ncat", " the odd cat "), Some(1.0));
}

#[test]
fn any_token_can_be_a_symbol() {
    #[derive(Clone, PartialEq, Eq, Hash)]
    enum Tag {
        Noun,
        Verb,
        Other(u8),
    }
    let table = CostTable::builder().cost([Tag::Noun], [Tag::Verb], 0.5).build().unwrap();
    let truth = vec![Tag::Other(1), Tag::Noun, Tag::Other(2)];
    assert_eq!(table.distance(&truth, [Tag::Other(1), Tag::Verb, Tag::Other(3)]), Some(1.5));
}

#[test]
fn offsets_do_not_drift_after_wide_characters() {
    assert_eq!(
        pieces(&by(Unit::Char), "é日本x", "e日xß"),
        [("é", "e"), ("日", "日"), ("本", "x"), ("x", "ß")]
    );
    assert_eq!(
        pieces(&by(Unit::Grapheme), "e\u{301}a", "ae\u{301}a"),
        [("", "a"), ("e\u{301}", "e\u{301}"), ("a", "a")]
    );
    assert_eq!(
        pieces(&by(Unit::Word), " für\u{a0}die  Katz", "für Katz"),
        [("für", "für"), ("die", ""), ("Katz", "Katz")]
    );
}

#[test]
fn no_character_is_reserved() {
    let text: String = (0..=0x2ff).filter_map(char::from_u32).chain([char::MAX]).collect();
    let table = CostTable::builder().cost("\0", "", 0.5).build().unwrap();
    assert_eq!(table.distance(&text, &text[1..]), Some(0.5));
    assert_eq!(table.dictionary([&text]).nearest(&text).unwrap().cost, 0.0);
}

#[test]
fn an_alphabet_gives_back_what_it_interned() {
    let mut alphabet = Alphabet::new(Unit::Grapheme);
    let symbols = alphabet.intern("ne\u{301}e\u{301}");
    assert_eq!(symbols, [0, 1, 1]);
    assert_eq!(alphabet.decode(&symbols).unwrap(), "ne\u{301}e\u{301}");
    assert_eq!(alphabet.decode(&[2]), None);
    assert_eq!(alphabet.get("e"), None);
}
