//! The comparison of several systems that recognised the same pages or utterances.

use std::cmp::{Ordering, Reverse};
use std::collections::{HashMap, HashSet};

use hier_align::{Difference, ErrorRate};
use serde::Serialize;
use serde_json::{Value, json};

use super::groups::{GroupScores, speaker_of, totals_by_group};
use super::page::PageReport;
use super::pooled::PooledScores;
use super::text_pair::PageKind;
use crate::error::{Error, Result};

/// A difference is called significant if its p-value is below this.
const SIGNIFICANCE_LEVEL: f64 = 0.05;

/// With fewer pages than this, the bootstrap underestimates the variance badly.
const MIN_RELIABLE_PAGES: usize = 20;

/// Utterances are taken to depend on each other if there are this many for each speaker.
const MIN_UTTERANCES_PER_SPEAKER: usize = 10;

/// The number of pages that are listed for each pair of systems.
const MAX_LARGEST_DIFFERENCES: usize = 10;

/// The names of the figures that are compared: the error rates of characters and of words.
const FIGURES: [&str; 2] = ["cer", "wer"];

/// The results of one system.
#[derive(Clone, Debug)]
pub struct System {
    /// The name under which it is reported.
    pub name: String,
    /// Its pages.
    pub pages: Vec<PageReport>,
}

/// One figure of system `a` minus that of system `b`.
#[derive(Clone, Debug, Serialize)]
pub struct RateDifference {
    /// The name of the first system.
    pub a: String,
    /// The name of the second system.
    pub b: String,
    /// `cer` or `wer`.
    pub figure: &'static str,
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
    /// Says in words which system is better.
    pub fn verdict(&self) -> String {
        let better = if self.test.difference < 0.0 { &self.a } else { &self.b };
        match self.test.p {
            _ if self.test.difference == 0.0 => "no difference".into(),
            None => "not tested".into(),
            Some(p) if p < SIGNIFICANCE_LEVEL => format!("{better} is better"),
            Some(_) => "not significant".into(),
        }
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
    pub notes: Vec<String>,
}

/// Drops the pages that some system lacks, and returns a warning if there are any.
fn keep_common_pages(systems: &mut [System]) -> Option<String> {
    let names =
        |system: &System| Vec::from_iter(system.pages.iter().map(|page| page.page.name.clone()));
    let names = Vec::from_iter(systems.iter().map(names));
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for name in names.iter().flat_map(HashSet::<&String>::from_iter) {
        *counts.entry(name).or_default() += 1;
    }
    let position = HashMap::<&str, usize>::from_iter(names[0].iter().map(String::as_str).zip(0..));
    for system in systems {
        system.pages.retain(|page| counts[&page.page.name[..]] == names.len());
        system.pages.sort_by_cached_key(|page| position[&page.page.name[..]]);
    }
    let dropped = Vec::from_iter(counts.iter().filter(|&(_, &count)| count < names.len()));
    let (first, _) = dropped.iter().min()?;
    Some(format!(
        "pages that some system lacks are left out for all ({}, such as {first})",
        dropped.len()
    ))
}

/// Checks that two systems were scored against the same truths, as far as their lengths show.
fn check_same_truth(a: &System, b: &System) -> Result<()> {
    let lengths = |system: &System| {
        Vec::from_iter(system.pages.iter().map(|page| page.page.scores.characters.truth))
    };
    if a.pages.is_empty() || lengths(a) != lengths(b) {
        return Err(Error::Pairing(format!(
            "{} and {} cannot be compared, because they are not paired with the same truths: give the \
             systems the same names of files or ids, and the truth as a file or a folder",
            a.name, b.name
        )));
    }
    Ok(())
}

/// Returns a warning if the bootstrap would take utterances for independent that their ids show not to be.
fn shared_speakers_warning(pages: &[PageReport]) -> Option<String> {
    let ids = pages.iter().map(|page| page.page.name.rsplit(':').next().and_then(speaker_of));
    let speakers = ids.collect::<Option<HashSet<&str>>>()?.len();
    (speakers > 1 && pages.len() >= MIN_UTTERANCES_PER_SPEAKER * speakers).then(|| {
        format!(
            "the test takes {} utterances as independent, but their ids name {speakers} speakers: pass \
             --by speaker to test whether the difference holds for other speakers",
            pages.len()
        )
    })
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
        let mut notes = Vec::from_iter(keep_common_pages(&mut systems));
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
            notes.extend(shared_speakers_warning(&systems[0].pages));
        }
        let pool =
            |system: &System| PooledScores::new(system.pages.iter().map(|page| &page.page), kind);
        let pooled = systems.iter().map(pool).collect();
        let mut comparison = Self { systems, pooled, differences: Vec::new(), groups, kind, notes };
        let units = comparison.resampled_units();
        match comparison.counts(0).len() {
            1 if group_of.is_some() => comparison.notes.push("one group is too few to test a difference".into()),
            1 => comparison.notes.push("one page is too few to test a difference: give folders or utterances, or pass --lines".into()),
            count @ ..MIN_RELIABLE_PAGES => comparison.notes.push(format!(
                "{count} {units} are too few for the bootstrap, so the intervals and p-values are too small"
            )),
            _ => {}
        }
        comparison.differences =
            comparison.pairs().flat_map(|pair| comparison.test(pair)).collect();
        Ok(comparison)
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
