//! Every Rust example of the READMEs, the manual and the API documentation.

#[test]
fn readme() -> Result<(), Box<dyn std::error::Error>> {
    use dvhmm::{Dvhmm, Metric};

    let model = Dvhmm::train([("corn", "com"), ("barn", "bam"), ("run", "run"), ("came", "came")])?;
    assert_eq!(model.dictionary(["bump", "burn"]).nearest("bum").unwrap().index, 1);
    Ok(())
}

#[test]
fn constrained_gt_readme() -> Result<(), Box<dyn std::error::Error>> {
    use constrained_gt::{Constrained, Constraints, CostTable};

    let limits = Constraints::new().insertions(1..);
    let metric = Constrained::builder(&CostTable::default()).constraints(limits).build()?;
    assert_eq!(metric.distance("cat", "cot")?, Some(2.0));
    Ok(())
}

#[test]
fn dvhmm_readme() -> Result<(), Box<dyn std::error::Error>> {
    let model =
        dvhmm::Dvhmm::train([("corn", "com", 20.0), ("cod", "cod", 50.0), ("run", "run", 50.0)])?;
    let commonest = &model.errors()[0];
    assert_eq!((&commonest.from[..], &commonest.to[..]), ("rn", "m"));
    Ok(())
}

#[test]
fn edit_core_readme() -> Result<(), Box<dyn std::error::Error>> {
    use edit_core::{CostTable, Metric};

    assert_eq!(edit_core::levenshtein("kitten", "sitting"), 3);

    let costs = CostTable::builder().cost("m", "rn", 0.5).build()?;
    let best = costs.dictionary(["node", "model"]).nearest("rnodel").unwrap();
    assert_eq!((best.index, best.cost), (1, 0.5));
    Ok(())
}

#[test]
fn hier_align_readme() -> Result<(), Box<dyn std::error::Error>> {
    let scores = hier_align::evaluate("They wait there.", "They wait th re.")?.scores;
    assert_eq!(scores.characters.rate(), Some(1.0 / 16.0));
    assert_eq!(scores.token_changes.splits, 1);
    Ok(())
}

#[test]
fn transducer_em_readme() -> Result<(), Box<dyn std::error::Error>> {
    use transducer_em::{Conditional, Metric};

    let model = Conditional::train([("hello", "he11o"), ("old", "o1d"), ("hand", "hand")])?;
    assert!(model.distance("held", "he1d") < model.distance("head", "he1d"));
    Ok(())
}

#[test]
fn tree_match_readme() -> Result<(), Box<dyn std::error::Error>> {
    use tree_match::{Finder, Levenshtein};

    let finder = Finder::new(["harbour", "lantern"], &Levenshtein)?;
    let found = finder.find("a light in the harbonr");
    assert_eq!((found[0].word, found[0].range.clone()), ("harbour", 15..22));
    Ok(())
}

#[test]
fn docs_constraints() -> Result<(), Box<dyn std::error::Error>> {
    use constrained_gt::{ConfusionMatrix, Constrained, Constraints};

    let metric = Constrained::builder(&ConfusionMatrix::qwerty().costs(1.3)?)
        .transposition_cost(1.0, 4.0)
        .constraints(Constraints::new().insertions(1..=3).transpositions(4..=6))
        .nearest_feasible(true)
        .build()?;
    let lines = ["theharbourmasterkeepsthetidetables", "thebeekeeperopensthehiveatnoon"];
    let best = metric.dictionary(lines).nearest("hrabuorkepestjetabels")?;
    assert_eq!(best.unwrap().index, 0);
    Ok(())
}

#[test]
fn docs_distances() -> Result<(), Box<dyn std::error::Error>> {
    use edit_core::{CostTable, Metric};

    let costs = CostTable::builder()
        .cost("e", "c", 0.25) // e read as c; c as e still costs 1
        .cost("m", "rn", 0.5) // several symbols at once
        .cost("'", "", 0.1) // a deletion
        .osa_transposition(0.75)
        .build()?;
    assert_eq!(costs.distance("modem", "rnodcm"), Some(0.75));
    Ok(())
}

