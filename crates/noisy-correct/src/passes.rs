//! Decodes a block of text twice, adapting to it in between.
//!
//! The first pass makes a *draft* with the trained models alone. The second adds a cache language model
//! of that draft, so a name or a spelling that recurs is expected. No passage may vouch for itself:
//! segments are dealt into folds, and each is decoded with the cache model of the other folds.

use edit_core::engine::parallel;

use crate::decode::{Beam, Problem, Region, Shortlists, best_text, search, segments};
use crate::language::{NgramModel, estimate, fold_digit};
use crate::model::Models;
use crate::rerank::{BlockStatistics, Candidates, extract_features};
use crate::text::Symbols;

pub(crate) const CACHE_FOLDS: usize = 8;
const CACHE_ORDER: usize = 6;
const MAX_CACHE_NGRAMS: usize = 1_000_000;

/// The number of cache models that are in memory at once.
const CONCURRENT_FOLDS: usize = 4;

/// The limits on the edits that are tried at one position.
const MAX_ESTIMATE: f32 = 13.0;
const MAX_SHORTLIST_LEN: usize = 32;

/// The most readings of a region that are reranked.
const MAX_READINGS: usize = 8;

/// The most by which a reading's cost may exceed the best, to be reranked.
const MAX_SLACK: f32 = 7.0;

const DRAFT_BEAM: Beam = Beam {
    min_width: 0.0,
    max_width: 9.0,
    expected_symbol_cost: 1.5,
    estimate_margin: 2.0,
    max_hypotheses: 6,
};

/// This beam is wider, because the reranker may prefer a reading that the decoder does not.
const FINAL_BEAM: Beam = Beam {
    min_width: 4.0,
    max_width: 12.0,
    expected_symbol_cost: 2.0,
    estimate_margin: 1.0,
    max_hypotheses: 24,
};

/// The draft needs only the best path. Its slack is 0 but for rounding.
const BEST_PATH_SLACK: f32 = 0.01;

/// Returns the edits that are tried at each position of `symbols`.
pub(crate) fn shortlists(models: Models, symbols: &Symbols) -> Shortlists {
    let edits = &models.in_domain.edits;
    Shortlists::new(symbols, &models.language(), edits, MAX_ESTIMATE, MAX_SHORTLIST_LEN)
}

/// Returns the regions of one segment that the draft changes.
pub(crate) fn draft_regions(problem: &Problem) -> Vec<Region> {
    let mut regions = search(problem, DRAFT_BEAM).regions(problem, 1, BEST_PATH_SLACK);
    regions.retain(|region| region.is_changed);
    regions
}

/// Returns the cache model for the segments of `fold`, which is learned from all the other `segments`.
pub(crate) fn cache_model(segments: &[Vec<char>], fold: usize) -> NgramModel {
    let others = segments.iter().enumerate().filter(|(index, _)| index % CACHE_FOLDS != fold);
    let text = Vec::from_iter(others.flat_map(|(_, text)| text).copied().map(fold_digit));
    estimate(&text, CACHE_ORDER, MAX_CACHE_NGRAMS)
}

/// Returns the results of `work` for the index of each of `drafts` and the cache model of its fold.
pub(crate) fn map_with_cache<T: Send>(
    drafts: &[Vec<char>],
    work: impl Fn(usize, &NgramModel) -> T + Sync,
) -> Vec<T> {
    let map_fold = |fold: usize| {
        let cache = cache_model(drafts, fold);
        let indices = Vec::from_iter((fold..drafts.len()).step_by(CACHE_FOLDS));
        parallel::map(indices.len(), |member| (indices[member], work(indices[member], &cache)))
    };
    let folds = Vec::from_iter(0..CACHE_FOLDS.min(drafts.len()));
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
    let segments = segments(symbols);
    let shortlists = shortlists(models, symbols);
    let problem = |index: usize| models.problem(symbols, segments[index].clone(), &shortlists);
    let (changed, drafts): (Vec<_>, Vec<_>) = parallel::map(segments.len(), |index| {
        let regions = draft_regions(&problem(index));
        let draft = best_text(symbols, segments[index].clone(), &regions);
        (regions, draft)
    })
    .into_iter()
    .unzip();
    let statistics = BlockStatistics::new(models, symbols, changed, &drafts.concat());

    let decisions = map_with_cache(&drafts, |index, cache| {
        let language = models.language().with_cache(cache);
        let problem = Problem { language, ..problem(index) };
        let regions = search(&problem, FINAL_BEAM).regions(&problem, MAX_READINGS, MAX_SLACK);
        let candidates = extract_features(models, &problem, &statistics, regions);
        Vec::from_iter(candidates.into_iter().filter_map(&decide))
    });
    decisions.into_iter().flatten().collect()
}
