//! Pairs the contents of a truth file and an observed file: whole, line by line, or by utterance id.

use std::borrow::Cow;
use std::collections::HashSet;

use noisy_io::Utterance;
use noisy_io::diagnostic::{Diagnostic, Kind, Remedy, Setting};

use super::detect::detect_ids;
use super::source::Source;
use super::text_pair::{Contents, PageKind, TextPair};
use crate::error::Result;

/// A warning lists this many ids.
const MAX_LISTED_IDS: usize = 3;

/// How two files are paired.
#[derive(Clone, Copy, Debug, Default)]
pub struct PairingOptions {
    /// If true, each line is paired with the line of the same number.
    pub lines: bool,
    /// If true, files without ids are read as the `jiwer` command reads them.
    pub like_jiwer: bool,
    /// If true, the files are a page of two folders, so the names of utterances start with that of the page.
    pub in_folders: bool,
}

/// The pairs that two files give.
#[derive(Debug, Default)]
pub struct Pairing {
    /// The pairs, in the order of the truth.
    pub pairs: Vec<TextPair>,
    /// The ids that only one of the files has.
    pub unpaired: Vec<String>,
    /// Warnings for the user.
    pub warnings: Vec<Diagnostic>,
}

fn pairing_problem(problem: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Kind::Pairing, problem)
}

/// Returns the pair of an utterance or a line, whose name is its `id` after `prefix`.
fn utterance_pair(prefix: &str, id: &str, truth: &str, observed: &str) -> TextPair {
    let pair = TextPair::utterance(format!("{prefix}{id}"), truth, observed);
    TextPair { id: (!prefix.is_empty()).then(|| id.into()), ..pair }
}

/// Describes a list of ids for a warning, as in `4: a, b, c, …`.
fn count_and_examples(ids: &[&str]) -> String {
    let ellipsis = if ids.len() > MAX_LISTED_IDS { ", …" } else { "" };
    format!("{}: {}{ellipsis}", ids.len(), ids[..ids.len().min(MAX_LISTED_IDS)].join(", "))
}

/// Adds its channel to the id of each ctm utterance whose partner among `others` has one. A file names the
/// channels only if it has several, and one of them may be silent.
fn with_channels<'a>(utterances: &'a [Utterance], others: &[Utterance]) -> Cow<'a, [Utterance]> {
    if utterances.iter().all(|utterance| utterance.channel.is_none()) {
        return utterances.into();
    }
    let other_ids = HashSet::<&String>::from_iter(others.iter().map(|other| &other.id));
    let mut utterances = utterances.to_vec();
    for Utterance { id, channel, .. } in &mut utterances {
        let with_channel = channel.as_ref().map(|channel| format!("{id}-{channel}"));
        if let Some(with_channel) =
            with_channel.filter(|new| other_ids.contains(new) && !other_ids.contains(id))
        {
            *id = with_channel;
        }
    }
    utterances.into()
}

impl Pairing {
    /// Pairs the `[truth, observed]` files of the page `name`.
    ///
    /// # Errors
    ///
    /// Fails if an id is repeated, if the files have no id in common, or if they are
    /// paired by line and have different numbers of lines.
    pub fn new(name: &str, sources: [Source; 2], options: PairingOptions) -> Result<Self> {
        let mut pairing = Self::default();
        let [truth, observed] =
            detect_ids(sources, options.lines, options.like_jiwer, &mut pairing.warnings)?;
        let prefix = if options.in_folders { format!("{name}:") } else { String::new() };
        let ids = [&truth, &observed].map(|source| source.page.utterances());
        match ids {
            [Some(truths), Some(hypotheses)] if !options.lines => {
                let (truths, hypotheses) =
                    (with_channels(truths, hypotheses), with_channels(hypotheses, truths));
                pairing.pair_by_id(&prefix, (&truth, &truths), (&observed, &hypotheses))?;
            }
            _ if options.lines => pairing.pair_by_line(&prefix, &truth, &observed)?,
            [None, None] => pairing.pair_whole(name, [truth, observed], options.like_jiwer),
            [truths, _] => {
                let without_ids = if truths.is_some() { &observed } else { &truth };
                let problem = "this file has no utterance ids and the other has, so both are compared as \
                               whole texts, in the order of the files";
                pairing.warnings.push(pairing_problem(problem).at(&without_ids.name));
                pairing.pair_whole(name, [truth, observed], false);
            }
        }
        Ok(pairing)
    }

    /// Returns the kind of the pairs.
    pub fn kind(&self) -> PageKind {
        self.pairs.first().map_or(PageKind::Pages, |pair| pair.kind)
    }

