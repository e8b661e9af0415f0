//! The comparison of several systems that recognised the same pages or utterances.

use std::cmp::{Ordering, Reverse};
use std::collections::HashMap;

use hier_align::{Difference, ErrorRate};
use noisy_io::diagnostic::{Diagnostic, Kind, Setting};
use serde::Serialize;
use serde_json::{Value, json};

use super::figure::Figure;
use super::groups::{GroupScores, totals_by_group};
use super::page::PageReport;
use super::pooled::PooledScores;
use super::system::{System, check_same_truth, keep_common_pages, shared_speakers_warning};
use super::text_pair::PageKind;
use crate::error::{Error, Result};

/// A difference is called significant if its p-value is below this.
const SIGNIFICANCE_LEVEL: f64 = 0.05;

/// With fewer pages than this, the bootstrap underestimates the variance badly.
const MIN_RELIABLE_PAGES: usize = 20;

/// The number of pages that are listed for each pair of systems.
const MAX_LARGEST_DIFFERENCES: usize = 10;

/// The figures that are compared.
const FIGURES: [Figure; 2] = [Figure::Cer, Figure::Wer];

/// One figure of system `a` minus that of system `b`.
#[derive(Clone, Debug, Serialize)]
pub struct RateDifference {
    /// The name of the first system.
    pub a: String,
    /// The name of the second system.
    pub b: String,
    /// The character or the word error rate.
    pub figure: Figure,
    /// The indices of the two systems.
    #[serde(skip)]
    pub pair: [usize; 2],
    /// The figure of `a`, and that of `b`.
    #[serde(skip)]
    pub rates: [Option<f64>; 2],
    /// The difference, its interval and its p-value.
    #[serde(flatten)]
    pub test: Difference,
}

impl RateDifference {
    /// Returns whether the difference is significant at the 5% level, or `None` if it could not be tested.
    pub fn is_significant(&self) -> Option<bool> {
        self.test.p.map(|p| p < SIGNIFICANCE_LEVEL)
    }
}

/// The scores of several systems on the pages that all of them have, and their differences.
#[derive(Debug)]
pub struct SystemComparison {
    /// The systems. All have the same pages in the same order.
    pub systems: Vec<System>,
    /// The pooled scores of each system.
    pub pooled: Vec<PooledScores>,
    /// The differences of each pair of systems, in each figure that is defined.
    pub differences: Vec<RateDifference>,
    /// The totals of each system in each group, if the pages are grouped.
    pub groups: Vec<Vec<GroupScores>>,
    /// Whether pages or utterances are compared.
    pub kind: PageKind,
    /// Warnings for the user.
    pub warnings: Vec<Diagnostic>,
}

impl SystemComparison {
    /// Compares each pair of `systems`. If `group_of` maps the name of each page to its group, whole groups are
    /// resampled (the block bootstrap).
    ///
    /// # Errors
    ///
    /// Fails if there are fewer than two systems, if they have no page in common, or if their truths differ.
    pub fn new(
        mut systems: Vec<System>,
        kind: PageKind,
        group_of: Option<&HashMap<String, String>>,
    ) -> Result<Self> {
        if systems.len() < 2 {
            return Err(Error::Options("give at least two systems to compare".into()));
        }
        let mut warnings = Vec::from_iter(keep_common_pages(&mut systems));
        systems[1..].iter().try_for_each(|system| check_same_truth(&systems[0], system))?;
        let mut groups = Vec::new();
        if let Some(group_of) = group_of {
            let label = |name: &String| group_of.get(name).map_or("", String::as_str);
            groups.extend(systems.iter().map(|system| {
                totals_by_group(
                    system.pages.iter().map(|page| (label(&page.page.name), &page.page)),
                )
            }));
        } else if kind == PageKind::Utterances {
            warnings.extend(shared_speakers_warning(&systems[0].pages));
        }
        let pool =
            |system: &System| PooledScores::new(system.pages.iter().map(|page| &page.page), kind);
        let pooled = systems.iter().map(pool).collect();
        let mut comparison =
            Self { systems, pooled, differences: Vec::new(), groups, kind, warnings };
        comparison.warnings.extend(comparison.small_sample_warning());
        comparison.differences =
            comparison.pairs().flat_map(|pair| comparison.test(pair)).collect();
        Ok(comparison)
    }

