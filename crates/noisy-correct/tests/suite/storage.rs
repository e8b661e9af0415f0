//! The model file.

use edit_core::Metric;
use noisy_correct::Corrector;
use noisy_correct::dvhmm::Error;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{CORRECTOR, pairs, sides};

/// A corrector of format version 1, trained on made-up pairs, a line of clean text and a word list. Every release
/// must read it, so it is never written again.
const STORED: &[u8] = include_bytes!("../stored/v1-corrector.model");

const HEADER_BYTES: usize = 52;

/// Returns a changed model file with the length and the checksums in its header renewed.
fn resealed(mut bytes: Vec<u8>) -> Vec<u8> {
    let (header, body) = bytes.split_at_mut(HEADER_BYTES);
    header[36..44].copy_from_slice(&(body.len() as u64).to_le_bytes());
    header[44..48].copy_from_slice(&crc32fast::hash(body).to_le_bytes());
    let checksum = crc32fast::hash(&header[..48]);
    header[48..].copy_from_slice(&checksum.to_le_bytes());
    bytes
}

type Sections = Vec<(String, Vec<u8>)>;

/// Loads the test corrector's file after a `change` to its sections. They are parsed as the manual describes.
fn with_sections(change: impl FnOnce(&mut Sections)) -> Result<Corrector, Error> {
    let file = CORRECTOR.to_bytes().unwrap();
    let (header, mut body) = file.split_at(HEADER_BYTES);
    let mut sections = Sections::new();
    while let Some(&name_len) = body.split_off_first() {
        let name = String::from_utf8(body.split_off(..name_len.into()).unwrap().into()).unwrap();
        let len = u64::from_le_bytes(body.split_off(..8).unwrap().try_into().unwrap());
        sections.push((name, body.split_off(..len as usize).unwrap().into()));
    }
    change(&mut sections);
    let mut bytes = header.to_vec();
    for (name, contents) in sections {
        let len = (contents.len() as u64).to_le_bytes();
        bytes.extend([&[name.len() as u8], name.as_bytes(), &len, &contents].concat());
    }
    Corrector::from_bytes(&resealed(bytes))
}

/// Loads that file with the first `old` in the JSON of one section replaced by `new`.
fn with_json(section: &str, old: &str, new: &str) -> Result<Corrector, Error> {
    with_sections(|sections| {
        let (_, contents) = sections.iter_mut().find(|(name, _)| name == section).unwrap();
        let json = str::from_utf8(contents).unwrap();
        assert!(json.contains(old), "{json}");
        *contents = json.replacen(old, new, 1).into();
    })
}

#[test]
fn a_saved_corrector_makes_the_same_changes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ocr.model");
    CORRECTOR.save(&path).unwrap();
    let loaded = Corrector::load(&path).unwrap();
    assert_eq!(loaded, *CORRECTOR);
    let observed = sides(&pairs(20, 11)).1;
    assert_eq!(loaded.changes(&observed), CORRECTOR.changes(&observed));
}

#[test]
fn the_stored_corrector_gives_what_it_gave_when_it_was_written() {
    let corrector = Corrector::from_bytes(STORED).unwrap();
    assert_eq!(corrector.min_confidence(), 0.5);
    let observed = "Her motber tumed to the café,\n  The old farmer retumed fromthe nor-\n\
                    tbern market in 1848.\nThe café owner walked through the shore after dinner.";
    let changes = corrector.changes(observed);
    let expected = [
        (4..10, "mother", 1.0),
        (11..16, "turned", 1.0),
        (24..30, "café.", 0.8),
        (48..55, "returned", 1.0),
        (56..63, "from the", 0.99),
        (64..74, "nor-\nthern", 1.0),
    ];
    assert_eq!(changes.len(), expected.len(), "{changes:?}");
    for (change, (range, corrected, confidence)) in changes.iter().zip(expected) {
        assert_eq!((&change.range, &change.corrected[..]), (&range, corrected));
        assert!((change.confidence - confidence).abs() < 0.01, "{change:?}");
    }
    for (line, cer) in corrector.line_qualities(observed).iter().zip([0.160, 0.123, 0.0, 0.0]) {
        assert!((line.cer().unwrap() - cer).abs() < 0.002, "{line:?}");
    }
    let cost = corrector.channel().distance("turned", "tumed").unwrap();
    assert!((cost - 1.865_899_598).abs() < 1e-6);
}

