//! Searches within a few edits: spelling lookups, and joins of names.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, LazyLock};

use anyhow::Result;
use edit_core::{Classic, Keep, Levenshtein, Match, Metric, Osa};
use noisy_data::files;
use serde_json::json;
use symspell_rs::{Suggestion, SymSpell, Verbosity};

use super::external;
use crate::inputs::{self, Lists};
use crate::{Case, Runner, Tolerance, Workload, peers};

pub const CASES: &[Case] = &[
    Case { name: "lookup/random-all-2", prepare: || look_up(Lists::misspelt(), 2, ALL) },
    Case { name: "join/random-within-1", prepare: || join(&inputs::random_names(), 1) },
    Case { name: "join/random-within-2", prepare: || join(&inputs::random_names(), 2) },
    Case { name: "join/random-million", prepare: || million(&inputs::random_names()) },
];

pub const EXTERNAL: &[Case] = &[
    Case { name: "lookup/spelling-all-1", prepare: || look_up(spelling()?, 1, ALL) },
    Case { name: "lookup/spelling-all-2", prepare: || look_up(spelling()?, 2, ALL) },
    Case { name: "lookup/spelling-best-1", prepare: || look_up(spelling()?, 1, 1) },
    Case { name: "lookup/spelling-best-2", prepare: || look_up(spelling()?, 2, 1) },
    Case { name: "lookup/spelling-build-1", prepare: || build(spelling()?, 1) },
    Case { name: "lookup/spelling-build-2", prepare: || build(spelling()?, 2) },
    Case { name: "join/names-within-1", prepare: || join(&real_names()?, 1) },
    Case { name: "join/names-within-2", prepare: || join(&real_names()?, 2) },
    Case { name: "join/names-million", prepare: || million(&real_names()?) },
];

const ALL: usize = usize::MAX;

/// The number of queries whose answers are checked by scoring every entry.
const CHECKED_QUERIES: usize = 20;

fn is_lower_case(word: &&str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_lowercase())
}

/// 5,000 real misspellings, spread over the file, and a word list.
fn spelling() -> Result<Lists> {
    let words = files::read(&external("spelling/words-lower.txt"))?;
    let pairs = files::read(&external("spelling/train.tsv"))?;
    let misspellings = pairs.lines().filter_map(|line| line.split('\t').nth(1));
    let queries = misspellings.filter(is_lower_case).step_by(11).take(5000);
    Ok(Lists {
        entries: words.lines().map(String::from).collect(),
        queries: queries.map(String::from).collect(),
    })
}

/// Real given names and surnames. symscan takes only ASCII.
fn real_names() -> Result<Vec<String>> {
    let pairs = files::read(&external("names/translit-en-ru.tsv"))?;
    let names = pairs.lines().filter_map(|line| line.split('\t').next()).filter(is_lower_case);
    Ok(BTreeSet::from_iter(names).into_iter().map(String::from).collect())
}

/// The query, entry and cost of each match.
fn triples(found: Vec<Vec<Match>>) -> Vec<f64> {
    let rows = found.iter().enumerate().flat_map(|(query, matches)| {
        matches.iter().map(move |hit| [query as f64, hit.index as f64, hit.cost])
    });
    rows.flatten().collect()
}

/// A workload whose answer is [`triples`], of the best `count` entries within `edits` of each query.
fn checked(classic: Classic, lists: &Lists, edits: usize, count: usize, ours: Runner) -> Workload {
    let mut expected = Vec::new();
    for (query, text) in lists.queries[..CHECKED_QUERIES].iter().enumerate() {
        let costs =
            lists.entries.iter().map(|entry| classic.distance_within(entry, text, edits as f64));
        let mut rows = Vec::from_iter(
            costs.enumerate().filter_map(|(entry, cost)| Some([query as f64, entry as f64, cost?])),
        );
        rows.sort_by(|a, b| a[2].total_cmp(&b[2]));
        expected.extend(rows.into_iter().take(count).flatten());
    }
    let size = (lists.queries.len() as u64, "queries");
    Workload::new(size, ours, Tolerance::Exact, expected.into_iter().enumerate())
}

