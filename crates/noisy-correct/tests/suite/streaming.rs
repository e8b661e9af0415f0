//! Streams of several texts, and of texts that are longer than a block.

use noisy_correct::Part;

use crate::support::{CORRECTOR, pairs, replay, sides};

fn stream(texts: &[&str], piece_len: usize) -> Vec<Part> {
    let mut stream = CORRECTOR.stream();
    let mut parts = Vec::new();
    for text in texts {
        for piece in Vec::from_iter(text.chars()).chunks(piece_len) {
            parts.extend(stream.push(&String::from_iter(piece)));
        }
        stream.end_text();
    }
    parts.extend(stream.finish());
    parts
}

#[test]
fn every_text_gets_its_own_lines_and_offsets() {
    let texts = ["", "Her mother had seen\ntbe shore in the mor-", "ning", "", "\ntbe shore "];
    let parts = stream(&texts, 3);
    assert_eq!(parts.len(), texts.len());
    for (index, (part, text)) in parts.iter().zip(texts).enumerate() {
        assert_eq!((part.text_index, part.is_last, &part.observed[..]), (index, true, text));
        assert_eq!(replay(text, &part.changes), part.corrected);
    }
    assert_eq!(parts[4].corrected, "\nthe shore ");
}

#[test]
fn the_result_depends_neither_on_the_pieces_nor_on_the_threads() {
    // Indentation makes the text span two blocks, and takes no time to decode.
    let text = sides(&pairs(400, 6)).1.replace('\n', &format!("\n{:1000}", ""));
    let on_threads = |threads, piece_len| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| stream(&[&text], piece_len))
    };
    let parts = on_threads(1, 1001);
    assert_eq!(parts, on_threads(3, usize::MAX));
    assert_eq!(Vec::from_iter(parts.iter().map(|part| part.is_last)), [false, true]);
    let changes = Vec::from_iter(parts.iter().flat_map(|part| part.changes.clone()));
    assert_eq!(replay(&text, &changes), CORRECTOR.correct(&text));
}