#[test]
fn docs_dvhmm() -> Result<(), Box<dyn std::error::Error>> {
    use dvhmm::{Dvhmm, Metric};

    let pairs =
        [("corn", "com"), ("barn", "bam"), ("turned", "tumed"), ("run", "run"), ("came", "came")];
    let model = Dvhmm::train(&pairs)?;
    assert_eq!(model.dictionary(["bump", "burn"]).nearest("bum").unwrap().index, 1);
    Ok(())
}

#[test]
fn docs_evaluation() -> Result<(), Box<dyn std::error::Error>> {
    let scores = hier_align::evaluate("They wait there.", "They. wait th re.")?.scores;
    assert_eq!((scores.characters.errors, scores.words.errors), (2, 3));
    assert_eq!((scores.sentence_changes.splits, scores.token_changes.splits), (1, 1));
    Ok(())
}

#[test]
fn docs_search() -> Result<(), Box<dyn std::error::Error>> {
    use tree_match::{Finder, Levenshtein};

    let finder = Finder::builder().whole_words(true).build(["harbour"], &Levenshtein)?;
    let found = finder.find("They left the har-\nbonr at dawn.");
    assert_eq!((found[0].range.clone(), found[0].cost), (14..23, 1.0));
    Ok(())
}

#[test]
fn constrained_gt_confusions() -> Result<(), Box<dyn std::error::Error>> {
    use constrained_gt::ConfusionMatrix;
    use constrained_gt::edit_core::{Alphabet, ndarray::array};

    let mut letters = Alphabet::default();
    letters.intern("il1");
    let matrix = array![[0.8, 0.1, 0.05], [0.1, 0.7, 0.15], [0.01, 0.14, 0.8]];
    let confusions = ConfusionMatrix::new(letters, matrix, 0.05)?;
    let costs = confusions.costs(confusions.insertion_weight())?;
    assert_eq!(costs.cost("i", "l"), Some(8.0_f64.ln()));
    Ok(())
}

#[test]
fn constrained_gt_constraints() -> Result<(), Box<dyn std::error::Error>> {
    use constrained_gt::{Constrained, Constraints, CostTable};

    // With no substitution allowed, a changed letter is a deletion and an insertion.
    let limits = Constraints::new().substitutions(0).insertions(..=2);
    let metric =
        Constrained::builder(&CostTable::builder().build()?).constraints(limits).build()?;
    assert_eq!(metric.distance("cat", "cot")?, Some(2.0));
    assert_eq!(metric.distance("cat", "dog")?, None);
    Ok(())
}

#[test]
fn constrained_gt_count_set() -> Result<(), Box<dyn std::error::Error>> {
    use constrained_gt::CountSet;

    assert_eq!("1-3".parse::<CountSet>()?, CountSet::from(1..=3));
    assert_eq!("2-".parse::<CountSet>()?, CountSet::from(2..));
    assert_eq!(CountSet::from([4, 1]).or(5..8).to_string(), "1,4-7");
    Ok(())
}

#[test]
fn constrained_gt_lib() -> Result<(), Box<dyn std::error::Error>> {
    use constrained_gt::{ConfusionMatrix, Constrained, Constraints};

    let metric = Constrained::builder(&ConfusionMatrix::qwerty().costs(1.3)?)
        .transposition_cost(1.0, 4.0)
        .constraints(Constraints::new().insertions(0..=1).transpositions(1..=3))
        .build()?;

    let lines = ["theharbourmasterkeepsthetidetables", "thebeekeeperopensthehiveatnoon"];
    let best = metric.dictionary(lines).nearest("hrabourkepestjetables")?.unwrap();
    assert_eq!(best.index, 0);
    Ok(())
}