/// Builds SymSpell with its usual prefix length of 7. Earlier entries get higher frequencies, so that it
/// breaks ties as we do.
fn symspell(entries: &[String], edits: usize) -> SymSpell {
    let mut speller = SymSpell::new(edits, None, 7, 1);
    for (index, entry) in entries.iter().enumerate() {
        speller.create_dictionary_entry(entry, entries.len() - index);
    }
    speller
}

fn suggestions(
    speller: &SymSpell,
    queries: &[String],
    edits: usize,
    count: usize,
) -> Vec<Vec<Suggestion>> {
    let verbosity = || if count == 1 { Verbosity::Top } else { Verbosity::All };
    queries
        .iter()
        .map(|query| speller.lookup(query, verbosity(), edits, &None, None, false))
        .collect()
}

/// Returns the function that turns SymSpell's suggestions into [`triples`].
fn suggestion_triples(entries: &[String]) -> impl Fn(Vec<Vec<Suggestion>>) -> Vec<f64> + use<> {
    let indices: HashMap<String, usize> = entries.iter().cloned().zip(0..).collect();
    move |found| {
        let mut numbers = Vec::new();
        for (query, suggestions) in found.iter().enumerate() {
            for Suggestion { term, distance, .. } in suggestions {
                numbers.extend([query, indices[term], *distance].map(|number| number as f64));
            }
        }
        numbers
    }
}

/// One call for each query, with both sides' indexes built.
fn look_up(lists: Lists, edits: usize, count: usize) -> Result<Workload> {
    let keep = Keep::all().best(count).within(edits as f64);
    let Lists { entries, queries } = lists.clone();
    let dictionary = Osa.dictionary(&entries);
    dictionary.search_many(&queries, keep);
    let work = move || queries.iter().map(|query| dictionary.search(query, keep)).collect();
    let workload = checked(Osa, &lists, edits, count, Runner::new(work, triples));

    // The peer is built in its first run, which is never its best, so that `--ours-only` skips that.
    let answer = suggestion_triples(&entries);
    let speller = LazyLock::new(move || symspell(&entries, edits));
    let theirs = Runner::new(move || suggestions(&speller, &lists.queries, edits, count), answer);
    Ok(workload.against("symspell_rs", Some(1.0), theirs))
}

/// Our index is built by searching, so our time includes all the queries. SymSpell's includes none.
fn build(lists: Lists, edits: usize) -> Result<Workload> {
    let lists = Arc::new(lists);
    let [ours, built, asked] = [(); 3].map(|()| Arc::clone(&lists));
    let answer = suggestion_triples(&lists.entries);
    let theirs = Runner::new(
        move || symspell(&built.entries, edits),
        move |speller| answer(suggestions(&speller, &asked.queries, edits, ALL)),
    );
    let workload = checked(Osa, &lists, edits, ALL, build_and_search(Osa, ours, edits));
    Ok(workload.against("symspell_rs", Some(1.0), theirs))
}

fn build_and_search(classic: Classic, lists: Arc<Lists>, edits: usize) -> Runner {
    let keep = Keep::all().within(edits as f64);
    Runner::new(
        move || classic.dictionary(&lists.entries).search_many(&lists.queries, keep),
        triples,
    )
}

fn our_join(lists: &Arc<Lists>, edits: usize) -> Workload {
    checked(Levenshtein, lists, edits, ALL, build_and_search(Levenshtein, Arc::clone(lists), edits))
}

fn join(names: &[String], edits: usize) -> Result<Workload> {
    let lists = Arc::new(Lists::full_names(names, 100_000));
    let theirs = peers::python("symscan_join", lists.with(json!({ "edits": edits })));
    Ok(our_join(&lists, edits).against("symscan", Some(1.5), theirs))
}

/// The target is at most 20 times the time of a tenth as many names on each side.
fn million(names: &[String]) -> Result<Workload> {
    let mut tenth = our_join(&Arc::new(Lists::full_names(names, 100_000)), 1);
    // Each run of `tenth` checks its own answer.
    let tenth = Runner::self_timed(move || tenth.run());
    let workload = our_join(&Arc::new(Lists::full_names(names, 1_000_000)), 1);
    Ok(workload
        .against_with_own_oracle(
            "100,000 a side",
            Some(0.05),
            tenth,
            (Tolerance::Exact, Vec::new()),
        )
        .with_memory_target(2000))
}
