//! Many words in one noisy text. Our times include building the trie of words and the text's index.

use std::collections::{BTreeMap, BTreeSet};

use std::time::Instant;

use anyhow::Result;
use dvhmm::{Corpus, Dvhmm, Objective, Topology};
use edit_core::Levenshtein;
use noisy_data::files;
use noisy_data::noise::corrupt;
use rand::seq::{IndexedRandom, SliceRandom};
use serde_json::json;
use tree_match::{Finder, FinderBuilder, Occurrence, Overlap, Scoring};

use super::external;
use crate::{Case, Run, Runner, Tolerance, Workload, inputs, peers};

pub const CASES: &[Case] = &[
    Case { name: "find/paper-500-words", prepare: || paper(500, 856) },
    Case { name: "find/paper-2500-words", prepare: || paper(2500, 856) },
    Case { name: "find/paper-3500-characters", prepare: || paper(500, 3500) },
    Case { name: "find/edits-1MB", prepare: || Search::shuffled(1).edits() },
    Case { name: "find/model-1MB", prepare: || Search::shuffled(1).against_sassy() },
    Case { name: "find/model-10MB", prepare: scaling },
    Case {
        name: "find/model-100MB",
        prepare: || Ok(Search::shuffled(100).learned()?.with_memory_target(1000)),
    },
    Case { name: "find/one-letter", prepare: one_letter },
];

pub const EXTERNAL: &[Case] = &[
    Case { name: "find/edits-books", prepare: || Search::books()?.edits() },
    Case { name: "find/model-books", prepare: || Search::books()?.against_sassy() },
];

/// The naive search checks the matches in this many bytes at the start of a long text.
const CHECKED_BYTES: usize = 600;

#[derive(Clone)]
pub struct Search {
    pub words: Vec<String>,
    pub text: String,
}

fn noisy(truth: &str) -> String {
    corrupt(&mut inputs::rng(10), truth, 0.05, 26)
}

fn words_of(text: &str, shortest: usize, count: usize) -> Vec<String> {
    let words =
        text.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| word.len() >= shortest);
    let mut words = Vec::from_iter(words.collect::<BTreeSet<_>>());
    words.shuffle(&mut inputs::rng(11));
    words[..count].iter().map(|&word| word.into()).collect()
}

fn corpus() -> Result<Corpus> {
    let lines: Vec<String> = noisy_data::ocr::TRUTH.lines().map(String::from).collect();
    Ok(Corpus::from_pairs(inputs::noisy(&lines, 0.05, 26))?)
}

fn numbers(found: Vec<Occurrence>) -> Vec<f64> {
    found
        .iter()
        .flat_map(|hit| [hit.index as f64, hit.range.start as f64, hit.range.end as f64, hit.cost])
        .collect()
}

impl Search {
    /// 1,000 words of six letters or more, in the prose's words drawn at random.
    pub fn shuffled(megabytes: usize) -> Self {
        let tokens = Vec::from_iter(noisy_data::PROSE.split_whitespace());
        let mut rng = inputs::rng(12);
        let tokens = std::iter::repeat_with(|| tokens.choose(&mut rng)).flatten();
        let truth: String = tokens
            .flat_map(|token| token.chars().chain([' ']))
            .take(megabytes * 1_000_000)
            .collect();
        Self { words: words_of(noisy_data::PROSE, 6, 1000), text: noisy(&truth) }
    }

    /// 1,000 words in real books. Non-ASCII characters are removed, because sassy counts bytes.
    fn books() -> Result<Self> {
        let mut truth = files::read(&external("huck-finn/truth.txt"))?;
        for file in ["old-books/tesseract-train.tsv", "old-books/tesseract-test.tsv"] {
            truth.extend(files::read_pairs(&external(file))?.into_iter().map(|pair| pair.0 + " "));
        }
        let truth: String = truth
            .split_whitespace()
            .flat_map(|word| word.chars().chain([' ']))
            .filter(char::is_ascii)
            .take(1_000_000)
            .collect();
        Ok(Self { words: words_of(&truth, 6, 1000), text: noisy(&truth) })
    }

    /// Times the search, and not the copying of its result for the check.
    fn ours(
        &self,
        options: FinderBuilder,
        scoring: impl Scoring + Sync + 'static,
        answer: fn(Vec<f64>) -> Vec<f64>,
    ) -> Runner {
        let Self { words, text } = self.clone();
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
        let pool = pool.expect("the system can start a thread");
        Runner::self_timed(move || {
            pool.install(|| {
                let start = Instant::now();
                let finder = options.build(&words, &scoring)?;
                let found = finder.find(&text);
                let time = start.elapsed();
                Ok(Run { time, answer: answer(numbers(found)) })
            })
        })
    }