#[test]
fn constrained_gt_metric() -> Result<(), Box<dyn std::error::Error>> {
    use constrained_gt::{Constrained, Constraints, CostTable};

    let one_swap = Constraints::new().transpositions(1).insertions(0);
    let metric = Constrained::builder(&CostTable::default())
        .transposition_cost(0.5, 0.25)
        .constraints(one_swap)
        .build()?;
    assert_eq!(metric.distance("develop", "dveelop")?, Some(0.5));
    assert_eq!(metric.distance("develop", "dbrelop")?, Some(1.0)); // swapped, then both misread
    assert_eq!(metric.distance("develop", "developed")?, None);
    assert_eq!(
        metric.why_infeasible("develop", "developed")?.unwrap().to_string(),
        "insertions are limited to 0, but these lengths need 2-9"
    );
    Ok(())
}

#[test]
fn constrained_gt_noise() -> Result<(), Box<dyn std::error::Error>> {
    use constrained_gt::{ConfusionMatrix, Noise};

    let mut noise = Noise::new(&ConfusionMatrix::qwerty(), 7).lost(0.3, 2.0)?;
    let noisy = noise.sample("theharbourmasterkeepsthetidetables");
    assert_eq!(noisy.observed.len(), 34 + noisy.insertions - noisy.deletions);
    Ok(())
}

#[test]
fn dvhmm_lib() -> Result<(), Box<dyn std::error::Error>> {
    use dvhmm::{Dvhmm, Metric};

    let pairs =
        [("corn", "com"), ("barn", "bam"), ("turned", "tumed"), ("run", "run"), ("came", "came")];
    let model = Dvhmm::train(&pairs)?;

    let error = &model.errors()[0];
    assert_eq!((&error.from[..], &error.to[..]), ("rn", "m"));

    // Levenshtein would choose "bump", one edit away.
    let words = ["bump", "burn"];
    assert_eq!(model.dictionary(&words).nearest("bum").unwrap().index, 1);
    Ok(())
}

#[test]
fn dvhmm_model() -> Result<(), Box<dyn std::error::Error>> {
    use dvhmm::Dvhmm;

    let model = Dvhmm::train([("the", "tho"), ("then", "then")])?;
    let dictionary = model.dictionary_with_frequencies([("tho", 1.0), ("the", 5000.0)])?;
    assert_eq!(dictionary.nearest("tho").unwrap().index, 1);
    Ok(())
}

#[test]
fn dvhmm_sample() -> Result<(), Box<dyn std::error::Error>> {
    let model = dvhmm::Dvhmm::train([("corn", "com", 50.0), ("cod", "cod", 50.0)])?;
    assert_eq!(model.sampler(7).sample("corn").unwrap(), "com");
    Ok(())
}

#[test]
fn dvhmm_topology() -> Result<(), Box<dyn std::error::Error>> {
    use dvhmm::{State, Topology};

    // The paper's DVHMM6 with `m → iii` added, and with no insertion straight after a deletion.
    let shapes = [(1, 1), (1, 0), (0, 1), (1, 2), (2, 1), (1, 3)];
    let topology = Topology::new(shapes.map(|(i, j)| State::new(i, j)))?
        .with_transitions(|from, to| (from, to) != (Some(1), Some(2)))?;
    Ok(())
}

#[test]
fn dvhmm_train_counts() -> Result<(), Box<dyn std::error::Error>> {
    use dvhmm::{Corpus, DEFAULT_SMOOTHING, Dvhmm};

    let model = Dvhmm::train([("corn", "com"), ("old", "old")])?;
    let (mut counts, _) = model.expected_counts(&Corpus::from_pairs([("barn", "bam")])?)?;
    let (more, _) = model.expected_counts(&Corpus::from_pairs([("fern", "fem")])?)?;
    counts.add(&more)?;
    let better = model.reestimated(&counts, DEFAULT_SMOOTHING)?;
    Ok(())
}

