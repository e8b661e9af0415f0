//! The model file.

use noisy_correct::Corrector;
use noisy_correct::dvhmm::Error;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{CORRECTOR, pairs, sides};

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
fn another_kind_and_a_truncated_file_are_refused() {
    let channel = CORRECTOR.channel().to_bytes().unwrap();
    assert!(matches!(Corrector::from_bytes(&channel), Err(Error::WrongType { .. })));
    let bytes = CORRECTOR.to_bytes().unwrap();
    assert!(matches!(
        Corrector::from_bytes(&bytes[..bytes.len() - 1]),
        Err(Error::Truncated { .. })
    ));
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