    fn naive(&self, options: FinderBuilder, scoring: &dyn Scoring) -> Result<Vec<f64>> {
        let finder = options.max_growth(8).build(&self.words, scoring)?;
        let mut found = finder.reference_find(&self.text[..CHECKED_BYTES]);
        found.retain(|hit| hit.range.start < CHECKED_BYTES - 60);
        Ok(numbers(found))
    }

    fn size(&self) -> (u64, &'static str) {
        (self.text.len() as u64, "symbols")
    }

    fn sassy(&self) -> Runner {
        peers::native("sassy", json!([self.words, self.text, 2]))
    }

    /// The search that sassy does. It takes white space as it is.
    fn two_edits() -> FinderBuilder {
        Finder::builder().max_cost(2.0).overlap(Overlap::All).join_lines(false)
    }

    fn edits(&self) -> Result<Workload> {
        let expected = self.naive(Self::two_edits(), &Levenshtein)?;
        let mut ours = self.ours(Self::two_edits(), Levenshtein, |answer| answer);
        let ours = Runner::self_timed(move || {
            let mut run = ours.run()?;
            anyhow::ensure!(run.answer.starts_with(&expected), "the naive search disagrees");
            run.answer = ends(run.answer);
            Ok(run)
        });
        let whole =
            self.ours(Self::two_edits(), Levenshtein, ends).run()?.answer.into_iter().enumerate();
        Ok(Workload::new(self.size(), ours, Tolerance::Exact, whole).against(
            "sassy",
            Some(2.0),
            self.sassy(),
        ))
    }

    fn learned(&self) -> Result<Workload> {
        let model = Dvhmm::trainer().train(&corpus()?)?.0;
        let expected = self.naive(Finder::builder(), &model)?.into_iter().enumerate();
        Ok(Workload::new(
            self.size(),
            self.ours(Finder::builder(), model, |answer| answer),
            Tolerance::Exact,
            expected,
        ))
    }

    fn against_sassy(&self) -> Result<Workload> {
        let ends = self.ours(Self::two_edits(), Levenshtein, ends).run()?.answer;
        let check = (Tolerance::Exact, ends.into_iter().enumerate().collect());
        Ok(self.learned()?.against_with_own_oracle(
            "sassy, two edits",
            Some(1.0),
            self.sassy(),
            check,
        ))
    }
}

/// Converts our matches to sassy's answer: the word, the end and the least cost of the matches there.
fn ends(numbers: Vec<f64>) -> Vec<f64> {
    let mut least = BTreeMap::new();
    for &[word, _, end, cost] in numbers.as_chunks().0 {
        let least = least.entry((word as u32, end as u32)).or_insert(cost);
        *least = cost.min(*least);
    }
    least.into_iter().flat_map(|((word, end), cost)| [word.into(), end.into(), cost]).collect()
}

/// The paper's setting, as in the experiment `detection`.
fn paper(words: usize, characters: usize) -> Result<Workload> {
    let search = Search {
        words: words_of(noisy_data::PROSE, 2, words),
        text: noisy(&noisy_data::PROSE[..characters]),
    };
    let mut trainer = Dvhmm::trainer().topology(Topology::dvhmm4()).objective(Objective::Joint);
    let model = trainer.train(&corpus()?)?.0.takasu();
    let options = Finder::builder().threshold(0.01).overlap(Overlap::All).max_growth(4);
    let finder = options.build(&search.words, &model)?;
    let text = search.text.clone();
    let mut naive = Runner::new(move || numbers(finder.reference_find(&text)), |answer| answer);
    let expected = naive.run()?.answer.into_iter().enumerate();
    let workload = Workload::new(
        search.size(),
        search.ours(options, model, |answer| answer),
        Tolerance::Exact,
        expected,
    );
    Ok(workload.against("the naive search", Some(100.0), naive))
}

/// The target is at most 12 times the time of a tenth of the text.
fn scaling() -> Result<Workload> {
    let mut small = Search::shuffled(1).learned()?;
    let first = (Tolerance::Exact, vec![(0, small.run()?.answer[0])]);
    let small = Runner::self_timed(move || small.run());
    Ok(Search::shuffled(10).learned()?.against_with_own_oracle("1 MB", Some(0.0834), small, first))
}

/// The usual words and one that matches everywhere, in a megabyte of one letter.
fn one_letter() -> Result<Workload> {
    let mut search = Search { text: "a".repeat(1_000_000), ..Search::shuffled(0) };
    search.words[0] = "a".repeat(8);
    let ours =
        search.ours(Finder::builder(), Dvhmm::trainer().train(&corpus()?)?.0, |answer| answer);
    let starts = (0..125_000).map(|hit| (4 * hit + 1, 8.0 * hit as f64));
    Ok(Workload::new(search.size(), ours, Tolerance::Exact, starts).with_memory_target(200))
}