#[test]
fn dvhmm_train_trainer() -> Result<(), Box<dyn std::error::Error>> {
    use dvhmm::{Corpus, Dvhmm, Metric, Objective, Topology};

    // The paper's DVHMM6, trained and scored as in the paper.
    let corpus = Corpus::from_pairs([("corn", "com", 5.0), ("corn", "corn", 20.0)])?;
    let mut trainer = Dvhmm::trainer().topology(Topology::dvhmm6()).objective(Objective::Joint);
    let (model, report) = trainer.train(&corpus)?;
    assert!(report.skipped.is_empty());
    assert!(model.takasu().distance("corn", "com") < model.takasu().distance("corn", "cor"));
    Ok(())
}

#[test]
fn edit_core_alphabet() -> Result<(), Box<dyn std::error::Error>> {
    use edit_core::{Alphabet, Unit};

    let mut words = Alphabet::new(Unit::Word);
    assert_eq!(words.intern("to be or not to be"), [0, 1, 2, 3, 0, 1]);
    assert_eq!(words.get("not"), Some(3));
    assert_eq!(words.symbol(1), Some("be"));
    Ok(())
}

#[test]
fn edit_core_classic_functions_1() -> Result<(), Box<dyn std::error::Error>> {
    assert_eq!(edit_core::levenshtein("kitten", "sitting"), 3);
    assert_eq!(edit_core::levenshtein(["a", "cat"], ["a", "fat", "cat"]), 1);
    Ok(())
}

#[test]
fn edit_core_classic_functions_2() -> Result<(), Box<dyn std::error::Error>> {
    assert_eq!(edit_core::osa("their", "thier"), 1);
    Ok(())
}

#[test]
fn edit_core_classic_functions_3() -> Result<(), Box<dyn std::error::Error>> {
    assert_eq!(edit_core::damerau("ca", "abc"), 2);
    Ok(())
}

#[test]
fn edit_core_classic_functions_4() -> Result<(), Box<dyn std::error::Error>> {
    assert_eq!(edit_core::indel("kitten", "sitting"), 5);
    Ok(())
}

#[test]
fn edit_core_classic_functions_5() -> Result<(), Box<dyn std::error::Error>> {
    assert_eq!(edit_core::lcs("kitten", "sitting"), 4);
    Ok(())
}

#[test]
fn edit_core_classic_functions_6() -> Result<(), Box<dyn std::error::Error>> {
    assert_eq!(edit_core::hamming("karolin", "kathrin"), Some(3));
    Ok(())
}

#[test]
fn edit_core_classic_metric_1() -> Result<(), Box<dyn std::error::Error>> {
    use edit_core::{Damerau, Levenshtein, Metric, Osa, Unit};

    assert_eq!(Levenshtein.distance_within("kitten", "sitting", 2.0), None);
    assert_eq!(Osa.distance("ca", "abc"), Some(3.0));
    assert_eq!(Damerau.distance("ca", "abc"), Some(2.0));
    assert_eq!(Levenshtein.by(Unit::Word).distance("to be or not", "to he or"), Some(2.0));
    Ok(())
}

#[test]
fn edit_core_classic_metric_2() -> Result<(), Box<dyn std::error::Error>> {
    assert_eq!(edit_core::Levenshtein.similarity("Smith", "Smyth"), 0.8);
    Ok(())
}

#[test]
fn edit_core_classic_scaled() -> Result<(), Box<dyn std::error::Error>> {
    use edit_core::{Levenshtein, Metric, Scaled};

    let names = ["Smith", "Smyth", "Schmidt"];
    let found = Levenshtein.scaled().dictionary(names).within("Smith", Scaled::cutoff(0.8));
    assert_eq!(found.iter().map(|hit| hit.cost).collect::<Vec<_>>(), [0.0, 0.2]);
    Ok(())
}

