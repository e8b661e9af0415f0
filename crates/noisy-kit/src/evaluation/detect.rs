//! Decides if two files whose formats were not named have utterance ids.

use noisy_io::Format;
use noisy_io::diagnostic::{Diagnostic, Kind, Setting};

use super::kaldi::{self, Evidence};
use super::source::Source;
use super::suspected_format::{SuspectedFormat, pass_format, suspected_format};
use crate::error::Result;

/// Returns the warning that the lines of a file are taken to `start` or to `end` with an id, as in `format`.
fn assumed_ids_warning(side: &str, format: Format) -> Diagnostic {
    Diagnostic::new(
        Kind::DoubtfulFormat,
        format!("each line is taken to {side} with an utterance id"),
    )
    .remedy(pass_format(format).words("to confirm that"))
    .remedy(pass_format(Format::Text).words("if it is a word"))
}

/// Returns the warning that the first field of each line is scored as a word, though it may be an id.
fn scored_ids_warning(by_line: bool) -> Diagnostic {
    let mut as_kaldi = pass_format(Format::Kaldi);
    if by_line {
        as_kaldi = as_kaldi.words("instead of").setting(Setting::Lines);
    }
    let problem = "the lines may start with utterance ids, which are scored as words";
    Diagnostic::new(Kind::DoubtfulFormat, problem)
        .remedy(as_kaldi.words("to pair the lines by id"))
        .remedy(pass_format(Format::Text).words("if they are words"))
}

/// Reads plain text as Kaldi's `text` if it seems to be that, and warns where that is in doubt.
pub(super) fn detect_ids(
    sources: [Source; 2],
    by_line: bool,
    like_jiwer: bool,
    warnings: &mut Vec<Diagnostic>,
) -> Result<[Source; 2]> {
    for Source { name, page, format_was_detected } in &sources {
        if *format_was_detected
            && page.format == Format::Trn
            && !name.to_lowercase().contains("trn")
        {
            warnings.push(assumed_ids_warning("end", Format::Trn).at(name));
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
            warnings.push(scored_ids_warning(by_line).at(name));
        }
        warnings
            .extend(suspicions.iter().map(|(source, format)| format.warning().at(&source.name)));
        return Ok(sources);
    } else if evidence == Evidence::Strong {
        warnings.push(assumed_ids_warning("start", Format::Kaldi).at(name));
    }
    let [truth, observed] = sources;
    Ok([truth.into_kaldi()?, observed.into_kaldi()?])
}
