//! The model file, JSON, and serialised counts.

use std::fs;

use proptest::prelude::*;
use transducer_em::{Conditional, Corpus, Counts, Error, Joint, Metric, Unit};

use crate::support::*;

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn binary_and_json_round_trips_are_lossless(joint in joint()) {
        prop_assert_eq!(&Joint::from_bytes(&joint.to_bytes().unwrap()).unwrap(), &joint);
        prop_assert_eq!(&Joint::from_json(&joint.to_json().unwrap()).unwrap(), &joint);
        let model = joint.to_conditional();
        prop_assert_eq!(&Conditional::from_bytes(&model.to_bytes().unwrap()).unwrap(), &model);
        prop_assert_eq!(&Conditional::from_json(&model.to_json().unwrap()).unwrap(), &model);
    }
}

/// These files are never regenerated: every release must read them and give these scores.
#[test]
fn version_1_files_still_open() {
    let conditional =
        Conditional::from_bytes(include_bytes!("../stored/v1-conditional.model")).unwrap();
    assert_eq!(
        Conditional::from_json(include_str!("../stored/v1-conditional.json")).unwrap(),
        conditional
    );
    assert_close(conditional.distance("héllo", "he11o").unwrap(), 1.6590664464285538, 1e-12);
    let joint = Joint::from_bytes(include_bytes!("../stored/v1-joint.model")).unwrap();
    assert_close(joint.distance("their dog", "there dog").unwrap(), 6.320700911310231, 1e-12);
    let counts: Counts = serde_json::from_str(include_str!("../stored/v1-counts.json")).unwrap();
    assert_close(counts.get("l", "1"), 2.9988704411522056, 1e-12);
}

#[test]
fn units_and_tokens_are_stored() {
    for unit in [Unit::Grapheme, Unit::Word] {
        let mut corpus = Corpus::new(unit);
        corpus.push(("the\u{301} \"x\"\0", "the y")).unwrap();
        let model = Conditional::trainer().train(&corpus).unwrap().0;
        assert_eq!(Conditional::from_bytes(&model.to_bytes().unwrap()).unwrap(), model);
        assert_eq!(Conditional::from_json(&model.to_json().unwrap()).unwrap(), model);
    }
    let model = Conditional::train([([1_u32, 70_000], [3, 70_000])]).unwrap();
    let bytes = model.to_bytes().unwrap();
    assert_eq!(Conditional::from_bytes(&bytes).unwrap(), model);
    assert_eq!(Conditional::from_json(&model.to_json().unwrap()).unwrap(), model);
    assert!(matches!(Conditional::<str>::from_bytes(&bytes), Err(Error::WrongType { .. })));
    assert!(matches!(Conditional::<[u8]>::from_bytes(&bytes), Err(Error::WrongType { .. })));
    assert_eq!(Conditional::<[i32]>::from_bytes(&bytes).unwrap().alphabet().get([70_000]), Some(1));
    assert!(matches!(Joint::<[u32]>::from_bytes(&bytes), Err(Error::WrongType { .. })));
}

#[test]
fn every_truncation_and_every_corrupted_byte_is_diagnosed() {
    let bytes = low_noise_model().to_bytes().unwrap();
    let open = |bytes: &[u8]| Conditional::<str>::from_bytes(bytes).unwrap_err();
    for at in 0..bytes.len() {
        assert!(matches!(open(&bytes[..at]), Error::Truncated { .. }), "cut at {at}");
        for flip in [1, 0x80, 0xff] {
            let mut changed = bytes.clone();
            changed[at] ^= flip;
            match open(&changed) {
                Error::NotAModel if at < 8 => {}
                Error::Damaged(_) if at >= 8 => {}
                other => panic!("byte {at}: {other}"),
            }
        }
    }
    assert!(matches!(open(&[&bytes[..], b"\n"].concat()), Error::Damaged(_)));
}