    /// Returns a warning if the bootstrap has too few pages or groups to resample.
    fn small_sample_warning(&self) -> Option<Diagnostic> {
        let warning = |problem: &str| Diagnostic::new(Kind::UnreliableFigure, problem);
        Some(match self.counts(0).len() {
            1 if !self.groups.is_empty() => warning("one group is too few to test a difference"),
            1 => warning("one page is too few to test a difference")
                .remedy("give folders or utterances")
                .remedy(Setting::Lines),
            count @ ..MIN_RELIABLE_PAGES => warning(&format!(
                "{count} {} are too few for the bootstrap, so the intervals and p-values are too small",
                self.resampled_units()
            )),
            _ => return None,
        })
    }

    /// Returns the plural noun for what the test of a difference resamples.
    pub fn resampled_units(&self) -> &'static str {
        if self.groups.is_empty() { self.kind.plural() } else { "groups" }
    }

    /// Returns the counts of each of the [`FIGURES`] for each group of `system`, or else for each page.
    fn counts(&self, system: usize) -> Vec<[ErrorRate; 2]> {
        match self.groups.get(system) {
            Some(groups) => groups.iter().map(|group| [group.characters, group.words]).collect(),
            None => {
                let scores = self.systems[system].pages.iter().map(|page| &page.page.scores);
                scores.map(|scores| [scores.characters, scores.words]).collect()
            }
        }
    }

    /// Returns the indices of each pair of systems.
    pub fn pairs(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let count = self.systems.len();
        (0..count).flat_map(move |a| (a + 1..count).map(move |b| [a, b]))
    }

    /// Returns each page as the two systems of `pair` recognised it.
    fn pages(&self, [a, b]: [usize; 2]) -> impl Iterator<Item = [&PageReport; 2]> {
        self.systems[a].pages.iter().zip(&self.systems[b].pages).map(|(a, b)| [a, b])
    }

    fn test(&self, pair: [usize; 2]) -> impl Iterator<Item = RateDifference> {
        let counts = pair.map(|system| self.counts(system));
        FIGURES.into_iter().enumerate().filter_map(move |(index, figure)| {
            let units = counts[0].iter().zip(&counts[1]).map(|(a, b)| (a[index], b[index]));
            let [a, b] = pair.map(|system| self.systems[system].name.clone());
            let rates = pair.map(|system| {
                let scores = &self.pooled[system].scores;
                [scores.characters, scores.words][index].rate()
            });
            Some(RateDifference { a, b, figure, pair, rates, test: Difference::new(units)? })
        })
    }

    /// Counts the pages on which the first system of `pair` has fewer word errors, as many, and more.
    pub fn wins(&self, pair: [usize; 2]) -> [usize; 3] {
        [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|ordering| {
            let errors =
                self.pages(pair).map(|pages| pages.map(|page| page.page.scores.words.errors));
            errors.filter(|[a, b]| a.cmp(b) == ordering).count()
        })
    }

    /// Returns the pages on which the two systems of `pair` differ most in word errors, and then in character
    /// errors.
    pub fn largest_differences(&self, pair: [usize; 2]) -> Vec<[&PageReport; 2]> {
        let gap = |pages: &[&PageReport; 2]| {
            let [a, b] = pages.map(|page| &page.page.scores);
            (
                a.words.errors.abs_diff(b.words.errors),
                a.characters.errors.abs_diff(b.characters.errors),
            )
        };
        let mut pages = Vec::from_iter(self.pages(pair).filter(|pages| gap(pages) != (0, 0)));
        pages.sort_by_key(|pages| Reverse(gap(pages)));
        pages.truncate(MAX_LARGEST_DIFFERENCES);
        pages
    }

    /// Returns the fields that users are given.
    pub fn to_json(&self) -> Value {
        let systems = self.systems.iter().enumerate().map(|(index, system)| {
            let mut json = self.pooled[index].to_json();
            json["name"] = json!(system.name);
            if let Some(groups) = self.groups.get(index) {
                json["groups"] = json!(groups);
            }
            json
        });
        let largest = self.pairs().flat_map(|pair| {
            self.largest_differences(pair).into_iter().map(move |pages| {
                json!({
                    "a": self.systems[pair[0]].name,
                    "b": self.systems[pair[1]].name,
                    "name": pages[0].page.name,
                    "word_errors": pages.map(|page| page.page.scores.words.errors),
                    "character_errors": pages.map(|page| page.page.scores.characters.errors),
                })
            })
        });
        json!({
            "systems": Vec::from_iter(systems),
            "differences": self.differences,
            "largest_differences": Vec::from_iter(largest),
        })
    }
}
