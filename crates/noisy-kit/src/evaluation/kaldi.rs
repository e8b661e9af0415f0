//! Tells Kaldi's `text` from prose, which no single file can show: only the first field of each line differs.

use std::collections::HashSet;
use std::path::Path;

use edit_core::engine::characters::is_unspaced_script;
use noisy_io::Format;

use super::source::Source;

/// How likely it is that the plain text files of a pair have an utterance id at the start of each line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Evidence {
    /// They are prose.
    None,
    /// They are read as prose, with a warning. An example is two files whose lines start with numbers.
    Weak,
    /// They are read as Kaldi's, with a warning. An example is `ref.txt` and `hyp.txt` with the same ids.
    Strong,
    /// They are read as Kaldi's. An example is two files named `text` whose lines start with ids.
    Certain,
}

/// The extensions of the recordings whose names serve as ids.
const AUDIO_EXTENSIONS: [&str; 7] = [".wav", ".flac", ".mp3", ".ogg", ".opus", ".m4a", ".sph"];

/// Returns `true` for a field such as `u1`, `spk_a`, `a.wav` or `1089-134686-0000`, but not for a word, or a
/// number such as `12`, `3.` or `1:1`.
fn looks_like_id(field: &str) -> bool {
    let is_numbered = field.contains(|c: char| c.is_ascii_digit())
        && field.contains(|c: char| c.is_alphabetic() || c == '-');
    field
        .chars()
        .all(|c| (c.is_alphanumeric() && !is_unspaced_script(c)) || "_-./#:+@=".contains(c))
        && field.ends_with(char::is_alphanumeric)
        && (is_numbered
            || field.contains('_')
            || AUDIO_EXTENSIONS.iter().any(|extension| field.ends_with(extension)))
}

/// Returns `true` if `line` seems to have an utterance id and then words.
pub fn starts_with_id(line: &str) -> bool {
    line.split_once([' ', '\t']).is_some_and(|(id, _)| looks_like_id(id))
}

/// The ids of a file, or the first fields that would be its ids.
struct Fields<'a> {
    /// The fields, in order. Prose has only the first few.
    all: Vec<&'a str>,
    /// The number of those that look like ids.
    ids: usize,
    /// The number of those that are ids or whole numbers.
    ids_or_numbers: usize,
    /// True if the file has a name that Kaldi or LibriSpeech uses, or a format that has ids.
    is_declared: bool,
}

impl<'a> Fields<'a> {
    fn new(source: &'a Source) -> Self {
        /// The number of lines at the start of a file that are searched for an id, before it is taken for prose.
        const PROSE_LINES: usize = 1000;
        if let Some(utterances) = source.page.utterances() {
            let all = Vec::from_iter(utterances.iter().map(|utterance| &utterance.id[..]));
            return Self { ids: all.len(), ids_or_numbers: all.len(), all, is_declared: true };
        }
        let name = Path::new(&source.name).file_name().unwrap_or_default().to_string_lossy();
        let is_declared = name.split('.').any(|part| ["text", "kaldi", "trans"].contains(&part));
        let lines = source.page.text().lines().filter(|_| source.page.format == Format::Text);
        let fields = lines.filter_map(|line| line.split_whitespace().next());
        let may_have_ids = is_declared
            || fields.clone().take(PROSE_LINES).any(looks_like_id)
            || fields.clone().take(PROSE_LINES).all(is_number);
        let all = Vec::from_iter(fields.take(if may_have_ids { usize::MAX } else { PROSE_LINES }));
        let ids = all.iter().filter(|field| looks_like_id(field)).count();
        let numbers = all.iter().filter(|field| is_number(field)).count();
        Self { all, ids, ids_or_numbers: ids + numbers, is_declared }
    }

    /// Returns `true` if there are several fields, and four in five are ids or numbers.
    fn are_mostly_ids(&self) -> bool {
        self.all.len() > 1 && 5 * self.ids_or_numbers >= 4 * self.all.len()
    }
}

fn is_number(field: &str) -> bool {
    field.bytes().all(|byte| byte.is_ascii_digit())
}

/// Weighs the evidence for a truth and an observed file, of which at least one was detected as plain text.
pub(super) fn evidence(sources: [&Source; 2]) -> Evidence {
    let [truth, observed] = sources.map(Fields::new);
    let sides = [&truth, &observed];
    let is_declared = truth.is_declared || observed.is_declared;
    let [truth_set, observed_set] =
        sides.map(|side| HashSet::<&str>::from_iter(side.all.iter().copied()));
    let shared = truth_set.intersection(&observed_set).count();
    let share_most_ids = 2 * shared >= truth_set.len().min(observed_set.len());
    let are_distinct =
        truth_set.len() == truth.all.len() && observed_set.len() == observed.all.len();
    let have_same_distinct_fields = are_distinct && truth_set == observed_set;
    let has_ids = sources.iter().any(|source| source.page.utterances().is_some());
    let all_are =
        |count: fn(&Fields) -> usize| sides.iter().all(|side| count(side) == side.all.len());
    // Subtitles and OCR formats have no fields, and are not to be taken for an empty list of utterances.
    let are_lists = sources
        .iter()
        .all(|source| source.page.format == Format::Text || source.page.utterances().is_some());

    // A list of codes, such as number plates, has nothing after its first fields.
    let has_words = |source: &&Source| {
        source.page.text().lines().any(|line| line.trim().contains(char::is_whitespace))
    };

    if !has_ids && !sources.iter().any(has_words) {
        return Evidence::None;
    }
    if !are_lists || truth.all.is_empty() {
        let may_have_ids =
            |side: &&Fields| side.are_mostly_ids() || (side.is_declared && side.ids > 0);
        let is_suspect = !has_ids && sides.iter().any(may_have_ids);
        return if is_suspect { Evidence::Weak } else { Evidence::None };
    }

    let all_are_ids = all_are(|side| side.ids);
    let both_have_ids =
        all_are(|side| side.ids_or_numbers) || sides.iter().all(|side| side.are_mostly_ids());
    let name_is_confirmed = is_declared && (all_are_ids || (both_have_ids && share_most_ids));
    let matches_other_format = has_ids && shared > 0 && share_most_ids;
    let is_reordered = truth.all != observed.all;
    let is_one_utterance = truth.ids == 1 && truth.all.len() == 1;
    let fields_act_as_keys =
        have_same_distinct_fields && (is_declared || is_reordered || is_one_utterance);
    if name_is_confirmed || matches_other_format {
        Evidence::Certain
    } else if truth_set.len() > 1 && all_are_ids && share_most_ids {
        Evidence::Strong
    } else if fields_act_as_keys || sides.iter().any(|side| side.are_mostly_ids()) {
        Evidence::Weak
    } else {
        Evidence::None
    }
}