    fn pair_by_id(
        &mut self,
        prefix: &str,
        (truth, truths): (&Source, &[Utterance]),
        (observed, hypotheses): (&Source, &[Utterance]),
    ) -> Result<()> {
        let truth_of = truth.index(truths)?;
        let hypothesis_of = observed.index(hypotheses)?;
        let mut missing = Vec::new();
        for Utterance { id, text, .. } in truths {
            let hypothesis = hypothesis_of.get(&id[..]).map(|hypothesis| &hypothesis.text[..]);
            if hypothesis.is_none() {
                missing.push(&id[..]);
            }
            self.pairs.push(utterance_pair(prefix, id, text, hypothesis.unwrap_or("")));
        }
        let ids = hypotheses.iter().map(|hypothesis| &hypothesis.id[..]);
        let extra = Vec::from_iter(ids.filter(|id| !truth_of.contains_key(id)));
        let Some(first) = truths.first() else {
            let error = Diagnostic::new(Kind::Empty, "this file has no utterances");
            return Err(error.at(&truth.name).into());
        };
        if let Some(other) = hypotheses.first().filter(|_| extra.len() == hypotheses.len()) {
            let problem = format!(
                "{} and {} have no id in common: their first ids are {:?} and {:?}",
                truth.name, observed.name, first.id, other.id
            );
            return Err(pairing_problem(problem).into());
        }
        for (ids, problem) in [
            (missing, "some ids of the truth are missing, and all their words count as deletions"),
            (extra, "some ids are not in the truth, and are left out"),
        ] {
            if !ids.is_empty() {
                let warning = pairing_problem(problem).details(count_and_examples(&ids));
                self.warnings.push(warning.at(&observed.name));
                self.unpaired.extend(ids.iter().map(|id| format!("{prefix}{id}")));
            }
        }
        Ok(())
    }

    fn pair_by_line(&mut self, prefix: &str, truth: &Source, observed: &Source) -> Result<()> {
        if let Some((truths, hypotheses)) = truth.page.utterances().zip(observed.page.utterances())
            && let Some((a, b)) = truths.iter().zip(hypotheses).find(|(a, b)| a.id != b.id)
        {
            let warning = pairing_problem("lines with different ids are paired")
                .remedy(
                    Remedy::new("leave out").setting(Setting::Lines).words("to pair them by id"),
                )
                .details(format!("{} with {}", a.id, b.id));
            self.warnings.push(warning.at(&observed.name));
        }
        let [mut truths, mut hypotheses] = [truth, observed].map(Source::lines);
        // Blank lines that only one file has at its end pair with nothing.
        let common_len = truths.len().min(hypotheses.len());
        for lines in [&mut truths, &mut hypotheses] {
            if lines[common_len..].iter().all(|line| line.trim().is_empty()) {
                lines.truncate(common_len);
            }
        }
        if truths.len() != hypotheses.len() {
            let problem = format!(
                "{} has {} lines and {} has {}",
                truth.name,
                truths.len(),
                observed.name,
                hypotheses.len()
            );
            let remedy = "to pair them by line, keep a blank line for each empty one";
            return Err(pairing_problem(problem).remedy(remedy).into());
        }
        for (number, (truth, observed)) in (1_usize..).zip(truths.into_iter().zip(hypotheses)) {
            self.pairs.push(utterance_pair(prefix, &number.to_string(), truth, observed));
        }
        Ok(())
    }

    fn pair_whole(&mut self, name: &str, sources: [Source; 2], like_jiwer: bool) {
        let names = sources.each_ref().map(|source| source.name.clone());
        let [truth, observed] = sources.map(|source| Contents::from(source.page));
        let pair = match [&truth, &observed] {
            [Contents::Text(truth), Contents::Text(observed)] if like_jiwer => {
                self.pair_like_jiwer(name, [(&names[0], truth), (&names[1], observed)])
            }
            _ => TextPair::new(name.into(), truth, observed),
        };
        self.pairs.push(pair);
    }

    /// Pairs the lines of two `(name, text)` files as the `jiwer` command does. It trims each line, and drops
    /// those of fewer than two characters.
    fn pair_like_jiwer(&mut self, name: &str, files: [(&str, &str); 2]) -> TextPair {
        let [truths, hypotheses] = files.map(|(file, text)| {
            let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
            let (kept, dropped): (Vec<_>, Vec<_>) =
                lines.partition(|line| line.chars().nth(1).is_some());
            if !dropped.is_empty() {
                let problem = "lines of one character are left out, as the jiwer command does";
                let warning = Diagnostic::new(Kind::Skipped, problem)
                    .remedy(Remedy::pass(Setting::Lines).words("to score them"))
                    .details(count_and_examples(&dropped));
                self.warnings.push(warning.at(file));
            }
            kept
        });
        let by_line = truths.len() == hypotheses.len();
        if !by_line {
            let problem = "the numbers of lines differ, so the lines are joined as by jiwer's global alignment";
            let details = format!("{} in the truth, {} here", truths.len(), hypotheses.len());
            self.warnings.push(pairing_problem(problem).details(details).at(files[1].0));
        }
        let separator = if by_line { "\n" } else { " " };
        let [truth, observed] =
            [truths, hypotheses].map(|lines| Contents::Text(lines.join(separator)));
        TextPair { by_line, ..TextPair::new(name.into(), truth, observed) }
    }
}