/// Applies `change` to a model file, recomputes its length and checksums, and returns the error
/// from loading it.
fn error_after_rewriting(change: impl FnOnce(&mut Vec<u8>)) -> Error {
    let mut bytes = low_noise_model().to_bytes().unwrap();
    change(&mut bytes);
    let (length, checksum) = (bytes.len() as u64 - 52, crc32fast::hash(&bytes[52..]));
    bytes[36..44].copy_from_slice(&length.to_le_bytes());
    bytes[44..48].copy_from_slice(&checksum.to_le_bytes());
    let checksum = crc32fast::hash(&bytes[..48]);
    bytes[48..52].copy_from_slice(&checksum.to_le_bytes());
    Conditional::<str>::from_bytes(&bytes).unwrap_err()
}

#[test]
fn invalid_contents_are_rejected_despite_valid_checksums() {
    assert!(matches!(error_after_rewriting(|bytes| bytes[8] = 2), Error::Newer { version: 2, .. }));
    let enormous = [253, 0, 0, 0, 0, 0, 0, 0, 64];
    for length_at in [52, 53, 59] {
        let error =
            error_after_rewriting(|bytes| _ = bytes.splice(length_at..=length_at, enormous));
        assert!(matches!(error, Error::InvalidModel(_)), "{error}");
    }
    let error = error_after_rewriting(|bytes| *bytes.last_mut().unwrap() = 0xc0);
    assert!(error.to_string().contains("the probability of an unseen symbol"), "{error}");
}

#[test]
fn invalid_json_is_rejected_with_its_location() {
    let json = low_noise_model().to_json().unwrap();
    let error_message = |from, to| {
        Conditional::<str>::from_json(&json.replacen(from, to, 1)).unwrap_err().to_string()
    };
    assert!(error_message("\"stop\":", "\"stop\"").contains("line 1 column"));
    assert!(error_message("\"version\":1", "\"version\":7").contains("format version 7"));
    assert!(error_message("\"to\":\"a\"", "\"to\":\"q\"").contains("operation 0 (from 0)"));
    assert!(error_message("[\"a\"", "[\"ab\"").contains("not exactly one symbol"));
    assert!(
        error_message("\"read_as\":[", "\"read_as\":[0,").contains("one number for each symbol")
    );
}

#[test]
fn saving_replaces_a_file_atomically() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ocr.model");
    let model = low_noise_model();
    Conditional::train([("x", "y")]).unwrap().save(&path).unwrap();
    model.save(&path).unwrap();
    assert_eq!(Conditional::load(&path).unwrap(), model);

    let taken = folder.path().join("taken");
    fs::create_dir(&taken).unwrap();
    assert!(model.save(&taken).unwrap_err().to_string().contains("taken"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2, "a temporary file is left");

    #[cfg(unix)]
    {
        let link = folder.path().join("latest.model");
        std::os::unix::fs::symlink(&path, &link).unwrap();
        let other = Conditional::train([("y", "z")]).unwrap();
        other.save(&link).unwrap();
        assert_eq!(Conditional::load(&path).unwrap(), other);
    }

    fs::write(&path, model.to_json().unwrap()).unwrap();
    assert!(matches!(Conditional::<str>::load(&path).unwrap_err().without_file(), Error::Json(_)));
    fs::write(&path, "truth\tobserved\n").unwrap();
    let message = Conditional::<str>::load(&path).unwrap_err().to_string();
    assert!(message.ends_with("ocr.model: this is not a model file"), "{message}");
}

#[test]
fn counts_round_trip_and_are_validated() {
    let (counts, _) = low_noise_model().expected_counts(&corpus(&[("abé", "bé")])).unwrap();
    let json = serde_json::to_string(&counts).unwrap();
    assert_eq!(serde_json::from_str::<Counts>(&json).unwrap(), counts);
    let negative = serde_json::from_str::<Counts>(&json.replace("[1.0,", "[-1.0,"));
    assert!(negative.unwrap_err().to_string().contains("[0, 0] is -1"));
}