#[test]
fn a_version_1_corrector_is_saved_as_version_2_with_nothing_lost() {
    let corrector = Corrector::from_bytes(STORED).unwrap();
    let mut bytes = corrector.to_bytes().unwrap();
    assert_eq!([STORED[8], bytes[8], corrector.channel().to_bytes().unwrap()[8]], [1, 2, 1]);
    assert_eq!(Corrector::from_bytes(&bytes).unwrap(), corrector);
    bytes[8] = 3;
    let newer = Corrector::from_bytes(&resealed(bytes));
    assert!(matches!(newer, Err(Error::Newer { version: 3, supported: 2, .. })));
}

#[test]
fn the_stored_settings_decide_and_the_order_of_the_sections_does_not() {
    assert_eq!(with_sections(|sections| sections.reverse()).unwrap(), *CORRECTOR);
    let changes = |corrector: &Corrector| {
        corrector.changes("Her mother had seen tbe shore after dinner.").len()
    };
    let proposes_nothing =
        with_json("settings", "proposed_confidence\":0.1", "proposed_confidence\":1.0");
    assert_eq!([changes(&CORRECTOR), changes(&proposes_nothing.unwrap())], [1, 0]);
}

#[test]
fn what_is_unknown_missing_repeated_or_out_of_range_is_named() {
    for (outcome, expected) in [
        (with_sections(|all| all.push(("rhymes".into(), vec![1]))), "\"rhymes\": upgrade"),
        (
            with_sections(|all| all.retain(|(name, _)| name != "edits")),
            "lacks the section \"edits\"",
        ),
        (with_sections(|all| all.push(all[0].clone())), "\"settings\" is repeated"),
        (with_json("settings", "{", "{\"rhymes\":1,"), "later release: unknown field `rhymes`"),
        (with_json("settings", "\"folds\":8", "\"folds\":0"), "setting folds is out of range"),
        (with_json("quality", "\"junk\"", "\"rhymes\""), "\"rhymes\" of quality: upgrade"),
    ] {
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn every_truncation_and_every_changed_byte_is_refused() {
    let mut bytes = STORED.to_vec();
    for at in 0..bytes.len() {
        assert!(Corrector::from_bytes(&bytes[..at]).is_err(), "cut at {at}");
        bytes[at] ^= 1 << (at % 8);
        assert!(Corrector::from_bytes(&bytes).is_err(), "changed at {at}");
        bytes[at] = STORED[at];
    }
    let truncated = Corrector::from_bytes(&STORED[..STORED.len() - 1]);
    assert!(matches!(truncated, Err(Error::Truncated { .. })));
}

#[test]
fn another_kind_is_refused() {
    let channel = CORRECTOR.channel().to_bytes().unwrap();
    assert!(matches!(Corrector::from_bytes(&channel), Err(Error::WrongType { .. })));
}

#[test]
fn a_changed_body_with_valid_checksums_is_refused_or_usable() {
    let original = CORRECTOR.to_bytes().unwrap();
    let mut random = ChaCha8Rng::seed_from_u64(12);
    let mut refused = 0;
    for _ in 0..300 {
        let mut bytes = original.clone();
        bytes[random.random_range(HEADER_BYTES..original.len())] = random.random();
        match Corrector::from_bytes(&resealed(bytes)) {
            Ok(corrector) => {
                assert_eq!(corrector.correct("Tbe old farmer\ntumed").lines().count(), 2)
            }
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 0);
}