#[test]
fn edit_core_dictionary_1() -> Result<(), Box<dyn std::error::Error>> {
    use edit_core::{Levenshtein, Metric};

    let words = ["modern", "modem", "madder"];
    let dictionary = Levenshtein.dictionary(words);
    let best = dictionary.best("modetn", 2);
    assert_eq!((words[best[0].index], best[0].cost), ("modern", 1.0));
    assert_eq!((words[best[1].index], best[1].cost), ("modem", 2.0));
    Ok(())
}

#[test]
fn edit_core_dictionary_2() -> Result<(), Box<dyn std::error::Error>> {
    use edit_core::{Levenshtein, Metric};

    // A cast saturates, so 255 stands for that or more.
    let counts = Levenshtein.dictionary(["cat", "dog"]).matrix_with(["cot"], |cost| cost as u8);
    assert_eq!(counts.column(0).to_vec(), [1, 2]);
    Ok(())
}

#[test]
fn edit_core_find() -> Result<(), Box<dyn std::error::Error>> {
    use edit_core::{Find, Levenshtein};

    let text = "the naïve rnodern reader";
    let found = Levenshtein.find("modern", text).unwrap();
    assert_eq!((&text[found.range], found.cost), ("nodern", 1.0));
    Ok(())
}

#[test]
fn edit_core_lib_1() -> Result<(), Box<dyn std::error::Error>> {
    assert_eq!(edit_core::levenshtein("kitten", "sitting"), 3);
    Ok(())
}

#[test]
fn edit_core_lib_2() -> Result<(), Box<dyn std::error::Error>> {
    use edit_core::{CostTable, Find, Metric};

    let costs = CostTable::builder().cost("l", "1", 0.25).cost("m", "rn", 0.5).build()?;
    assert_eq!(costs.distance("model", "rnode1"), Some(0.75));

    let words = ["node", "model", "nodes"];
    let best = costs.dictionary(words).nearest("rnode1").unwrap();
    assert_eq!(words[best.index], "model");

    assert_eq!(costs.find("model", "a new rnode1 army").unwrap().range, 6..12);
    Ok(())
}

#[test]
fn edit_core_script() -> Result<(), Box<dyn std::error::Error>> {
    use edit_core::{Levenshtein, Metric};

    let (truth, observed) = ("naïve", "nave");
    let script = Levenshtein.align(truth, observed).unwrap();
    let errors: Vec<_> = script.errors().map(|edit| &truth[edit.truth.clone()]).collect();
    assert_eq!(errors, ["ï"]);
    Ok(())
}

#[test]
fn edit_core_weighted_builder() -> Result<(), Box<dyn std::error::Error>> {
    use edit_core::{CostTable, Metric};

    let builder = CostTable::builder().cost("I", "l", 0.25).cost("l", "1", 0.25);
    assert_eq!(builder.build()?.distance("I", "1"), Some(1.0));
    assert_eq!(builder.closed(true).build()?.distance("I", "1"), Some(0.5));
    Ok(())
}

#[test]
fn edit_core_weighted_normalized() -> Result<(), Box<dyn std::error::Error>> {
    use edit_core::{CostTable, Metric};

    let costs = CostTable::builder().insertion(2.0).deletion(2.0).substitution(3.0).build()?;
    assert_eq!(costs.distance("abbb", "aaab"), Some(6.0)); // in 4 edits
    assert_eq!(costs.normalized().distance("abbb", "aaab"), Some(8.0 / 6.0));
    Ok(())
}

#[test]
fn edit_core_weighted_table() -> Result<(), Box<dyn std::error::Error>> {
    use edit_core::{CostTable, Metric};

    let costs = CostTable::builder()
        .cost("e", "c", 0.25) // e read as c, but not c as e
        .cost("'", "", 0.5) // a lost apostrophe
        .cost("m", "rn", 0.5)
        .build()?;
    assert_eq!(costs.distance("modem", "rnodern"), Some(1.0));
    assert_eq!(costs.distance("he's", "hcs"), Some(0.75));
    assert_eq!(costs.distance("hcs", "he's"), Some(2.0));
    Ok(())
}

