//! Decodes a block of text twice, adapting to it in between.
//!
//! The first pass makes a *draft* with the trained models alone. The second adds a cache language model
//! of that draft, so a name or a spelling that recurs is expected. The cache model is cross-validated, so
//! that it cannot favour a segment's own errors: the segments are divided into folds, and each is decoded with a
//! model of the other folds.
//!
//! The crate's documentation [defines](crate#spans-of-text) blocks, segments, regions and readings.

use edit_core::engine::parallel;

use crate::decode::{Region, SearchSpace, Shortlists, best_text, find_regions, segments};
use crate::language::{NgramModel, estimate, fold_digit};
use crate::model::Models;
use crate::rerank::{BlockStatistics, Candidates, extract_features};
use crate::settings::CacheSettings;
use crate::text::Symbols;

/// The number of cache models that are in memory at once.
const CONCURRENT_FOLDS: usize = 4;

/// Returns the edits that are tried at each position of `symbols`.
pub(crate) fn shortlists(models: Models, symbols: &Symbols) -> Shortlists {
    let edits = &models.in_domain.edits;
    Shortlists::new(symbols, &models.language(), edits, &models.settings.decoder)
}

/// Returns the regions of one segment that the draft changes.
pub(crate) fn draft_regions(models: Models, search_space: &SearchSpace) -> Vec<Region> {
    let mut regions = find_regions(search_space, &models.settings.draft_beam);
    regions.retain(|region| region.is_changed);
    regions
}

/// Returns the cache model for the segments of `fold`, which is trained on the `drafts` of all the other segments.
pub(crate) fn cache_model(
    drafts: &[Vec<char>],
    fold: usize,
    settings: &CacheSettings,
) -> NgramModel {
    let others = drafts.iter().enumerate().filter(|(index, _)| index % settings.folds != fold);
    let text = Vec::from_iter(others.flat_map(|(_, text)| text).copied().map(fold_digit));
    estimate(&text, settings.order, settings.max_ngrams)
}

/// Calls `work(index, cache)` for each segment, where `cache` is trained on the `drafts` of the other folds.
/// Returns the results in order.
pub(crate) fn map_with_cache<T: Send>(
    drafts: &[Vec<char>],
    settings: &CacheSettings,
    work: impl Fn(usize, &NgramModel) -> T + Sync,
) -> Vec<T> {
    let map_fold = |fold: usize| {
        let cache = cache_model(drafts, fold, settings);
        let indices = Vec::from_iter((fold..drafts.len()).step_by(settings.folds));
        parallel::map(indices.len(), |member| (indices[member], work(indices[member], &cache)))
    };
    let folds = Vec::from_iter(0..settings.folds.min(drafts.len()));
    let mut results = Vec::new();
    for folds in folds.chunks(CONCURRENT_FOLDS) {
        results.extend(parallel::map(folds.len(), |k| map_fold(folds[k])).into_iter().flatten());
    }
    results.sort_unstable_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Finds the regions of `symbols` that have other readings. Returns what `decide` makes of each, in the
/// order of the text.
pub(crate) fn decode<T: Send>(
    models: Models,
    symbols: &Symbols,
    decide: impl Fn(Candidates) -> Option<T> + Sync,
) -> Vec<T> {
    let segments = segments(symbols, &models.settings.decoder);
    let shortlists = shortlists(models, symbols);
    let search_space =
        |index: usize| models.search_space(symbols, segments[index].clone(), &shortlists);
    let (changed, drafts): (Vec<_>, Vec<_>) = parallel::map(segments.len(), |index| {
        let regions = draft_regions(models, &search_space(index));
        let draft = best_text(symbols, segments[index].clone(), &regions);
        (regions, draft)
    })
    .into_iter()
    .unzip();
    let statistics = BlockStatistics::new(models, symbols, changed, &drafts.concat());

    let decisions = map_with_cache(&drafts, &models.settings.cache, |index, cache| {
        let language = models.language().with_cache(cache);
        let search_space = SearchSpace { language, ..search_space(index) };
        let regions = find_regions(&search_space, &models.settings.final_beam);
        let candidates = extract_features(models, &search_space, &statistics, regions);
        Vec::from_iter(candidates.into_iter().filter_map(&decide))
    });
    decisions.into_iter().flatten().collect()
}
