//! The pages of one system, and the checks that those of several can be compared.

use std::collections::{HashMap, HashSet};

use noisy_io::diagnostic::{Diagnostic, Kind, Remedy, Setting};

use super::groups::speaker_of;
use super::page::PageReport;
use crate::error::Result;

/// Utterances are taken to depend on each other if there are this many for each speaker.
const MIN_UTTERANCES_PER_SPEAKER: usize = 10;

/// The results of one system.
#[derive(Clone, Debug)]
pub struct System {
    /// The name under which it is reported.
    pub name: String,
    /// Its pages.
    pub pages: Vec<PageReport>,
}

/// Drops the pages that some system lacks, and returns a warning if there are any.
pub(super) fn keep_common_pages(systems: &mut [System]) -> Option<Diagnostic> {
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
    let warning =
        Diagnostic::new(Kind::Skipped, "pages that some system lacks are left out for all");
    Some(warning.details(format!("{}, such as {first}", dropped.len())))
}

/// Checks that two systems were scored against the same truths, as far as their lengths show.
pub(super) fn check_same_truth(a: &System, b: &System) -> Result<()> {
    let lengths = |system: &System| {
        Vec::from_iter(system.pages.iter().map(|page| page.page.scores.characters.truth))
    };
    if a.pages.is_empty() || lengths(a) != lengths(b) {
        let problem = format!(
            "{} and {} cannot be compared, because they are not paired with the same truths",
            a.name, b.name
        );
        let remedy =
            "give the systems the same names of files or ids, and the truth as a file or a folder";
        return Err(Diagnostic::new(Kind::Pairing, problem).remedy(remedy).into());
    }
    Ok(())
}

/// Returns a warning if the bootstrap would take utterances for independent that their ids show not to be.
pub(super) fn shared_speakers_warning(pages: &[PageReport]) -> Option<Diagnostic> {
    let ids = pages.iter().map(|page| speaker_of(page.id()));
    let speakers = ids.collect::<Option<HashSet<&str>>>()?.len();
    (speakers > 1 && pages.len() >= MIN_UTTERANCES_PER_SPEAKER * speakers).then(|| {
        let count = pages.len();
        let problem = format!("the test takes {count} utterances as independent, but their ids name {speakers} speakers");
        let purpose = "to test whether the difference holds for other speakers";
        Diagnostic::new(Kind::UnreliableFigure, problem).remedy(Remedy::pass(Setting::BySpeaker).words(purpose))
    })
}