#[test]
fn hier_align_align_aligner() -> Result<(), Box<dyn std::error::Error>> {
    use hier_align::{Aligner, Document, Shape};

    let [truth, observed] = ["the crowds there", "the crowds th re"].map(Document::from_text);
    let alignment = Aligner::new().align(&truth, &observed)?;
    let last = alignment.tokens().last().unwrap();
    assert_eq!((last.shape, last.observed.clone(), last.cost), (Shape::Split, 2..4, 1.0));
    Ok(())
}

#[test]
fn hier_align_document() -> Result<(), Box<dyn std::error::Error>> {
    use hier_align::Document;

    let document = Document::from_text("Dr. Lee can't come. Why?");
    let first: Vec<&str> = document.sentence(0).iter().map(|token| &token.text[..]).collect();
    assert_eq!(first, ["Dr.", "Lee", "ca", "n't", "come", "."]);

    let tagged = Document::from_tokens([[("Look", "VB"), ("!", ".")]])?;
    assert_eq!(tagged.text(), "Look !");
    Ok(())
}

#[test]
fn hier_align_evaluator() -> Result<(), Box<dyn std::error::Error>> {
    use hier_align::{Evaluator, Normalization};

    let evaluator = Evaluator::new().normalization(Normalization::new().ignore_case(true));
    let scores = evaluator.compare("Hello, world", "hello word").scores;
    assert_eq!((scores.characters.errors, scores.words.errors), (2, 2));
    Ok(())
}

#[test]
fn hier_align_lib() -> Result<(), Box<dyn std::error::Error>> {
    let truth = "Look at the crowds there. They wait.";
    let observed = "Look at the. crowds th re. They wait.";
    let evaluation = hier_align::evaluate(truth, observed)?;

    let scores = &evaluation.scores;
    assert_eq!((scores.characters.errors, scores.characters.truth), (2, 36));
    assert_eq!(scores.words.rate(), Some(3.0 / 7.0));
    assert_eq!((scores.sentence_changes.splits, scores.token_changes.splits), (1, 1));
    assert_eq!(scores.sentences.precision(), Some(2.0 / 3.0));
    Ok(())
}

#[test]
fn hier_align_score_pairs() -> Result<(), Box<dyn std::error::Error>> {
    let truth = "the tide allows a ship to float";
    let observed = "the tidc allows 12 A HISTORY OF HARBOURS a ship to f1oat";
    let comparison = hier_align::Evaluator::new().compare(truth, observed);
    let cut = comparison.pairs();
    assert_eq!(cut.pairs.last(), Some(&("a ship to float", "a ship to f1oat")));
    assert!(cut.left_out[0].1.contains("HISTORY"));
    Ok(())
}

#[test]
fn hier_align_score_summary() -> Result<(), Box<dyn std::error::Error>> {
    use hier_align::{Summary, evaluate};

    let pages = [evaluate("ab", "xb")?.scores, evaluate("abcdefgh", "abcdefgh")?.scores];
    let cer = Summary::new(pages).estimate(|scores| scores.characters.rate());
    assert_eq!((cer.pooled, cer.mean), (Some(0.1), Some(0.25)));
    Ok(())
}

#[test]
fn hier_align_text_normalize() -> Result<(), Box<dyn std::error::Error>> {
    let loose = hier_align::Normalization::new()
        .equivalent("ſ", "s")
        .ignore_case(true)
        .ignore_punctuation(true);
    assert_eq!(loose.apply(" Miſs  Lee - here!\n"), "miss lee here");
    Ok(())
}

#[test]
fn noisy_io_lib() -> Result<(), Box<dyn std::error::Error>> {
    use noisy_io::{DocumentOptions, Input, Layout};

    let table = Input::from_bytes("pairs.csv", "Page;OCR;Truth\r\n1;rnodern;modern\r\n");
    let pairs = table.pairs(&Layout::new())?.rows;
    assert_eq!((&pairs[0].truth[..], &pairs[0].observed[..]), ("modern", "rnodern"));

    let alto =
        r#"<alto><TextLine><String CONTENT="Call"/><String CONTENT="me"/></TextLine></alto>"#;
    assert_eq!(
        Input::from_bytes("page.xml", alto).document(&DocumentOptions::new())?.text(),
        "Call me"
    );
    Ok(())
}

