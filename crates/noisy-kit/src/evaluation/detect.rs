//! Decides if two files whose formats were not named have utterance ids.

use noisy_io::Format;

use super::kaldi::{self, Evidence};
use super::source::Source;
use super::suspected_format::{SuspectedFormat, suspected_format};
use crate::error::Result;

/// Reads plain text as Kaldi's `text` if it seems to be that, and warns where that is in format.
pub(super) fn detect_ids(
    sources: [Source; 2],
    by_line: bool,
    like_jiwer: bool,
    notes: &mut Vec<String>,
) -> Result<[Source; 2]> {
    for Source { name, page, format_was_detected } in &sources {
        if *format_was_detected
            && page.format == Format::Trn
            && !name.to_lowercase().contains("trn")
        {
            notes.push(format!(
                "{name}: each line is taken to end with an utterance id: pass --format trn to \
                 confirm that, or --format text if it is a word"
            ));
        }
    }
    let Some(plain) = sources.iter().find(|source| source.may_be_kaldi()) else {
        return Ok(sources);
    };
    let name = &plain.name;
    let plain_sources = sources.iter().filter(|source| source.may_be_kaldi());
    let suspicions =
        Vec::from_iter(plain_sources.filter_map(|source| {
            Some((source, suspected_format(&source.name, source.page.text())?))
        }));
    let evidence = kaldi::evidence(sources.each_ref());
    let ids_are_words = match evidence {
        Evidence::None | Evidence::Weak => true,
        // A user who asks for lines, or for jiwer's figures, gets the first fields scored as words.
        Evidence::Strong => by_line || like_jiwer,
        Evidence::Certain => by_line,
    };
    if ids_are_words || suspicions.iter().any(|(_, format)| *format != SuspectedFormat::Table) {
        if suspicions.is_empty() && evidence != Evidence::None {
            let instead = if by_line { " instead of --lines" } else { "" };
            notes.push(format!(
                "{name}: the lines may start with utterance ids, which are scored as words: pass \
                 --format kaldi{instead} to pair the lines by id, or --format text if they are words"
            ));
        }
        notes.extend(
            suspicions
                .iter()
                .map(|(source, format)| format!("{}: {}", source.name, format.warning())),
        );
        return Ok(sources);
    } else if evidence == Evidence::Strong {
        notes.push(format!(
            "{name}: each line is taken to start with an utterance id: pass --format kaldi to \
             confirm that, or --format text if it is a word"
        ));
    }
    let [truth, observed] = sources;
    Ok([truth.into_kaldi()?, observed.into_kaldi()?])
}
