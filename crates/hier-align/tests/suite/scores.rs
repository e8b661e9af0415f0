//! Tests of the scores, confusions, intervals and training pairs.

use hier_align::{Document, Evaluator, Summary, Tally, evaluate};

fn listed(tally: &Tally) -> Vec<(&str, &str, usize)> {
    tally.commonest().iter().map(|error| (error.from, error.to, error.count)).collect()
}

#[test]
fn error_rates() {
    let scores = Evaluator::new().compare("one two three one two one", "one four two three").scores;
    assert_eq!((scores.words.errors, scores.unordered_words.rate()), (4, Some(0.5)));
    let scores = Evaluator::new().compare(" Mu\u{308}ll,\n\n ja", "Müll. ja!").scores;
    assert_eq!((scores.characters.truth, scores.characters.errors), (8, 2));
    assert_eq!(
        (scores.punctuation.observed, scores.punctuation.correct, scores.white_space.f1()),
        (2, 0, Some(1.0))
    );
    assert_eq!(Evaluator::new().compare("", "abc").scores.characters.rate(), None);

    let jiwer = Evaluator::like_jiwer().compare("a\nb  c ", "a b c").scores;
    assert_eq!((jiwer.characters.truth, jiwer.words.truth), (6, 2));
    let dinglehopper =
        Evaluator::like_dinglehopper().compare("ﬁne, a\u{e000}b", "fine a\u{e000}b").scores;
    assert_eq!(
        (dinglehopper.characters.errors, dinglehopper.words.truth, dinglehopper.words.errors),
        (1, 2, 0)
    );
}

#[test]
fn split_sentence_gives_the_expected_scores_and_confusions() {
    let truth =
        Document::from_tokens([[("the", "DT"), ("barn", "NN"), ("door", "NN"), ("shut", "VB")]])
            .unwrap();
    let observed = [
        vec![("the", "DT")],
        vec![("bam", "UH"), ("do", "VB")],
        vec![("or", "CC"), ("shut", "VB")],
    ];
    let evaluation = Evaluator::new()
        .evaluate_documents(truth, Document::from_tokens(observed).unwrap())
        .unwrap();
    let scores = evaluation.scores;
    assert_eq!(
        (scores.sentences.recall(), scores.sentences.precision()),
        (Some(1.0), Some(1.0 / 3.0))
    );
    assert_eq!((scores.tokens.correct, scores.token_changes.splits), (4, 1));
    assert_eq!(scores.tags.map(|tags| (tags.correct, tags.observed)), Some((2, 5)));

    let mut confusions = evaluation.confusions();
    confusions += evaluation.confusions();
    assert_eq!(listed(&confusions.characters), [("", " ", 2), ("rn", "m", 2)]);
    assert_eq!(listed(&confusions.tokens), [("barn", "bam", 2), ("door", "do or", 2)]);
    assert_eq!(listed(&confusions.tags), [("NN", "UH", 2)]);
}

#[test]
fn the_interval_narrows_with_more_pages() {
    let pages =
        ["abcd", "abcx", "axxx", ""].map(|observed| evaluate("abcd", observed).unwrap().scores);
    let estimate = |count| {
        Summary::new(pages.into_iter().cycle().take(count))
            .estimate(|scores| scores.characters.rate())
    };
    let [few, many] = [8, 800].map(|count| estimate(count).pooled_interval.unwrap());
    assert!(few.0 < many.0 && many.0 < 0.5 && 0.5 < many.1 && many.1 < few.1);
    // The pages' standard deviation is 0.395.
    assert!((many.1 - many.0 - 2.0 * 1.96 * 0.395 / 800_f64.sqrt()).abs() < 0.006);
    assert_eq!((estimate(1).mean_interval, estimate(0).mean), (None, None));
}

#[test]
fn pairs_cover_both_texts_and_leave_out_what_is_unrelated() {
    let shared = "the harbour begins its day whenever the tide allows and nobody thinks the hour worth mentioning";
    let truth = format!("{shared} a page that the scanner never saw at all {shared}");
    let comparison =
        Evaluator::new().compare(&truth, &format!("{shared} {shared}").replace('h', "li"));
    let cut = comparison.pairs();
    assert!(cut.left_out.len() == 1 && cut.left_out[0].0.contains("scanner never"));
    let words = cut.pairs.iter().chain(&cut.left_out).flat_map(|pair| pair.0.split(' '));
    assert_eq!(words.count(), truth.split(' ').count());
    assert!(cut.pairs.len() >= 3 && cut.pairs.iter().all(|pair| pair.0.len() < 80));
}

#[cfg(feature = "serde")]
#[test]
fn alignment_and_scores_round_trip_through_json() {
    let evaluation = evaluate("", "A b.").unwrap();
    let json = serde_json::to_value(&evaluation).unwrap();
    assert!(json["scores"]["characters"]["rate"].is_null() && json["scores"].get("tags").is_none());
    assert_eq!(
        serde_json::from_value::<hier_align::Scores>(json["scores"].clone()).unwrap(),
        evaluation.scores
    );
    assert_eq!(
        serde_json::from_value::<hier_align::Alignment>(json["alignment"].clone()).unwrap(),
        evaluation.alignment
    );
}
