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
        let (header, body) = bytes.split_at_mut(52);
        body[random.random_range(0..body.len())] = random.random();
        header[44..48].copy_from_slice(&crc32fast::hash(body).to_le_bytes());
        let checksum = crc32fast::hash(&header[..48]);
        header[48..].copy_from_slice(&checksum.to_le_bytes());
        match Corrector::from_bytes(&bytes) {
            Ok(corrector) => {
                assert_eq!(corrector.correct("Tbe old farmer\ntumed").lines().count(), 2)
            }
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 0);
}