#[test]
fn transducer_em_classify() -> Result<(), Box<dyn std::error::Error>> {
    use transducer_em::edit_core::Levenshtein;
    use transducer_em::{Classifier, Vote};

    let examples = [("0011", "up"), ("0111", "up"), ("7766", "down")];
    let classifier = Classifier::new(Levenshtein, examples);
    assert_eq!(classifier.classify("776"), Some(&"down"));
    assert_eq!(classifier.vote(Vote::Majority(3)).classify("776"), Some(&"up"));
    Ok(())
}

#[test]
fn transducer_em_corpus() -> Result<(), Box<dyn std::error::Error>> {
    use transducer_em::{Corpus, Unit};

    let mut corpus = Corpus::new(Unit::Word);
    corpus.push(("their house", "there house"))?;
    corpus.push(("to be", "two be", 3.0))?; // counts three times
    assert_eq!((corpus.len(), corpus.alphabet().len()), (2, 6));
    Ok(())
}

#[test]
fn transducer_em_counts() -> Result<(), Box<dyn std::error::Error>> {
    use transducer_em::{Conditional, Corpus};

    let model = Conditional::train([("old", "o1d")])?;
    let (mut counts, _) = model.expected_counts(&Corpus::from_pairs([("lid", "1id")])?)?;
    let (more, _) = model.expected_counts(&Corpus::from_pairs([("all", "a11")])?)?;
    counts.add(&more)?;
    assert_eq!(counts.weight(), 2.0);
    assert!(counts.get("l", "1") > 2.5);
    let better = Conditional::from_counts(&counts, transducer_em::DEFAULT_SMOOTHING)?;
    Ok(())
}

#[test]
fn transducer_em_lib() -> Result<(), Box<dyn std::error::Error>> {
    use transducer_em::{Conditional, Metric};

    let pairs = [("hello", "he11o"), ("old", "o1d"), ("hand", "hand"), ("lend", "1end")];
    let model = Conditional::train(&pairs)?;

    // Both words are one edit away, but this reader turns l into 1.
    let words = ["head", "held"];
    let best = model.dictionary(&words).nearest("he1d").unwrap();
    assert_eq!(words[best.index], "held");
    Ok(())
}

#[test]
fn transducer_em_pairing() -> Result<(), Box<dyn std::error::Error>> {
    use transducer_em::edit_core::Levenshtein;
    use transducer_em::{Classifier, Conditional, Pairing};

    let examples = [("0011", 'a'), ("00111", 'a'), ("0012", 'a'), ("7766", 'b'), ("766", 'b')];
    let pairing = Pairing::new().neighbours(2).rounds(2);
    let (model, _) = Conditional::trainer().train_on_classes(examples, Levenshtein, pairing)?;
    assert_eq!(Classifier::new(&model, examples).classify("776"), Some(&'b'));
    Ok(())
}

#[test]
fn transducer_em_sample() -> Result<(), Box<dyn std::error::Error>> {
    use transducer_em::{Conditional, Unit};

    let operations = [("l", "1", 0.5), ("l", "l", 0.5), ("o", "0", 1.0)];
    let model = Conditional::from_operations(Unit::Char, 1.0, operations)?;
    let noisy = model.sampler(7).sample("lo").unwrap();
    assert!(noisy == "10" || noisy == "l0");
    Ok(())
}

#[test]
fn transducer_em_store() -> Result<(), Box<dyn std::error::Error>> {
    use transducer_em::Conditional;

    let model = Conditional::train([("old", "o1d")])?;
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("ocr.model");
    model.save(&path)?;
    assert_eq!(Conditional::load(&path)?, model);
    Ok(())
}

