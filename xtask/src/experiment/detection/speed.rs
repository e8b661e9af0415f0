//! Time and memory of the tree search and the naive search (Takasu's Figures 6 to 9 and Table 1).

use std::collections::BTreeSet;
use std::time::Instant;

use anyhow::{Result, ensure};
use dvhmm::{Corpus, Dvhmm, Objective, Scorer, Topology};
use noisy_data::noise::corrupt;
use rand::seq::SliceRandom;
use tree_match::{Finder, Overlap};

use crate::data;
use crate::experiment::options::Options;
use crate::experiment::progress::Progress;
use crate::report::{Agreement, Finding, Headline, Plot, Report, Series, Table};

const METHODS: [&str; 4] = ["Naive", "Unpruned trees", "Pruned, DVHMM4", "Pruned, DVHMM6"];
const NAIVE: usize = 0;
const UNPRUNED: usize = 1;
const PRUNED: usize = 2;

/// The paper's trees are about this many times as fast as its naive search.
const PAPER_SPEEDUP: f64 = 6.0;

/// The settings of one timed search.
#[derive(Clone, Copy)]
struct Settings {
    words: usize,
    characters: usize,
    threshold: f64,
    /// The probability of an error at each character.
    noise: f64,
}

/// Each figure varies one of these settings.
const BASE_SETTINGS: Settings =
    Settings { words: 500, characters: 856, threshold: 0.01, noise: 0.05 };

/// The clean text from which the models' training pairs and the searches are made.
struct Workload<'a> {
    options: &'a Options,
    training_sentences: Vec<String>,
    /// The text to search, which does not overlap the training sentences.
    text: String,
    /// The distinct words of all the text, in random order.
    words: Vec<String>,
}

struct Measurement {
    /// The time of each of [`METHODS`].
    milliseconds: [f64; 4],
    /// The cells that the naive search computes for each one of the unpruned trees.
    compression: f64,
    /// The cells and the kilobytes that the search with DVHMM4 holds.
    memory: [f64; 2],
    /// Whether the pruned and the unpruned trees found the same matches as the naive search.
    agrees_with_naive: bool,
}

impl<'a> Workload<'a> {
    fn new(options: &'a Options, mut articles: Vec<String>) -> Self {
        articles.shuffle(&mut options.rng(0));
        for text in &mut articles {
            *text = text.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase() + " ";
        }
        let words = articles.iter().flat_map(|text| text.split(|c: char| !c.is_alphabetic()));
        let words: BTreeSet<&str> = words.filter(|word| word.len() > 1).collect();
        let mut words: Vec<String> = words.into_iter().map(String::from).collect();
        words.shuffle(&mut options.rng(1));
        let (training, searched) = articles.split_at(1000.min(articles.len() * 2 / 3));
        let training_sentences =
            training.iter().flat_map(|text| text.split_inclusive(". ")).map(String::from).collect();
        Self { options, training_sentences, text: searched.concat(), words }
    }

    /// Trains DVHMM4 and DVHMM6 on sentences with errors at the rate `noise`.
    fn train_models(&self, noise: f64) -> Result<[Scorer; 2]> {
        let mut rng = self.options.rng(2);
        let corpus = Corpus::from_pairs(
            self.training_sentences
                .iter()
                .map(|truth| (truth, corrupt(&mut rng, truth, noise, 26))),
        )?;
        let train = |topology| {
            Dvhmm::trainer().topology(topology).objective(Objective::Joint).train(&corpus)
        };
        Ok([train(Topology::dvhmm4())?.0.takasu(), train(Topology::dvhmm6())?.0.takasu()])
    }

    fn measure(&self, search: Settings, models: &[Scorer; 2]) -> Result<Measurement> {
        ensure!(
            self.words.len() >= search.words,
            "the search needs {} distinct words, but the text has {}",
            search.words,
            self.words.len()
        );
        let truth: String = self.text.chars().take(search.characters).collect();
        let text = corrupt(&mut self.options.rng(3), &truth, search.noise, 26);
        let builder =
            Finder::builder().threshold(search.threshold).overlap(Overlap::All).max_growth(4);
        let build = |model| builder.build(&self.words[..search.words], model);
        let finder = build(&models[0])?;
        let (naive_time, naive_matches) = timed(|| finder.reference_find(&text))?;
        let (unpruned_time, unpruned_matches) = timed(|| finder.find_without_pruning(&text))?;
        let best_time = |model| -> Result<f64> {
            let mut best = f64::INFINITY;
            for _ in 0..5 {
                let (time, _) = timed(|| build(model).map(|finder| finder.find(&text).len()))?;
                best = best.min(time);
            }
            Ok(best)
        };
        let (cells, bytes) = finder.footprint(&text).unwrap_or_default();
        Ok(Measurement {
            milliseconds: [
                naive_time,
                unpruned_time,
                best_time(&models[0])?,
                best_time(&models[1])?,
            ],
            compression: finder.compression_by_trees(&text),
            memory: [cells as f64, bytes as f64 / 1000.0],
            agrees_with_naive: finder.find(&text) == naive_matches
                && unpruned_matches == naive_matches,
        })
    }
}

