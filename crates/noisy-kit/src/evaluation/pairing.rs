//! Pairs the contents of a truth file and an observed file: whole, line by line, or by utterance id.

use noisy_io::Utterance;

use super::kaldi::{self, Evidence};
use super::source::Source;
use super::text_pair::{Contents, PageKind, TextPair};
use crate::error::{Error, Result};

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
    pub notes: Vec<String>,
}

/// Describes a list of ids for a warning, as in `4: a, b, c, …`.
fn count_and_examples(ids: &[&str]) -> String {
    let ellipsis = if ids.len() > MAX_LISTED_IDS { ", …" } else { "" };
    format!("{}: {}{ellipsis}", ids.len(), ids[..ids.len().min(MAX_LISTED_IDS)].join(", "))
}

impl Pairing {
    /// Pairs the `[truth, observed]` files of the page `name`.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Pairing`] if an id is repeated, if the files have no id in common, or if they are
    /// paired by line and have different numbers of lines.
    pub fn new(name: &str, sources: [Source; 2], options: PairingOptions) -> Result<Self> {
        let mut pairing = Self::default();
        let [truth, observed] = pairing.detect_kaldi(sources, options)?;
        let prefix = if options.in_folders { format!("{name}:") } else { String::new() };
        let ids = [&truth, &observed].map(|source| source.page.utterances());
        match ids {
            [Some(truths), Some(hypotheses)] if !options.lines => {
                pairing.pair_by_id(&prefix, (&truth, truths), (&observed, hypotheses))?;
            }
            _ if options.lines => pairing.pair_by_line(&prefix, &truth, &observed)?,
            [None, None] => pairing.pair_whole(name, [truth, observed], options.like_jiwer),
            [truths, _] => {
                let without_ids = if truths.is_some() { &observed } else { &truth };
                pairing.notes.push(format!(
                    "{}: this file has no utterance ids and the other has, so both are compared as \
                     whole texts, in the order of the files",
                    without_ids.name
                ));
                pairing.pair_whole(name, [truth, observed], false);
            }
        }
        Ok(pairing)
    }

    /// Returns the kind of the pairs.
    pub fn kind(&self) -> PageKind {
        self.pairs.first().map_or(PageKind::Pages, |pair| pair.kind)
    }

    /// Reads plain text as Kaldi's `text` if it seems to be that, and warns where that is in doubt.
    fn detect_kaldi(
        &mut self,
        sources: [Source; 2],
        options: PairingOptions,
    ) -> Result<[Source; 2]> {
        let Some(plain) = sources.iter().find(|source| source.may_be_kaldi()) else {
            return Ok(sources);
        };
        for source in sources.iter().filter(|source| source.may_be_kaldi()) {
            if kaldi::looks_like_stm(source.page.text()) {
                self.notes.push(format!(
                    "{}: this looks like stm, whose ids and times are scored as words: convert it to trn",
                    source.name
                ));
                return Ok(sources);
            }
        }
        let name = &plain.name;
        let evidence = kaldi::evidence(sources.each_ref());
        // A user who asks for lines, or for jiwer's figures, gets the first fields scored as words.
        let reads_ids = !options.lines && !(options.like_jiwer && evidence == Evidence::Strong);
        match evidence {
            Evidence::None => return Ok(sources),
            Evidence::Certain if reads_ids => {}
            Evidence::Strong if reads_ids => self.notes.push(format!(
                "{name}: each line is taken to start with an utterance id: pass --format kaldi to \
                 confirm that, or --format text if it is a word"
            )),
            _ => {
                self.notes.push(format!(
                    "{name}: the lines may start with utterance ids, which are scored as words: pass \
                     --format kaldi to pair the lines by id, or --format text if they are words"
                ));
                return Ok(sources);
            }
        }
        let [truth, observed] = sources;
        Ok([truth.into_kaldi()?, observed.into_kaldi()?])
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
            missing.extend(hypothesis.is_none().then_some(&id[..]));
            let name = format!("{prefix}{id}");
            self.pairs.push(TextPair::utterance(name, text, hypothesis.unwrap_or("")));
        }
        let ids = hypotheses.iter().map(|hypothesis| &hypothesis.id[..]);
        let extra = Vec::from_iter(ids.filter(|id| !truth_of.contains_key(id)));
        let problem = match (truths.first(), hypotheses.first()) {
            (None, _) => Some(format!("{}: this file has no utterances", truth.name)),
            (Some(first), Some(other)) if extra.len() == hypotheses.len() => Some(format!(
                "{} and {} have no id in common: their first ids are {:?} and {:?}",
                truth.name, observed.name, first.id, other.id
            )),
            _ => None,
        };
        problem.map_or(Ok(()), |problem| Err(Error::Pairing(problem)))?;
        for (ids, problem) in [
            (missing, "some ids of the truth are missing, and all their words count as deletions"),
            (extra, "some ids are not in the truth, and are left out"),
        ] {
            if !ids.is_empty() {
                self.notes.push(format!(
                    "{}: {problem} ({})",
                    observed.name,
                    count_and_examples(&ids)
                ));
                self.unpaired.extend(ids.iter().map(|id| format!("{prefix}{id}")));
            }
        }
        Ok(())
    }

    fn pair_by_line(&mut self, prefix: &str, truth: &Source, observed: &Source) -> Result<()> {
        let [mut truths, mut hypotheses] = [truth, observed].map(Source::lines);
        // Blank lines that only one file has at its end pair with nothing.
        let common_len = truths.len().min(hypotheses.len());
        for lines in [&mut truths, &mut hypotheses] {
            if lines[common_len..].iter().all(|line| line.trim().is_empty()) {
                lines.truncate(common_len);
            }
        }
        if truths.len() != hypotheses.len() {
            return Err(Error::Pairing(format!(
                "{} has {} lines and {} has {}: to pair them by line, keep a blank line for each empty one",
                truth.name,
                truths.len(),
                observed.name,
                hypotheses.len()
            )));
        }
        for (number, (truth, observed)) in (1..).zip(truths.into_iter().zip(hypotheses)) {
            self.pairs.push(TextPair::utterance(format!("{prefix}{number}"), truth, observed));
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
            let (kept, dropped): (Vec<_>, Vec<_>) = lines.partition(|line| line.chars().nth(1).is_some());
            if !dropped.is_empty() {
                self.notes.push(format!(
                    "{file}: lines of one character are left out, as the jiwer command does: pass --lines \
                     to score them ({})",
                    count_and_examples(&dropped)
                ));
            }
            kept
        });
        let by_line = truths.len() == hypotheses.len();
        if !by_line {
            self.notes.push(format!(
                "{}: the numbers of lines differ, so the lines are joined as by jiwer --global ({} in the \
                 truth, {} here)",
                files[1].0,
                truths.len(),
                hypotheses.len()
            ));
        }
        let separator = if by_line { "\n" } else { " " };
        let [truth, observed] =
            [truths, hypotheses].map(|lines| Contents::Text(lines.join(separator)));
        TextPair { by_line, ..TextPair::new(name.into(), truth, observed) }
    }
}