#[test]
fn transducer_em_trainer() -> Result<(), Box<dyn std::error::Error>> {
    use std::ops::ControlFlow;
    use transducer_em::{Conditional, Corpus, Stop};

    let corpus = Corpus::from_pairs([("colour", "color", 5.0), ("grey", "gray", 2.0)])?;
    let (model, report) = Conditional::trainer()
        .smoothing(0.0) // the paper's estimate
        .on_pass(|pass| {
            eprintln!("pass {}: {}", pass.number, pass.log_likelihood);
            ControlFlow::Continue(())
        })
        .train(&corpus)?;
    assert_eq!(report.stop, Stop::Converged);
    assert!(model.operation("e", "a") > 0.99);
    Ok(())
}

#[test]
fn tree_match_bag() -> Result<(), Box<dyn std::error::Error>> {
    let finder = tree_match::Finder::new(["harbour", "anchor"], &tree_match::Levenshtein)?;
    let bag = finder.bag("one harbour, then another harbonr").terms();
    assert_eq!((bag.len(), bag[0].word, bag[0].count), (1, "harbour", 2));
    assert_eq!(bag[0].score, 1.0 + (-1.0_f64).exp());
    Ok(())
}

#[test]
fn tree_match_builder() -> Result<(), Box<dyn std::error::Error>> {
    use tree_match::{Finder, Osa};

    let options = Finder::builder().max_cost(1.0).whole_words(true).ignore_case(true);
    let finder = options.build(["form"], &Osa)?;
    let found = finder.find("From the platform");
    assert_eq!((found.len(), found[0].range.clone()), (1, 0..4));
    Ok(())
}

#[test]
fn tree_match_index() -> Result<(), Box<dyn std::error::Error>> {
    use tree_match::{CostTable, Finder};

    let costs = CostTable::builder().cost("m", "rn", 0.5).build()?;
    let (ships, ports) = (Finder::new(["steamer"], &costs)?, Finder::new(["Bremen"], &costs)?);
    let index = ships.index("a stearner from Brernen")?;
    assert_eq!(ships.find_in(&index)?[0].text, "stearner");
    assert_eq!(ports.find_in(&index)?[0].text, "Brernen");
    Ok(())
}

#[test]
fn tree_match_lib_1() -> Result<(), Box<dyn std::error::Error>> {
    use tree_match::{Finder, Levenshtein};

    let finder = Finder::new(["harbour", "pilot boat"], &Levenshtein)?;
    let found = finder.find("The pi1ot boat left the har-\nbonr at dawn.");
    let texts: Vec<_> = found.iter().map(|hit| (hit.word, &hit.text[..], hit.cost)).collect();
    assert_eq!(texts, [("pilot boat", "pi1ot boat", 1.0), ("harbour", "har-\nbonr", 1.0)]);
    Ok(())
}

#[test]
fn tree_match_lib_2() -> Result<(), Box<dyn std::error::Error>> {
    use tree_match::{Dvhmm, Finder};

    let model =
        Dvhmm::train([("corn", "com", 20.0), ("turn", "turn", 50.0), ("bad", "bad", 50.0)])?;
    let finder = Finder::builder().whole_words(true).build(["barn"], &model)?;
    let found = finder.find("they burn the old bam");
    assert_eq!(found.iter().map(|hit| &hit.text).collect::<Vec<_>>(), ["bam"]);
    Ok(())
}

#[test]
fn tree_match_stream() -> Result<(), Box<dyn std::error::Error>> {
    let finder = tree_match::Finder::new(["harbour"], &tree_match::Levenshtein)?;
    let mut stream = finder.stream();
    let mut found = Vec::new();
    for piece in ["the har", "bonr wall"] {
        found.extend(stream.push(piece));
    }
    found.extend(stream.finish());
    assert_eq!(found[0].range, 4..11);
    Ok(())
}