/// Runs `work` on one thread, and returns its time in milliseconds with its result.
fn timed<T: Send>(work: impl FnOnce() -> T + Send) -> Result<(f64, T)> {
    Ok(rayon::ThreadPoolBuilder::new().num_threads(1).build()?.install(|| {
        let start = Instant::now();
        let result = work();
        (1e3 * start.elapsed().as_secs_f64(), result)
    }))
}

/// Adds a plot and a table for each of the paper's figures to `report`.
pub fn add_to_report(options: &Options, report: &mut Report) -> Result<()> {
    let (articles, source) = match options.full {
        true => (data::reuters()?, data::REUTERS_SOURCE),
        false => {
            (noisy_data::PROSE.split("\n\n").map(String::from).collect(), noisy_data::PROSE_SOURCE)
        }
    };
    report.data.push(source.into());
    let workload = Workload::new(options, articles);
    let words: &[f64] = if options.full {
        &[500.0, 1000.0, 2000.0, 3000.0, 4000.0, 5000.0]
    } else {
        &[500.0, 1000.0, 1500.0, 2000.0, 2500.0]
    };
    type SettingsFor = fn(f64) -> Settings;
    let figures: [(&str, &[f64], SettingsFor); 4] = [
        ("Words", words, |x| Settings { words: x as usize, ..BASE_SETTINGS }),
        ("Characters", &[856.0, 1500.0, 2200.0, 2800.0, 3500.0], |x| Settings {
            characters: x as usize,
            ..BASE_SETTINGS
        }),
        ("Threshold", &[0.0001, 0.001, 0.01, 0.1, 0.5], |threshold| Settings {
            threshold,
            ..BASE_SETTINGS
        }),
        ("Noise, percent", &[1.0, 5.0, 10.0, 20.0, 30.0], |x| Settings {
            noise: x / 100.0,
            ..BASE_SETTINGS
        }),
    ];
    let progress = Progress::new("detection", figures.iter().map(|figure| figure.1.len()).sum());
    let base_models = workload.train_models(BASE_SETTINGS.noise)?;
    let mut all_measurements = Vec::new();
    for (number, (x, values, settings_for)) in (6..).zip(figures) {
        let mut measurements = Vec::new();
        for search in values.iter().copied().map(settings_for) {
            let models = if search.noise == BASE_SETTINGS.noise {
                base_models.clone()
            } else {
                workload.train_models(search.noise)?
            };
            measurements.push(workload.measure(search, &models)?);
            progress.advance(1, x.to_lowercase());
        }
        let points = || values.iter().copied().zip(&measurements);
        let curve = |(method, name)| {
            Series::of_points(name, points().map(|(x, point)| (x, point.milliseconds[method])))
        };
        let title = format!("Figure {number}: time");
        let series = METHODS.into_iter().enumerate().map(curve).collect();
        report.plots.push(Plot {
            title,
            x,
            y: "Milliseconds",
            series,
            logarithmic: [x == "Threshold", true],
        });

        let title = format!(
            "Figure {number} and Table 1: milliseconds, and the memory of the pruned DVHMM4"
        );
        let mut table = Table::new(
            title,
            [x].into_iter().chain(METHODS).chain(["Compression", "Cells", "Kilobytes"]),
        );
        for (x, point) in points() {
            table.push(&*x.to_string(), 1, point.milliseconds);
            table.extend_row(1, [point.compression]);
            table.extend_row(0, point.memory);
        }
        report.tables.push(table);
        all_measurements.extend(measurements);
    }
    add_claims(&all_measurements, report);
    Ok(())
}

/// Adds the headline and the findings. No finding depends on a time.
fn add_claims(measurements: &[Measurement], report: &mut Report) {
    let total_time =
        |method: usize| measurements.iter().map(|point| point.milliseconds[method]).sum::<f64>();
    let [unpruned, pruned] =
        [UNPRUNED, PRUNED].map(|method| total_time(NAIVE) / total_time(method));
    let compressions = || measurements.iter().map(|point| point.compression);
    let (least, greatest) =
        (compressions().fold(f64::MAX, f64::min), compressions().fold(f64::MIN, f64::max));
    let same = measurements.iter().filter(|point| point.agrees_with_naive).count();
    let findings = [
        Finding {
            claim: "The trees, pruned or not, give exactly the matches of the naive search.".into(),
            paper: "They do, in 9 to 24 MB.".into(),
            measured: format!("in {same} of {} searches", measurements.len()),
            holds: same == measurements.len(),
        },
        Finding {
            claim: "With no pruning, the trees compute fewer cells than the naive search.".into(),
            paper: "About a sixth as many, which it infers from the times.".into(),
            measured: format!("{least:.1} to {greatest:.1} times fewer"),
            holds: least > 1.0,
        },
    ];
    let reaches_the_papers_ratio = greatest >= PAPER_SPEEDUP;
    report.headline = Some(Headline {
        source: "Takasu: multi-word matching",
        paper: "A word trie and a suffix tree find the matches of the naive search about 6 times as \
                fast.",
        measured: format!(
            "The same matches, {unpruned:.1} times as fast over all the searches. With our pruning, \
             {pruned:.0} times."
        ),
        agreement: Agreement::of(
            findings.iter().map(|finding| finding.holds).chain([reaches_the_papers_ratio]),
        ),
        differences: format!(
            "The trees alone save a factor of {least:.1} to {greatest:.1} in cells. The paper infers \
             its factor from times, and says too little of its naive search to explain the rest."
        ),
    });
    report.findings.extend(findings);
}
